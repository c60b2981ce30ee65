/* Boundary conditions from C: a solve, and time steps, each against its exact solution. */
#include <fdweights/fdweights.h>
#include <math.h>

#include "check.h"

enum { n = 33 };
static const double dx = 1.0 / (n - 1);
static const size_t extents[3] = {n, n, 1};

/* It vanishes on three sides of the unit square, and has no slope at x = 1. */
static double mode(int i, int j) { return sin(pi / 2 * i * dx) * sin(pi * j * dx); }
static const double eigenvalue = -1.25 * 3.141592653589793 * 3.141592653589793;

static double distance_from_mode(double u[n][n], double amplitude) {
  double error = 0;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) error = fmax(error, fabs(u[j][i] - amplitude * mode(i, j)));
  }
  return error;
}

int main(void) {
  const fdw_stencil_options fourth = {.accuracy = 4};
  fdw_stencil* d1 = NULL;
  fdw_stencil* d2 = NULL;
  check(fdw_stencil_create_uniform(&d1, n, dx, 1, FDW_CLOSURE_ONE_SIDED, &fourth));
  check(fdw_stencil_create_uniform(&d2, n, dx, 2, FDW_CLOSURE_ONE_SIDED, &fourth));
  fdw_operator* laplacian = NULL;
  check(fdw_operator_create(&laplacian));
  check(fdw_operator_add_stencil(laplacian, 1, d2, 0));
  check(fdw_operator_add_stencil(laplacian, 1, d2, 1));

  const fdw_axis axes[] = {{.count = n, .derivative = fdw_stencil_as_axis_operator(d1)},
                           {.count = n}};
  const fdw_condition sides[] = {{.axis = 0, .end = FDW_END_FIRST, .coefficients = {1}},
                                 {.axis = 0, .end = FDW_END_LAST, .coefficients = {0, 1}},
                                 {.axis = 1, .end = FDW_END_FIRST, .coefficients = {1}},
                                 {.axis = 1, .end = FDW_END_LAST, .coefficients = {1}}};
  fdw_boundary* walls = NULL;
  check(fdw_boundary_create(&walls, axes, 2, sides, 4));
  fdw_stencil_destroy(d1);
  fdw_stencil_destroy(d2);

  /* Poisson's equation. */
  static double f[n][n];
  static double u[n][n];
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) f[j][i] = eigenvalue * mode(i, j);
  }
  fdw_factors* factors = NULL;
  check(fdw_boundary_factor(walls, &factors, laplacian, FDW_SOLVER_AUTOMATIC));
  check(fdw_boundary_solve(walls, &u[0][0], factors, &f[0][0], extents, NULL));
  fdw_factors_destroy(factors);
  const double solve_error = distance_from_mode(u, 1);

  /* The heat equation from that solution, by Euler's method. */
  const int steps = 500;
  const double dt = 0.1 * dx * dx;
  for (int step = 0; step < steps; ++step) {
    check(fdw_operator_apply(laplacian, &u[0][0], &u[0][0], extents, dt, 1));
    check(fdw_boundary_impose(walls, &u[0][0], extents));
  }
  const double step_error = distance_from_mode(u, exp(eigenvalue * steps * dt));
  fdw_boundary_destroy(walls);
  fdw_operator_destroy(laplacian);

  printf("Poisson's equation errs by %.1e, and the heat equation by %.1e\n", solve_error,
         step_error);
  return solve_error < 1e-5 && step_error < 3e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
