/* Poisson's equation on scattered nodes in a disc, from C, against its exact solution. */
#include <fdweights/fdweights.h>
#include <math.h>

#include "check.h"

enum { rim = 80, inside = 480, n = rim + inside };

static double exact(const double point[2]) { return sin(point[0] + 2 * point[1]); }

int main(void) {
  /* The rim comes first, and then a sunflower's spiral. */
  static double points[n][2];
  static double u[n];
  for (int k = 0; k < n; ++k) {
    const double radius = k < rim ? 1 : 0.96 * sqrt((k - rim + 0.5) / inside);
    const double angle = k < rim ? 2 * pi * k / rim : pi * (3 - sqrt(5)) * k;
    points[k][0] = radius * cos(angle);
    points[k][1] = radius * sin(angle);
    u[k] = -5 * exact(points[k]);
  }

  fdw_cloud* cloud = NULL;
  fdw_sparse* laplacian = NULL;
  const fdw_cloud_options options = {.degree = 4};
  check(fdw_cloud_create(&cloud, &points[0][0], FDW_ROW_MAJOR, 2, n, 2, &options));
  check(fdw_cloud_matrix(cloud, &laplacian, "xx + yy", NULL));

  /* The rows that interpolate at the rim give its values. */
  size_t nodes[rim];
  double g[rim];
  for (size_t k = 0; k < rim; ++k) {
    nodes[k] = k;
    g[k] = exact(points[k]);
  }
  const size_t extents[3] = {n, 1, 1};
  fdw_sparse* b = NULL;
  fdw_boundary* wall = NULL;
  fdw_factors* factors = NULL;
  check(fdw_cloud_matrix(cloud, &b, "1", &(fdw_cloud_rows){.count = &(size_t){rim}}));
  check(fdw_boundary_create_rows(&wall, nodes, b, g, rim, extents));
  check(fdw_boundary_factor_sparse(wall, &factors, laplacian, FDW_SOLVER_AUTOMATIC));
  check(fdw_boundary_solve(wall, u, factors, u, extents, NULL));
  fdw_factors_destroy(factors);
  fdw_boundary_destroy(wall);
  fdw_sparse_destroy(b);
  fdw_sparse_destroy(laplacian);
  fdw_cloud_destroy(cloud);

  double error = 0;
  for (int k = 0; k < n; ++k) error = fmax(error, fabs(u[k] - exact(points[k])));
  printf("the largest error is %.1e\n", error);
  return error < 1e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
