// Poisson's equation on a flower with a hole, from scattered nodes. The outer wall holds the value,
// and the hole the normal derivative. An argument names a picture.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>
#include <numbers>
#include <random>
#include <string>
#include <vector>

namespace {

constexpr double hole_radius = 0.4;

/// The nodes run outwards. Behind each on the hole's wall lies a ghost, outside the region.
struct Region {
  arma::mat nodes;
  arma::uvec ghosts, hole, outer;
};

/// Rings from the hole out to the wall, with the inner nodes moved at random.
Region flower(int rings) {
  std::mt19937 random(1);
  const auto nudge = [&] { return 0.3 * (static_cast<double>(random()) * 0x1p-32 - 0.5); };
  const auto count = [&](int ring) { return 4 * rings + 6 * std::max(ring, 0); };
  std::vector<double> coordinates;
  for (int ring = -1; ring <= rings; ++ring) {
    const bool wall = ring <= 0 || ring == rings;
    for (int k = 0; k < count(ring); ++k) {
      const double angle = 2 * std::numbers::pi * (k + (wall ? 0 : nudge())) / count(ring);
      const double share = (ring + (wall ? 0 : nudge())) / rings;
      const double r = std::lerp(hole_radius, 1 + 0.1 * std::cos(5 * angle), share);
      coordinates.insert(coordinates.end(), {r * std::cos(angle), r * std::sin(angle)});
    }
  }
  const arma::uword n = coordinates.size() / 2;
  const arma::uvec ghosts = arma::regspace<arma::uvec>(0, count(0) - 1);
  return {arma::mat(coordinates.data(), 2, n).t(), ghosts, ghosts + count(0),
          arma::regspace<arma::uvec>(n - count(rings), n - 1)};
}

/// The largest error, for the solution exp(x) sin(2y).
double poisson_error(const Region& region, int degree) {
  const auto& [nodes, ghosts, hole, outer] = region;
  const arma::vec x = nodes.col(0), y = nodes.col(1);
  const arma::vec exact = exp(x) % sin(2 * y), f = -3 * exact;
  const arma::vec nx = -x(hole) / hole_radius, ny = -y(hole) / hole_radius;
  const arma::vec flux = nx % exact(hole) + ny % (2 * exp(x(hole)) % cos(2 * y(hole)));

  const fdw::Cloud cloud(nodes, {.degree = degree});
  const auto gradient = cloud.matrices({"x", "y"}, {.at = nodes.rows(hole)});
  const arma::sp_mat normal =
      diagmat(arma::sp_mat(nx)) * gradient[0] + diagmat(arma::sp_mat(ny)) * gradient[1];
  const arma::sp_mat value = cloud.derivative("1", {.at = nodes.rows(outer)});
  // The Neumann rows displace the ghosts' equations, so that the wall's nodes keep theirs.
  const auto walls = fdw::Boundary::rows(join_cols(ghosts, outer), join_cols(normal, value),
                                         arma::vec(join_cols(flux, exact(outer))));
  const arma::vec u = walls.solve(cloud.laplacian(), f);
  return abs(arma::vec(u - exact).tail(u.n_elem - ghosts.n_elem)).max();
}

fdw::plot::Series drawn(const char* label, const arma::mat& nodes) {
  return {label,
          {nodes.begin_col(0), nodes.end_col(0)},
          {nodes.begin_col(1), nodes.end_col(1)},
          fdw::plot::Style::points};
}

}  // namespace

int main(int argc, char** argv) {
  fdw::plot::Panel convergence{
      .title = "Convergence",
      .x = {.label = "rings of nodes", .log = true, .low = 5, .high = 30, .ticks = {6, 12, 24}},
      .y = {.label = "largest error", .log = true}};
  bool converges = true;
  for (const int degree : {2, 4}) {
    fdw::plot::Series errors{.label = "degree " + std::to_string(degree),
                             .style = fdw::plot::Style::lines_and_points};
    for (const int rings : {6, 12, 24}) {
      errors.x.push_back(rings);
      errors.y.push_back(poisson_error(flower(rings), degree));
    }
    // The Laplacian's rows have the order degree - 1, and the solution has at least that.
    const double order = std::log2(errors.y.front() / errors.y.back()) / 2;
    std::printf("degree %d: error %.1e, order %.1f\n", degree, errors.y.back(), order);
    converges = converges && order > degree - 1;
    convergence.series.push_back(errors);
  }

  if (argc > 1) {
    const auto [nodes, ghosts, hole, outer] = flower(6);
    const fdw::plot::Panel places{
        .title = "The nodes of 6 rings",
        .x = {.label = "x", .low = -1.2, .high = 1.2},
        .y = {.label = "y", .low = -1.2, .high = 1.2},
        .series = {drawn("inside", nodes.rows(hole.max() + 1, outer[0] - 1)),
                   drawn("Dirichlet", nodes.rows(outer)), drawn("Neumann", nodes.rows(hole)),
                   drawn("ghosts", nodes.rows(ghosts))},
        .equal_scales = true};
    fdw::plot::save({.panels = {places, convergence}, .panel_height = 540}, argv[1]);
  }
  return converges ? 0 : 1;
}
