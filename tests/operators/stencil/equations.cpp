// The operators that sum by parts, on the equations that they are for.
#include <fdweights/armadillo/boundary.hpp>
#include <numbers>

#include "operators/stencil/energy.hpp"

namespace fdw::test {
namespace {

/// The conditions at both ends of a grid, imposed by projection.
class ProjectedEnds {
 public:
  ProjectedEnds(const Nodes& x, int accuracy, const Condition& first, const Condition& last) {
    const StencilOperator d(x, 1, by_parts(accuracy));
    norm = d.norm();
    projector = arma::mat(Boundary(d, first, last).projector(norm));
  }

  [[nodiscard]] arma::mat project(const BasicStencilOperator& d) const {
    return projector * dense(d) * projector;
  }
  [[nodiscard]] double size_of(const arma::vec& u) const { return std::sqrt(dot(norm % u, u)); }

  arma::vec norm;
  arma::mat projector;
};

/// What 2^doublings steps of the trapezoidal rule do over this time. The rule neither adds energy
/// nor takes any, so it hides nothing that the operator does.
arma::mat trapezoidal_steps(const arma::mat& a, double time, int doublings) {
  const arma::mat half = a * std::ldexp(time, -doublings - 1);
  const arma::mat one = arma::eye(size(a));
  arma::mat steps = solve(one - half, one + half, arma::solve_opts::fast);
  for (int k = 0; k < doublings; ++k) steps *= steps;
  return steps;
}

/// u'' = A u, for the values and then the velocities.
arma::mat as_first_order(const arma::mat& a) {
  const arma::mat zero(size(a), arma::fill::zeros);
  return join_cols(join_rows(zero, arma::eye(size(a))), join_rows(a, zero));
}

/// Holds waves of every length.
arma::vec rough_start(std::size_t count) {
  const arma::vec x = uneven_nodes(count, 1e3);
  return sin(x);
}

/// Steps so short that their error is far below that of the grid.
arma::vec stepped_finely(arma::vec u, const arma::mat& a, double time, std::size_t nodes) {
  const double step = time / static_cast<double>(nodes);
  for (std::size_t k = 0; k < nodes; ++k) runge_kutta_step(u, a, step);
  return u;
}

/// The rate at which error(nodes) falls between two numbers of intervals.
template <class Measure>
double observed_rate(int coarse, int fine, double stretch, const Measure& error) {
  const double gain =
      error(stretched_nodes(coarse + 1, 1, stretch)) / error(stretched_nodes(fine + 1, 1, stretch));
  return std::log(gain) / std::log(static_cast<double>(fine) / coarse);
}

TEST_CASE("advection gains no energy in hundreds of crossings") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const auto [length, stretch] = GENERATE(table<double, double>({{1, 0}, {1, 1.5}, {-1, 1.5}}));
  const int bias = GENERATE(0, -1);
  CAPTURE(accuracy, length, stretch, bias);
  const Nodes x = stretched_nodes(40, length, stretch);
  const ProjectedEnds inflow(x, accuracy, length > 0 ? dirichlet() : Condition(),
                             length > 0 ? Condition() : dirichlet());
  const arma::mat a = -inflow.project(BasicStencilOperator(x, 1, by_parts(accuracy, bias)));
  const arma::mat crossing = trapezoidal_steps(a, 1, 6);
  arma::vec u = inflow.projector * rough_start(x.size());
  int gains = 0;
  for (int k = 0; k < 300; ++k) {
    u /= inflow.size_of(u);
    u = inflow.projector * (crossing * u);
    gains += inflow.size_of(u) <= 1 ? 0 : 1;
  }
  CHECK(gains == 0);
}

TEST_CASE("a wave keeps its energy for hundreds of crossings") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const double stretch = GENERATE(0.0, 1.5);
  const int free_ends = GENERATE(0, 1, 2);
  CAPTURE(accuracy, stretch, free_ends);
  const Nodes x = stretched_nodes(40, 1, stretch);
  const ProjectedEnds ends(x, accuracy, free_ends > 0 ? neumann() : dirichlet(),
                           free_ends > 1 ? neumann() : dirichlet());
  const arma::mat a = ends.project(BasicStencilOperator(x, 2, by_parts(accuracy)));
  const arma::mat crossing = trapezoidal_steps(as_first_order(a), 1, 6);
  const auto energy = [&](const arma::vec& state) {
    const arma::vec u = state.head(40);
    return std::pow(ends.size_of(state.tail(40)), 2) - dot(ends.norm % u, a * u);
  };
  const arma::vec start = ends.projector * rough_start(40);
  arma::vec state = join_cols(start, 0 * start);
  const double at_first = energy(state);
  for (int k = 0; k < 300; ++k) state = crossing * state;
  CHECK(std::abs(energy(state) / at_first - 1) < 1e-9);
  CHECK(ends.size_of(state.head(40)) <= ends.size_of(start));
}

TEST_CASE("diffusion between insulated ends keeps its total, and levels out") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const double stretch = GENERATE(0.0, 1.5);
  CAPTURE(accuracy, stretch);
  const Nodes x = stretched_nodes(40, 1, stretch);
  Nodes a = x;
  for (double& value : a) value = value < 0.4 ? 100 : 1 + value;
  const ProjectedEnds ends(x, accuracy, neumann(), neumann());
  const arma::mat flux = ends.project(diffusion(x, a, {.accuracy = accuracy}));
  const arma::vec start = ends.projector * (2 + rough_start(40));
  const double total = dot(ends.norm, start);
  CHECK(std::abs(dot(ends.norm, trapezoidal_steps(flux, 0.01, 8) * start) - total) < 1e-10);
  CHECK(largest(trapezoidal_steps(flux, 4, 16) * start - total / sum(ends.norm)) < 1e-6);
}

TEST_CASE("solutions converge at half the accuracy plus one") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const double stretch = GENERATE(0.0, 1.0);
  CAPTURE(accuracy, stretch);
  const double least_rate = accuracy / 2.0 + 0.7;

  // A pulse that is half way out of the grid.
  for (const int bias : {0, -1}) {
    const auto advection = [&](const Nodes& nodes) {
      const arma::vec x = nodes;
      const ProjectedEnds inflow(nodes, accuracy, dirichlet(), {});
      const arma::mat a = -inflow.project(BasicStencilOperator(x, 1, by_parts(accuracy, bias)));
      const auto pulse = [&](double centre) -> arma::vec { return exp(-45 * square(x - centre)); };
      return inflow.size_of(stepped_finely(pulse(0.75), a, 0.2, x.size()) - pulse(0.95));
    };
    // The upwind operator's errors partly cancel on some grids, so its rate needs a longer base.
    CHECK(observed_rate(bias == 0 ? 120 : 60, 240, stretch, advection) > least_rate);
  }

  // A standing wave, free on the left and held on the right.
  const auto wave = [&](const Nodes& nodes) {
    const double k = 2.5 * std::numbers::pi;
    const ProjectedEnds ends(nodes, accuracy, neumann(), dirichlet());
    const arma::mat a = ends.project(BasicStencilOperator(nodes, 2, by_parts(accuracy)));
    const arma::vec mode = cos(k * arma::vec(nodes));
    const arma::vec state = stepped_finely(join_cols(ends.projector * mode, 0 * mode),
                                           as_first_order(a), 0.3, nodes.size());
    return ends.size_of(state.head(nodes.size()) - std::cos(0.3 * k) * mode);
  };
  CHECK(observed_rate(120, 240, stretch, wave) > least_rate);

  // ((1 + x)^2 u')' = -(1/4 + k^2) u for u = sin(k log(1 + x)) / sqrt(1 + x).
  const auto heat = [&](const Nodes& nodes) {
    const double k = 2 * std::numbers::pi / std::numbers::ln2;
    const arma::vec shifted = 1 + arma::vec(nodes);
    const ProjectedEnds ends(nodes, accuracy, dirichlet(), dirichlet());
    const arma::vec a = square(shifted);
    const arma::mat flux = ends.project(diffusion(nodes, a, {.accuracy = accuracy}));
    const arma::vec mode = sin(k * log(shifted)) / sqrt(shifted);
    return ends.size_of(trapezoidal_steps(flux, 0.01, 14) * mode -
                        std::exp(-0.01 * (0.25 + k * k)) * mode);
  };
  CHECK(observed_rate(60, 120, stretch, heat) > least_rate);
}

}  // namespace
}  // namespace fdw::test
