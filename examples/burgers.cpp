// Burgers' equation u_t + (u^2 / 2)_x = 0 by finite volumes. The wave 1/2 + sin x breaks at t = 1.
// WENO keeps the shock clean, and linear weights of the same order ring. An argument names a
// picture.
#include <cmath>
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>
#include <functional>
#include <numbers>
#include <vector>

namespace {

constexpr double pi = std::numbers::pi;
constexpr std::size_t cells = 100;
constexpr double dx = 2 * pi / cells;
constexpr double drift = 0.5;

/// The exact averages. The characteristic from y keeps the value drift + sin y, and the integral of
/// sin y along x is then t sin^2 y / 2 - cos y.
arma::vec exact_averages(double t) {
  arma::vec integral(cells + 1);
  for (std::size_t j = 0; j <= cells; ++j) {
    const double x = std::abs(std::remainder(static_cast<double>(j) * dx - drift * t, 2 * pi));
    double y = 0;
    for (int halving = 1; halving <= 50; ++halving) {
      const double next = y + std::ldexp(pi, -halving);
      if (next + t * std::sin(next) < x) y = next;
    }
    integral(j) = t * std::pow(std::sin(y), 2) / 2 - std::cos(y);
  }
  return drift + diff(integral) / dx;
}

/// Sets the values just below and just above each cell's lower edge.
using Reconstruction = std::function<void(arma::vec& below, arma::vec& above, const arma::vec& u)>;

arma::vec solve(const Reconstruction& reconstruct, double time) {
  const auto rate = [&](const arma::vec& u) -> arma::vec {
    arma::vec below, above;
    reconstruct(below, above, u);
    // Godunov's flux.
    const arma::vec flux = max(square(clamp(below, 0, 9)), square(clamp(above, -9, 0))) / 2;
    return (flux - shift(flux, -1)) / dx;
  };
  const int steps = static_cast<int>(std::ceil(time / (0.2 * dx)));
  const double dt = time / steps;
  arma::vec u = exact_averages(0);
  for (int n = 0; n < steps; ++n) {
    // Shu and Osher's three stages.
    const arma::vec first = u + dt * rate(u);
    const arma::vec second = (3 * u + first + dt * rate(first)) / 4;
    u = (u + 2 * (second + dt * rate(second))) / 3;
  }
  return u;
}

/// How far u passes the exact solution's range, as a share of that range.
double overshoot(const arma::vec& u, const arma::vec& exact) {
  return std::max(u.max() - exact.max(), exact.min() - u.min()) / range(exact);
}

std::vector<double> values(const arma::vec& v) { return {v.begin(), v.end()}; }

}  // namespace

int main(int argc, char** argv) {
  const fdw::Uniform edges{.points = cells, .spacing = dx};  // the period closes the last cell
  const fdw::Weno weno(edges, {.accuracy = 5, .period = 2 * pi});
  const auto by_weno = [&](arma::vec& below, arma::vec& above, const arma::vec& u) {
    weno.apply(below, u);
    weno.apply(above, u, {.edge = fdw::End::first});
    below = shift(below, 1);
  };
  const auto from_below = fdw::cell_operator(edges, 0, {.width = 5, .bias = -1, .period = 2 * pi});
  const auto from_above = fdw::cell_operator(edges, 0, {.width = 5, .bias = 1, .period = 2 * pi});
  const auto linearly = [&](arma::vec& below, arma::vec& above, const arma::vec& u) {
    below = from_below * u;
    above = from_above * u;
  };

  const arma::vec smooth = solve(by_weno, 0.5), shocked = solve(by_weno, 1.8);
  const arma::vec rung = solve(linearly, 1.8), exact = exact_averages(1.8);
  const double smooth_error = norm(smooth - exact_averages(0.5), "inf");
  const double mean_error = norm(shocked - exact, 1) / cells;
  std::printf("before the shock, the largest error is %.1e\n", smooth_error);
  std::printf("after it, the mean error is %.1e\n", mean_error);
  std::printf("overshoot: WENO %.1f%%, linear weights %.1f%%\n", 100 * overshoot(shocked, exact),
              100 * overshoot(rung, exact));

  if (argc > 1) {
    const std::vector<double> x = values(dx * (arma::regspace(0, cells - 1) + 0.5));
    const auto panel = [&](const char* title, const arma::vec& u) {
      return fdw::plot::Panel{.title = title,
                              .x = {.label = "x", .low = 0, .high = 2 * pi},
                              .y = {.label = "u", .low = -1, .high = 2.5},
                              .series = {{"t = 1.8", x, values(u), fdw::plot::Style::points},
                                         {"exact", x, values(exact)},
                                         {"t = 0", x, values(exact_averages(0))}}};
    };
    fdw::plot::save({.panels = {panel("WENO, accuracy 5", shocked),
                                panel("Linear upwind weights, accuracy 5", rung)}},
                    argv[1]);
  }
  const bool clean = overshoot(shocked, exact) < 0.01 && overshoot(rung, exact) > 0.03;
  return smooth_error < 1e-4 && mean_error < 5e-3 && clean ? 0 : 1;
}
