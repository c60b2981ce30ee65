/* Two equations stepped in time from C, each against its exact solution. */
#include <fdweights/fdweights.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "check.h"

static double travelling(double x, double t) { return sin(2 * pi * (x - t)); }

/* u_t + u_x = 0 on [0, 1], for five crossings. Returns the error in the operator's own norm. */
static double advection(void) {
  enum { n = 51, steps = 1000 };
  const double dx = 1.0 / (n - 1);
  const double dt = 0.005;

  fdw_stencil* d = NULL;
  double h[n];
  check(fdw_stencil_create_uniform(&d, n, dx, 1, FDW_CLOSURE_SBP,
                                   &(fdw_stencil_options){.accuracy = 6}));
  check(fdw_stencil_norm(d, h, n));

  /* The classical Runge-Kutta method. */
  const double offset[4] = {0, 0.5, 0.5, 1};
  const double share[4] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  double u[n];
  double start[n];
  double stage[n];
  double slope[n] = {0};
  for (int i = 0; i < n; ++i) u[i] = travelling(i * dx, 0);
  for (int step = 0; step < steps; ++step) {
    for (int i = 0; i < n; ++i) start[i] = u[i];
    for (int s = 0; s < 4; ++s) {
      for (int i = 0; i < n; ++i) stage[i] = start[i] - offset[s] * dt * slope[i];
      check(fdw_stencil_apply(d, slope, stage, n));
      /* The inflow enters as a penalty, which keeps the energy estimate. */
      slope[0] += (stage[0] - travelling(0, (step + offset[s]) * dt)) / h[0];
      for (int i = 0; i < n; ++i) u[i] -= share[s] * dt * slope[i];
    }
  }
  fdw_stencil_destroy(d);

  double squares = 0;
  for (int i = 0; i < n; ++i) squares += h[i] * pow(u[i] - travelling(i * dx, steps * dt), 2);
  return sqrt(squares);
}

static double standing(double x, double y, double t) {
  return sin(x) * sin(2 * y) * cos(sqrt(5) * t);
}

/* u_tt = u_xx + u_yy on a periodic square, by leapfrog. Returns the mean error. */
static double waves(void) {
  enum { n = 24, steps = 200 };
  const double dx = 2 * pi / n;
  const double dt = 0.005;

  fdw_stencil* d2 = NULL;
  check(fdw_stencil_create_uniform(&d2, n, dx, 2, FDW_CLOSURE_ONE_SIDED,
                                   &(fdw_stencil_options){.accuracy = 8, .period = n * dx}));

  fdw_operator* wave = NULL; /* 2 + dt^2 (d2/dx2 + d2/dy2) */
  check(fdw_operator_create(&wave));
  check(fdw_operator_add_identity(wave, 2));
  check(fdw_operator_add_stencil(wave, dt * dt, d2, 0));
  check(fdw_operator_add_stencil(wave, dt * dt, d2, 1));
  fdw_stencil_destroy(d2);

  double previous[n * n];
  double current[n * n];
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      previous[i + n * j] = standing(i * dx, j * dx, -dt);
      current[i + n * j] = standing(i * dx, j * dx, 0);
    }
  }

  const size_t extents[3] = {n, n, 1};
  for (int step = 0; step < steps; step += 2) {
    check(fdw_operator_apply(wave, previous, current, extents, 1, -1));
    check(fdw_operator_apply(wave, current, previous, extents, 1, -1));
  }
  fdw_operator_destroy(wave);

  double error = 0;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      error += fabs(current[i + n * j] - standing(i * dx, j * dx, steps * dt)) / (n * n);
    }
  }
  return error;
}

int main(void) {
  const double advected = advection();
  const double waved = waves();
  printf("error of advection: %.1e, of the wave equation: %.1e\n", advected, waved);
  return advected < 1e-4 && waved < 1e-5 ? EXIT_SUCCESS : EXIT_FAILURE;
}
