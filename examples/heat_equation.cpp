// u_t = u_xx on a stretched grid over [0, 1], insulated on the left and held at zero on the right.
// Observes the order of convergence. An argument names a picture to draw.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>
#include <numbers>
#include <string>

namespace {

double error_at_end(int points, int accuracy) {
  const double duration = 0.02;
  const double k = 2.5 * std::numbers::pi;
  const arma::vec x = sinh(2 * fdw::equispaced(points, {0.0, 1.0})) / std::sinh(2);

  const fdw::Axis axis(x, {.accuracy = accuracy});
  const fdw::StencilOperator d2(x, 2, {.accuracy = accuracy});
  const fdw::Boundary boundary(axis, fdw::neumann(), fdw::dirichlet());
  const arma::mat a(boundary.eliminate(d2.sparse()));

  // Steps of the (2, 2) Pade approximant to exp(dt a): stable, and too short to add to the error.
  const int steps = 200;
  const arma::mat half = a * (duration / steps / 2);
  const arma::mat even = arma::eye(size(a)) + half * half / 3;
  const arma::mat step = solve(even - half, even + half);
  arma::vec v = cos(k * x(boundary.interior()));
  for (int n = 0; n < steps; ++n) v = step * v;

  return norm(boundary.extend(v) - std::exp(-k * k * duration) * cos(k * x), "inf");
}

}  // namespace

int main(int argc, char** argv) {
  fdw::plot::Panel panel{"The heat equation on a stretched grid",
                         {.label = "intervals", .log = true, .ticks = {40, 80, 160, 320}},
                         {.label = "largest error", .log = true}};
  bool converges = true;
  for (const int accuracy : {2, 4, 6}) {
    fdw::plot::Series errors{.style = fdw::plot::Style::lines_and_points};
    for (const int intervals : {40, 80, 160, 320}) {
      errors.x.push_back(intervals);
      errors.y.push_back(error_at_end(intervals + 1, accuracy));
    }
    const double observed = std::log2(errors.y[2] / errors.y[3]);
    std::printf("accuracy %d: error %.1e, observed order %.2f\n", accuracy, errors.y[3], observed);
    converges = converges && std::abs(observed - accuracy) < 0.25;
    errors.label = "accuracy " + std::to_string(accuracy);
    panel.series.push_back(errors);
  }
  if (argc > 1) fdw::plot::save({.panels = {panel}}, argv[1]);
  return converges ? 0 : 1;
}
