// What a second thread gains on a dense matrix, beside a plain OpenMP loop in the same run.
#include <fmt/format.h>
#include <omp.h>
#include <sched.h>

#include <array>
#include <ctime>

#include "baselines.hpp"
#include "cases.hpp"
#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

struct ThreadState {
  double seconds;  ///< for which it has run
  int core;
};

std::array<ThreadState, 2> thread_states() {
  std::array<ThreadState, 2> states{};
#pragma omp parallel num_threads(2)
  {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    states.at(omp_get_thread_num()) = {
        static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec),
        sched_getcpu()};
  }
  return states;
}

/// Small Welfert matrices, each in its thread's own cache: the threads share nothing.
void plain_loop(const std::vector<double>& x) {
#pragma omp parallel
  {
    std::vector<double> matrix(x.size() * x.size()), workspace(12 * x.size());
#pragma omp for schedule(dynamic)
    for (int k = 0; k < 200; ++k) welfert_matrix(matrix.data(), x, 8, workspace.data());
  }
}

}  // namespace

int main() {
  const std::vector<double> x = arbitrary_nodes(1500);
  const std::vector<double> few = arbitrary_nodes(64);
  Matrix<double> matrix(x.size(), x.size());
  const auto on = [](int threads, auto work) {
    return [=] {
      omp_set_num_threads(threads);
      work();
    };
  };
  const auto plain = [&] { plain_loop(few); };
  fmt::print("Two threads over one, on 1500 nodes and in a plain loop\n");
  fmt::print("order    ours   plain | share of the time that each thread ran, and its core\n");
  for (const int order : {8, 8, 8, 8, 2, 2, 2, 2}) {
    const auto ours = [&] { diffmat(matrix.view(), x, order); };
    const auto [one, two, plain_one, plain_two] =
        best_seconds(on(1, ours), on(2, ours), on(1, plain), on(2, plain));
    const auto before = thread_states();
    const double start = omp_get_wtime();
    for (int call = 0; call < 50; ++call) on(2, ours)();
    const double elapsed = omp_get_wtime() - start;
    const auto after = thread_states();
    fmt::print("{:5} {:7.2f} {:7.2f} | {:.2f} on {}, {:.2f} on {}\n", order, one / two,
               plain_one / plain_two, (after[0].seconds - before[0].seconds) / elapsed,
               after[0].core, (after[1].seconds - before[1].seconds) / elapsed, after[1].core);
  }
}
