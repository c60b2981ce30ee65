// Operators on a grid that is given by its size and spacing.
#include <algorithm>
#include <limits>

#include "operators/axis_kind.hpp"
#include "operators/support.hpp"

namespace fdw::test {
namespace {

TEST_CASE("a Uniform grid gives the correctly rounded operator of its exact nodes") {
  const auto [order, chosen] = GENERATE(table<int, StencilOptions>({
      {0, {}},
      {1, {.accuracy = 3, .bias = -1}},
      {1, {.width = 4, .bias = 2}},
      {2, {.accuracy = 8}},
      {3, {.width = 7}},
      {1, {.accuracy = 6, .closure = Closure::sbp}},
      {1, {.accuracy = 2, .bias = 1, .closure = Closure::sbp}},
      {2, {.accuracy = 4, .closure = Closure::sbp}},
  }));
  const auto [points, spacing] = GENERATE(table<std::size_t, double>({{12, 3}, {61, -0.375}}));
  const bool periodic = GENERATE(false, true);
  CAPTURE(order, points, periodic, chosen.closure);
  StencilOptions options = chosen;
  if (periodic) options.period = static_cast<double>(points) * std::abs(spacing);
  const BasicStencilOperator d(Uniform{points, spacing}, order, options);
  options.rounding = Rounding::correct;
  const BasicStencilOperator stored(even_nodes(points, spacing), order, options);
  CHECK(stencils_of(d) == stencils_of(stored));
  CHECK(d.accuracy() == stored.accuracy());
  CHECK(d.inner_accuracy() == stored.inner_accuracy());
  if (d.closure() == Closure::sbp) CHECK(d.norm() == stored.norm());
}

TEST_CASE("a Uniform grid of any size has one exactly symmetric stencil") {
  const int order = GENERATE(1, 2);
  const Closure closure = GENERATE(from_range(all_closures));
  const std::size_t points = 1'000'000'000'000;
  const BasicStencilOperator d(Uniform{points, 0.1}, order, {.accuracy = 8, .closure = closure});
  const auto [first, count] = detail::shared_rows(d);
  CHECK(first <= 12);
  CHECK(count == points - 2 * first);
  const Nodes inner = stencil_of(d, first).weights;
  REQUIRE(inner.size() == 9);
  CHECK(stencil_of(d, first + count - 1).weights == inner);
  for (std::size_t k = 0; k < 9; ++k) CHECK(inner[k] == (order == 1 ? -1 : 1) * inner[8 - k]);
  const Rational h(0.1);
  CHECK(inner[5] ==
        to_double(order == 1 ? Rational(Rational(4, 5) / h) : Rational(8 / (5 * h * h))));
  CHECK(stencil_of(d, points - 1).columns.back() == points - 1);
}

TEST_CASE("a shared stencil is applied to lines of every length") {
  const std::size_t points = GENERATE(6, 11, 12, 1028, 1029, 1036, 2500);
  const BasicStencilOperator d(Uniform{points, 0.5}, 1, {.accuracy = 4});
  const Nodes x = even_nodes(points, 0.5);
  Nodes f(points);
  std::ranges::transform(x, f.begin(), [](double t) { return t * t; });
  on_every_target([&] {
    Nodes g(points, -1);
    d.apply(g, f);
    double worst = 0;
    for (std::size_t i = 0; i < points; ++i) worst = std::max(worst, std::abs(g[i] - 2 * x[i]));
    CHECK(worst <= 200 * unit_roundoff * f.back());
  });
}

TEST_CASE("an operator on a Uniform grid can be moved to stored nodes") {
  const Nodes x = uneven_nodes(80);
  BasicStencilOperator d(Uniform{.points = 80}, 1);
  for (int turn = 0; turn < 2; ++turn) {
    d.update(x);
    CHECK(stencils_of(d) == stencils_of(BasicStencilOperator(x, 1)));
    CHECK(detail::shared_rows(d).count == 0);
  }
}

TEST_CASE("a Uniform grid that has no meaning is refused") {
  const auto refused = [](ErrorCode code, std::string_view words, Uniform grid,
                          const StencilOptions& options = {}) {
    check_refused(code, words, [&] { BasicStencilOperator(grid, 2, options); });
  };
  refused(ErrorCode::too_few_nodes, "at least 4 nodes", {0, 1});
  refused(ErrorCode::too_few_nodes, "at least 4 nodes", {3, 1});
  refused(ErrorCode::limit_exceeded, "past the limit", {static_cast<std::size_t>(-5), 1});
  refused(ErrorCode::duplicate_nodes, "spacing is 0", {9, 0});
  refused(ErrorCode::not_finite, "spacing", {9, std::numeric_limits<double>::quiet_NaN()});
  refused(ErrorCode::out_of_range, "overflow", {9, 1e-200});
  refused(ErrorCode::out_of_range, "overflow", {9, 1e-154});
  refused(ErrorCode::out_of_range, "underflow", {9, 1e200});
  refused(ErrorCode::invalid_argument, "make a period of 9", {9, 1}, {.period = 8});
  refused(ErrorCode::invalid_argument, "evaluation points", {9, 1}, {.at = {0.5}});
}

}  // namespace
}  // namespace fdw::test
