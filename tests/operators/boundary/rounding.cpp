// What rounding does to a solve: fine and stretched grids, and the estimate of the error.
#include <fdweights/armadillo/grid_operator.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/tensor_grid.hpp>
#include <random>

#include "operators/boundary/problems.hpp"

namespace fdw::test {
namespace {

/// Clamped at 0 and 1, with fourth derivative 384 and a peak of 1.
arma::vec beam_shape(const arma::vec& x) { return 16 * square(x % (1 - x)); }

TEST_CASE("a beam on 20,001 nodes is solved from its operator, and refused from a rounded matrix") {
  const arma::vec x = unit_nodes(20'001);
  const StencilOperator d4(x, 4);
  const Boundary ends(Axis(x, {}), clamped(), clamped());
  CHECK(distance(ends.solve(d4, filled(x.n_elem, 384)), beam_shape(x)) < 1e-5);
  // Its diagonal is near 1e18, so the matrix of u'''' + 50 u would be the very same.
  check_refused(ErrorCode::singular, "use fewer nodes",
                [&] { return ends.solve(d4.sparse(), filled(x.n_elem, 384)); });
}

TEST_CASE("the estimate covers the error, and the tolerance acts on it") {
  const std::size_t n = GENERATE(101, 1001, 5001);
  const double stiffness = GENERATE(0, 3, 300);
  CAPTURE(n, stiffness);
  // At this accuracy the quartic is exact, so all of the error is rounding.
  const arma::vec x = unit_nodes(n);
  const Boundary ends(Axis(x, {.accuracy = 4}), clamped(), clamped());
  const Factors factors = ends.factor(shifted(stencil_matrix(x, 4), stiffness));
  const arma::vec f = 384 + stiffness * beam_shape(x);
  SolveReport report;
  const double error = distance(ends.solve(factors, f, {.report = &report}), beam_shape(x));
  CHECK(error <= report.error);
  // A unit in entries that add up to 16 / h^4, over a least eigenvalue of 500.
  CHECK(report.error < 4 * unit_roundoff * 16 * std::pow(n, 4) / 500);
  check_refused(ErrorCode::singular, "the tolerance is",
                [&] { return ends.solve(factors, f, {.tolerance = report.error / 2}); });
}

// With a strong flow towards a Neumann end this is all but singular, and the computed u may happen
// to vanish just where it is sensitive. The scheme is exact, so all of the error is rounding.
TEST_CASE("on rough grids every solver's estimate covers its error, or it refuses") {
  const Solver solver = GENERATE(Solver::direct, Solver::separable, Solver::iterative);
  const bool plane = GENERATE(false, true);
  std::mt19937 random(21);
  const int draws = solver == Solver::iterative || plane ? 15 : 100;
  int solved = 0;
  for (int draw = 0; draw < draws; ++draw) {
    arma::vec x(plane ? 21 : 51);
    for (double& node : x) node = std::ldexp(static_cast<double>(random()), -32);
    x[0] = 0;
    x[1] = 1;
    x = sort(x);
    const double speed = std::array{100, 40, 20, -100, 0}[draw % 5];
    const arma::sp_mat line = stencil_matrix(x, 2) + speed * stencil_matrix(x, 1);
    const Ends ends(Axis(x, {}), dirichlet(), neumann(2));
    const arma::mat u = repmat(square(x), 1, plane ? 5 : 1);
    const arma::mat f = 2 + 2 * speed * sqrt(u);
    const StencilOperator across(unit_nodes(5), 2);
    SolveReport report;
    const SolveOptions options{.report = &report, .solver = solver};
    arma::mat found;
    try {
      found = plane ? Boundary({ends, {Axis(unit_nodes(5), {}), neumann(), neumann()}})
                          .solve(along(0, line) + along(1, across), f, options)
                    : Boundary({ends}).solve(line, f, options);
    } catch (const Error&) {
      continue;
    }
    CAPTURE(name(solver), plane, draw);
    CHECK(abs(found - u).max() <= report.error * abs(found).max());
    ++solved;
  }
  CHECK(solved > draws / 3);
}

TEST_CASE("well-posed problems on fine and stretched grids are solved") {
  const arma::vec s = unit_nodes(401);
  const std::vector<arma::vec> grids{unit_nodes(50'001), pow(s, 4), expm1(25 * s) / std::expm1(25),
                                     chebyshev(2001, {0.0, 1.0})};
  for (const arma::vec& x : grids) {
    CAPTURE(x[1]);
    const arma::sp_mat a = stencil_matrix(x, 2);
    const arma::vec u = 1 + x + square(x);
    const arma::vec f = filled(x.n_elem, 2);
    CHECK(distance(Boundary(x.n_elem, dirichlet(1), dirichlet(3)).solve(a, f), u) < 1e-9);
    CHECK(distance(Boundary(Axis(x, {}), neumann(1), dirichlet(3)).solve(a, f), u) < 1e-9);
  }
  const arma::vec x = chebyshev(200, {0.0, 1.0});
  const Boundary beam(Axis(x), clamped(), clamped());
  CHECK(distance(beam.solve(diffmat(x, 4), filled(200, 384)), beam_shape(x)) < 1e-7);
}

TEST_CASE("a solution may grow by many orders of magnitude") {
  const arma::vec x = unit_nodes(801);
  const arma::sp_mat a = shifted(stencil_matrix(x, 1, {.accuracy = 5, .bias = -1}), -45);
  const arma::vec u = Boundary(801, dirichlet(1), {}).solve(a, filled(801, 0));
  CHECK(distance(u / exp(45 * x), filled(801, 1)) < 1e-5);
}

TEST_CASE("a singular system is refused even if the data fit it") {
  const std::size_t n = GENERATE(9, 17, 200);
  const arma::vec x = unit_nodes(n);
  // u = x meets all of these with zero values, and so turns the beam about its hinge.
  const Boundary hinged(Axis(x, {}), simply_supported(), free_end());
  check_refused(ErrorCode::singular, "one solution (axis 0 has 2 conditions at its first node",
                [&] { return hinged.solve(StencilOperator(x, 4), filled(n, 0)); });

  const TensorGrid grid(x, unit_nodes(9));
  const Boundary loose(
      {{Axis(x, {}), dirichlet(), robin(1, -1)}, {Axis(unit_nodes(9), {}), neumann(), neumann()}});
  check_refused(ErrorCode::singular, "do not fix one solution",
                [&] { return loose.solve(grid.laplacian(), filled(9 * n, 0)); });
}

TEST_CASE("a solve refuses options that have no meaning") {
  const arma::vec x = unit_nodes(9);
  const Boundary ends(Axis(x, {}), neumann(), neumann());
  const auto refused = [&](ErrorCode code, std::string_view words, const SolveOptions& options) {
    check_refused(code, words, [&] { return ends.solve(stencil_matrix(x, 2), x, options); });
  };
  refused(ErrorCode::not_finite, "mean", {.mean = HUGE_VAL});
  refused(ErrorCode::invalid_argument, "mean is complex", {.mean = std::complex(0.0, 1.0)});
  refused(ErrorCode::invalid_argument, "tolerance", {.mean = 0, .tolerance = 0});
  refused(ErrorCode::invalid_argument, "imbalance", {.mean = 0, .imbalance = -1});
}

}  // namespace
}  // namespace fdw::test
