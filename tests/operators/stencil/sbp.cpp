// The identities, accuracy and refusals of the operators that sum by parts.
#include <algorithm>
#include <limits>

#include "operators/stencil/energy.hpp"

namespace fdw::test {
namespace {

/// What H D + (H D)^T should be.
arma::mat sbp_corners(const Nodes& x) {
  arma::mat corners(x.size(), x.size(), arma::fill::zeros);
  corners.back() = x[1] > x[0] ? 1 : -1;
  corners.front() = -corners.back();
  return corners;
}

/// The highest degree up to which row i is exact, on whole numbers.
int exact_degree_of_row(const BasicStencilOperator& d, std::size_t i) {
  const Stencil row = stencil_of(d, i);
  for (int degree = 0;; ++degree) {
    double moment = degree == d.order() ? -std::tgamma(degree + 1) : 0;
    for (std::size_t k = 0; k < row.columns.size(); ++k) {
      const double offset = static_cast<double>(row.columns[k]) - static_cast<double>(i);
      moment += row.weights[k] * std::pow(offset, degree);
    }
    if (std::abs(moment) > 1e-8) return degree - 1;
  }
}

TEST_CASE("the closures are Strand's") {
  const auto [accuracy, first] = GENERATE(table<int, double>(
      {{2, 1. / 2}, {4, 17. / 48}, {6, 13649. / 43200}, {8, 1498139. / 5080320}}));
  const BasicStencilOperator d(Uniform{.points = 50}, 1, by_parts(accuracy));
  CHECK(d.norm().front() == first);
  CHECK(d.norm().back() == first);
  CHECK(d.norm()[25] == 1);
  if (accuracy != 4) return;
  CHECK(stencil_of(d, 0).weights == Nodes{-24. / 17, 59. / 34, -4. / 17, -3. / 34, 0, 0});
  CHECK(stencil_of(d, 3).weights == Nodes{3. / 98, 0, -59. / 98, 0, 32. / 49, -4. / 49});
}

TEST_CASE("operators that sum by parts have the accuracies that they report") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const auto [order, bias] = GENERATE(table<int, int>({{1, 0}, {1, -1}, {1, 1}, {2, 0}}));
  CAPTURE(accuracy, order, bias);
  const BasicStencilOperator d(even_nodes(37), order, by_parts(accuracy, bias));
  CHECK(d.inner_accuracy() == accuracy);
  CHECK(d.accuracy() == accuracy / 2 + 1 - order);
  int least = accuracy + order;
  for (std::size_t i = 0; i < d.rows(); ++i) least = std::min(least, exact_degree_of_row(d, i));
  CHECK(least + 1 - order == d.accuracy());
  CHECK(exact_degree_of_row(d, 18) + 1 - order == accuracy);
}

TEST_CASE("first derivatives and the upwind pair sum by parts") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const std::size_t extra = GENERATE(0, 1, 21);
  const double length = GENERATE(1.0, -300.0);
  CAPTURE(accuracy, extra, length);
  const Nodes x = stretched_nodes((accuracy == 2 ? 3 : 2 * accuracy) + extra, length);
  const BasicStencilOperator d(x, 1, by_parts(accuracy));
  const arma::mat q = weighted(d);
  CHECK(std::ranges::min(d.norm()) > 0);
  CHECK(largest(q + q.t() - sbp_corners(x)) < 1e-14);
  CHECK(largest(dense(d) * arma::vec(x) - 1) < 1e-12);

  const arma::mat behind = weighted(BasicStencilOperator(x, 1, by_parts(accuracy, -1)));
  const arma::mat ahead = weighted(BasicStencilOperator(x, 1, by_parts(accuracy, 1)));
  CHECK(largest(ahead + behind.t() - sbp_corners(x)) < 1e-14);
  CHECK(largest(ahead + behind - 2 * q) < 1e-14);
  CHECK(greatest_eigenvalue(ahead - behind) < 1e-14);
}

TEST_CASE("the upwind operator damps the shortest wave, which the central one cannot see") {
  const auto [accuracy, rate] = GENERATE(
      table<int, double>({{2, 16. / 12}, {4, 64. / 60}, {6, 256. / 280}, {8, 1024. / 1260}}));
  StencilOptions options = by_parts(accuracy, -1);
  options.period = 20;
  arma::vec sawtooth(20, arma::fill::ones);
  for (std::size_t j = 1; j < 20; j += 2) sawtooth[j] = -1;
  const arma::mat d = dense(BasicStencilOperator(Uniform{.points = 20}, 1, options));
  CHECK(largest(d * sawtooth - rate * sawtooth) < 1e-14);
}

TEST_CASE("the closures do not shorten the time step") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const std::size_t points = GENERATE(16, 17, 60);
  const arma::mat d = dense(BasicStencilOperator(even_nodes(points), 1, by_parts(accuracy)));
  CHECK(arma::abs(arma::eig_gen(d)).max() < 1.8);
}

TEST_CASE("diffusion is conservative, narrow and never gains energy, across a jump too") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const std::size_t points = GENERATE(16, 41);
  const double length = GENERATE(1.0, -2.0);
  CAPTURE(accuracy, points, length);
  const Nodes x = stretched_nodes(points, length);
  std::mt19937 random(accuracy);
  Nodes a(points);
  for (std::size_t j = 0; j < points; ++j) {
    a[j] = std::ldexp(random(), -32) * (j % 11 < 5 ? 1 : 1e-6);
  }
  const BasicStencilOperator flux = diffusion(x, a, {.accuracy = accuracy});
  const BasicStencilOperator d(x, 1, by_parts(accuracy));
  CHECK(flux.norm() == d.norm());
  const arma::mat inside = weighted(flux) - sbp_corners(x) * diagonal(a) * dense(d);
  const double rounding = 1e-14 * largest(inside);
  CHECK(largest(inside - inside.t()) < rounding);
  CHECK(largest(inside * arma::vec(points, arma::fill::ones)) < rounding);
  CHECK(greatest_eigenvalue(inside) < rounding);
  if (points == 41) CHECK(std::ssize(stencil_of(flux, 20).columns) == accuracy + 1);
}

TEST_CASE("on a periodic grid nothing is left at the ends") {
  StencilOptions options = by_parts(6);
  options.period = 1;
  const std::size_t points = GENERATE(7, 30);
  Nodes x = even_nodes(points, 1 / static_cast<double>(points));
  for (double& node : x) node += 0.05 * std::sin(2 * arma::datum::pi * node);
  const BasicStencilOperator d(x, 1, options);
  CHECK(d.accuracy() == 6);
  CHECK(largest(weighted(d) + weighted(d).t()) < 1e-15);
  const arma::mat flux = weighted(diffusion(x, d.norm(), options));
  CHECK(largest(flux - flux.t()) < 1e-14);
  CHECK(std::abs(greatest_eigenvalue(flux)) < 1e-14);
}

TEST_CASE("diffusion is the same from nodes, a Uniform grid and an update") {
  const arma::vec x = even_nodes(70, 0.25);
  const StencilOperator flux = diffusion(x, 1 + x, {.accuracy = 4});
  CHECK(stencils_of(diffusion(Uniform{70, 0.25}, 1 + x, {.accuracy = 4})) == stencils_of(flux));
  StencilOperator moved = diffusion(2 * x, 1 + x, {.accuracy = 4});
  moved.update(x);
  CHECK(stencils_of(moved) == stencils_of(flux));
  CHECK(largest(moved.norm() - flux.norm()) == 0);
  CHECK(largest(flux * x - 1) < 1e-11);

  arma::vec rough = x;
  rough.tail(68) += 100;
  check_refused(ErrorCode::invalid_argument, "not positive", [&] { moved.update(rough); });
  CHECK(stencils_of(moved) == stencils_of(flux));
}

TEST_CASE("what has no closure is refused") {
  const Nodes x = even_nodes(20);
  const auto refused = [&](std::string_view words, int order, const StencilOptions& options) {
    check_refused(ErrorCode::invalid_argument, words,
                  [&] { BasicStencilOperator(x, order, options); });
  };
  for (const int order : {-1, 0, 3}) refused("give order 1 or 2", order, by_parts(4));
  for (const int accuracy : {0, 3, 10}) refused("2, 4, 6 or 8", 1, by_parts(accuracy));
  refused("no width", 1, {.width = 5, .closure = Closure::sbp});
  refused("evaluation points", 1, {.at = x, .closure = Closure::sbp});
  refused("no bias of 2", 1, by_parts(4, 2));
  refused("no bias of 1 at order 2", 2, by_parts(4, 1));
  refused("no closure number 7", 1, {.closure = static_cast<Closure>(7)});
  check_refused(ErrorCode::invalid_argument, "one-sided, sbp", [] { closure_named("spb"); });
  check_refused(ErrorCode::invalid_argument, "has no norm",
                [&] { return BasicStencilOperator(x, 1).norm(); });
  check_refused(ErrorCode::too_few_nodes, "at least 16 nodes",
                [] { BasicStencilOperator(even_nodes(15), 1, by_parts(8)); });
  check_refused(ErrorCode::too_few_nodes, "at least 3 nodes",
                [] { BasicStencilOperator(Nodes{}, 2, by_parts(2)); });
  check_refused(ErrorCode::out_of_range, "underflow",
                [] { BasicStencilOperator(even_nodes(9, 1e200), 2, by_parts(2)); });

  Nodes squares = even_nodes(20, 0.1);
  for (double& node : squares) node *= node;
  check_refused(ErrorCode::invalid_argument, "too roughly at node 0",
                [&] { BasicStencilOperator(squares, 1, by_parts(6)); });
}

TEST_CASE("a bad coefficient is refused") {
  const auto refused = [](ErrorCode code, std::string_view words, const Nodes& a) {
    check_refused(code, words, [&] { diffusion(even_nodes(4, 0.1), a); });
  };
  refused(ErrorCode::invalid_argument, "index 2 is -1", {1, 1, -1, 1});
  refused(ErrorCode::not_finite, "index 1", {1, std::numeric_limits<double>::infinity(), 1, 1});
  refused(ErrorCode::shape_mismatch, "2 values", {1, 1});
  refused(ErrorCode::shape_mismatch, "0 values", {});
  refused(ErrorCode::out_of_range, "or the coefficient", {1, 1e308, 1, 1});
}

}  // namespace
}  // namespace fdw::test
