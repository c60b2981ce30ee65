/* With OMP_NUM_THREADS=3, the library starts threads whether or not its caller has OpenMP. A caller
 * that has it shares those threads, and its own loops are unharmed. */
#include <dirent.h>
#include <fdweights/fdweights.h>
#include <stdio.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum { n = 700, threads = 3, terms = 99 };

static int running_threads(void) {
  DIR* tasks = opendir("/proc/self/task");
  if (tasks == NULL) return 0;
  int count = 0;
  for (const struct dirent* task = readdir(tasks); task != NULL; task = readdir(tasks)) {
    count += task->d_name[0] != '.';
  }
  closedir(tasks);
  return count;
}

/* Each thread counts in its own slot, so a wrong thread number loses terms. */
static int own_sum(void) {
#ifdef _OPENMP
  int parts[threads] = {0};
#pragma omp parallel num_threads(threads)
  parts[omp_get_thread_num()] = terms / threads;
  return parts[0] + parts[1] + parts[2];
#else
  return terms;
#endif
}

int main(void) {
  static double x[n];
  static double d[n * n];
  if (fdw_grid_nodes(x, n, FDW_GRID_CHEBYSHEV, NULL) != FDW_OK ||
      fdw_diffmat(d, FDW_COLUMN_MAJOR, n, x, n, 2, x, n, NULL) != FDW_OK) {
    puts(fdw_last_error());
    return 1;
  }
  const int ours = running_threads();
  const int sum = own_sum();
  const int all = running_threads();
  printf("%d threads, then %d; the sum of %d terms is %d\n", ours, all, terms, sum);
  return ours == threads && all == threads && sum == terms ? 0 : 1;
}
