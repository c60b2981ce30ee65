// Elastic waves in a periodic square of unit density, with velocities and stresses on a staggered
// grid. A kick spreads as a pressure wave and a slower shear wave. An argument names a picture.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>

int main(int argc, char** argv) {
  const std::size_t n = 160;
  const double h = 2.0 / n, dt = 0.002, lambda = 2, mu = 1, stiff = lambda + 2 * mu;
  const auto [up, down] = fdw::staggered(fdw::Uniform{n, h}, {.accuracy = 8, .period = 2.0});
  const auto ux = along(0, up), uy = along(1, up), dx = along(0, down), dy = along(1, down);
  const fdw::GridSystem hooke{
      {stiff * dx, lambda * dy}, {lambda * dx, stiff * dy}, {mu * uy, mu * ux}};
  const fdw::GridSystem newton{{ux, 0, dy}, {0, uy, dx}};

  const arma::vec x = arma::linspace(-1, 1 - h, n);
  const arma::mat r = sqrt(repmat(square(x), 1, n) + repmat(square(x).t(), n, 1));
  arma::mat vx = exp(-600 * square(r)), vy(n, n), xx, yy, xy, pressure, shear;
  hooke.apply({xx, yy, xy}, {vx, vy}, {.scale = dt / 2});

  // The divergence of the velocity holds only the pressure wave, and its curl only the shear wave.
  const auto radii_after = [&, parts = fdw::GridSystem{{dx, dy}, {-uy, ux}}](int steps) {
    for (int step = 0; step < steps; ++step) {
      newton.apply({vx, vy}, {xx, yy, xy}, {.scale = dt, .keep = 1});
      hooke.apply({xx, yy, xy}, {vx, vy}, {.scale = dt, .keep = 1});
    }
    parts.apply({pressure, shear}, {vx, vy});
    const auto radius = [&](const arma::mat& w) { return dot(r, square(w)) / dot(w, w); };
    return arma::vec{radius(pressure), radius(shear)};
  };
  const arma::vec before = radii_after(120), speeds = (radii_after(80) - before) / (80 * dt);
  const arma::vec exact{std::sqrt(stiff), std::sqrt(mu)};
  std::printf("speeds %.3f and %.3f, against %g and %g\n", speeds[0], speeds[1], exact[0],
              exact[1]);

  if (argc > 1) {
    const auto panel = [&](const char* title, const arma::mat& w) {
      const std::vector axis(x.begin(), x.end());
      const std::vector<fdw::plot::Level> levels{{-0.8, "-0.8"}, {0.8, "0.8"}};
      return fdw::plot::Panel{title,
                              {"x"},
                              {"y"},
                              {},
                              {axis, axis, {w.begin(), w.end()}, levels},
                              fdw::plot::Legend::below,
                              true};
    };
    fdw::plot::save({.panels = {panel("Divergence at t = 0.4: the pressure wave", pressure),
                                panel("Curl: the shear wave", shear)}},
                    argv[1]);
  }
  return approx_equal(speeds, exact, "reldiff", 0.01) ? 0 : 1;
}
