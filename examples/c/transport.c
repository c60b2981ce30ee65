/* From C: a standing wave on a staggered grid, and a square wave that WENO carries. */
#include <fdweights/fdweights.h>
#include <math.h>

#include "check.h"

enum { n = 41 };
static const double dx = 1.0 / (n - 1);

/* p_t = -v_x and v_t = -p_x, with p = 0 at both walls, for one period. Returns the error. */
static double standing_wave(void) {
  const fdw_line line = {.count = n, .spacing = dx};
  fdw_stencil* up = NULL;
  fdw_stencil* down = NULL;
  fdw_stencil* smooth = NULL;
  check(fdw_stencil_create_staggered(&up, &down, &line, &(fdw_stencil_options){.accuracy = 6},
                                     &(fdw_stencil_design){.closure = FDW_CLOSURE_SBP}));
  check(fdw_stencil_create_filter(&smooth, &line, 0.2, NULL));

  const int steps = 400;
  const double dt = 1.0 / steps;
  double p[n];
  double v[n - 1] = {0};
  double slope[n];
  for (int i = 0; i < n; ++i) p[i] = sin(2 * pi * i * dx);
  for (int step = 0; step < steps; ++step) {
    check(fdw_stencil_apply(up, slope, p, n));
    for (int i = 0; i < n - 1; ++i) v[i] -= (step == 0 ? dt / 2 : dt) * slope[i];
    check(fdw_stencil_apply(down, slope, v, n - 1));
    for (int i = 0; i < n; ++i) p[i] -= dt * slope[i];
    if (step % 100 == 0) check(fdw_stencil_apply(smooth, p, p, n));
    p[0] = p[n - 1] = 0;
  }
  fdw_stencil_destroy(up);
  fdw_stencil_destroy(down);
  fdw_stencil_destroy(smooth);

  double error = 0;
  for (int i = 0; i < n; ++i) error = fmax(error, fabs(p[i] - sin(2 * pi * i * dx)));
  return error;
}

/* u_t + u_x = 0, once round a period. Returns how far the extremes are from 0 and 1. */
static double square_wave(void) {
  enum { cells = n - 1 };
  double u[cells];
  double start[cells];
  double flux[cells];
  for (int i = 0; i < cells; ++i) u[i] = i < cells / 2;

  const size_t extents[3] = {cells, 1, 1};
  fdw_weno* weno = NULL;
  check(fdw_weno_create(&weno, &(fdw_line){.count = cells + 1, .spacing = dx},
                        &(fdw_weno_options){.accuracy = 5, .period = 1}));
  /* Shu and Osher's Runge-Kutta method, at a quarter of a cell a step. */
  const double kept[3] = {0, 0.75, 1.0 / 3};
  for (int step = 0; step < 4 * cells; ++step) {
    for (int i = 0; i < cells; ++i) start[i] = u[i];
    for (int s = 0; s < 3; ++s) {
      check(fdw_weno_apply(weno, flux, u, extents, 0, FDW_END_LAST));
      for (int i = 0; i < cells; ++i) {
        const double euler = u[i] - (flux[i] - flux[(i + cells - 1) % cells]) / 4;
        u[i] = kept[s] * start[i] + (1 - kept[s]) * euler;
      }
    }
  }
  fdw_weno_destroy(weno);

  double least = u[0];
  double most = u[0];
  for (int i = 0; i < cells; ++i) {
    least = fmin(least, u[i]);
    most = fmax(most, u[i]);
  }
  return fmax(fabs(least), fabs(most - 1));
}

int main(void) {
  const double error = standing_wave();
  const double overshoot = square_wave();
  printf("the standing wave errs by %.1e, and the square wave's levels by %.1e\n", error,
         overshoot);
  return error < 1e-3 && overshoot < 1e-2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
