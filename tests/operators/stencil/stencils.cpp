// Which nodes the rows of a stencil operator use, and their weights.
#include <algorithm>
#include <cstdint>
#include <limits>

#include "operators/support.hpp"

namespace fdw::test {
namespace {

using Columns = std::vector<std::size_t>;

/// The highest degree up to which every row differentiates polynomials, on nodes near zero.
int exact_degree(const BasicStencilOperator& d, const Nodes& x, const Nodes& at) {
  for (int degree = 0;; ++degree) {
    for (std::size_t i = 0; i < d.rows(); ++i) {
      const Stencil row = stencil_of(d, i);
      double moment = degree == d.order() ? -std::tgamma(degree + 1) : 0;
      double size = 0;
      for (std::size_t k = 0; k < row.columns.size(); ++k) {
        const double term = row.weights[k] * std::pow(x[row.columns[k]] - at[i], degree);
        moment += term;
        size += std::abs(term);
      }
      if (std::abs(moment) > 1e-11 * size) return degree - 1;
    }
  }
}

TEST_CASE("textbook stencils are exact to the last bit") {
  on_every_target([] {
    const BasicStencilOperator d(even_nodes(30), 2, {.accuracy = 4});
    CHECK(stencil_of(d, 12) ==
          Stencil{{10, 11, 12, 13, 14}, {-1. / 12, 4. / 3, -2.5, 4. / 3, -1. / 12}});
    CHECK(stencil_of(d, 0).weights == Nodes{15. / 4, -77. / 6, 107. / 6, -13, 61. / 12, -5. / 6});
    CHECK(stencil_of(BasicStencilOperator(even_nodes(30), 1), 9).weights == Nodes{-0.5, 0, 0.5});
  });
}

TEST_CASE("weights match exact arithmetic on every vector target") {
  const auto [order, width] = GENERATE(table<int, int>(
      {{0, 1}, {1, 2}, {1, 3}, {2, 3}, {2, 4}, {1, 5}, {2, 5}, {2, 7}, {2, 9}, {4, 8}, {6, 13}}));
  CAPTURE(order, width);
  const Nodes x = uneven_nodes(width + 18);
  on_every_target([&, order = order, width = width] {
    CHECK(worst_row_error(BasicStencilOperator(x, order, {.width = width}), x, x) <= 4 * width);
  });
}

TEST_CASE("spacings of any size keep their accuracy") {
  const double spacing = GENERATE(1e-140, 1e-14, 1e14, -1e140);
  const int width = GENERATE(5, 33);
  CAPTURE(spacing, width);
  const Nodes x = uneven_nodes(width + 9, spacing);
  const Nodes at(x.begin() + width / 2, x.end() - width / 2);
  CHECK(worst_row_error(BasicStencilOperator(x, 2, {.width = width, .at = at}), x, at) <= 32);
}

TEST_CASE("one grid may hold spacings from 1e-14 to 1e14") {
  Nodes x;
  for (int k = -14; k <= 14; ++k) x.push_back(std::pow(10.0, k));
  for (const int width : {5, 9, 15}) {
    CHECK(worst_row_error(BasicStencilOperator(x, 2, {.width = width}), x, x) <= 32);
  }
}

TEST_CASE("a uniform grid has the weights of its stored nodes") {
  const Nodes x = even_nodes(700, 0.1);
  const BasicStencilOperator d(x, 2);
  CHECK(stencil_of(d, 350).columns == Columns{349, 350, 351});
  CHECK(worst_row_error(d, x, x) <= 8);
}

TEST_CASE("every row reaches the accuracy asked for, and no more is claimed") {
  const Nodes x = GENERATE(even_nodes(21, 0.1), uneven_nodes(21), uneven_nodes(21, -1));
  const bool staggered = GENERATE(false, true);
  const Nodes at = staggered ? midpoints(x) : x;
  for (int order = 1; order <= 4; ++order) {
    for (int accuracy = 1; accuracy <= 4; ++accuracy) {
      CAPTURE(x[1], staggered, order, accuracy);
      StencilOptions options{.accuracy = accuracy};
      if (staggered) options.at = at;
      const BasicStencilOperator d(x, order, options);
      CHECK(d.order() == order);
      CHECK(d.accuracy() >= accuracy);
      CHECK(exact_degree(d, x, at) == order + d.accuracy() - 1);
      CHECK(d.width() <= static_cast<std::size_t>(order + accuracy));
    }
  }
}

TEST_CASE("a width gives the accuracy of the worst row") {
  CHECK(BasicStencilOperator(even_nodes(20), 2, {.width = 5}).accuracy() == 3);
  CHECK(BasicStencilOperator(even_nodes(20), 2, {.width = 5, .period = 20}).accuracy() == 4);
  CHECK(BasicStencilOperator(even_nodes(20), 2, {.width = 5, .period = 20.5}).accuracy() == 3);
}

TEST_CASE("a bias leans towards greater or smaller x, whichever way the nodes run") {
  const auto columns = [](double spacing, const StencilOptions& options) {
    return stencil_of(BasicStencilOperator(even_nodes(20, spacing), 1, options), 10).columns;
  };
  CHECK(columns(1, {.accuracy = 1, .bias = -1}) == Columns{9, 10});
  CHECK(columns(1, {.accuracy = 1, .bias = 1}) == Columns{10, 11});
  CHECK(columns(1, {.accuracy = 2, .bias = -1}) == Columns{8, 9, 10});
  CHECK(columns(1, {.accuracy = 3, .bias = -1}) == Columns{8, 9, 10, 11});
  CHECK(columns(-1, {.accuracy = 3, .bias = -1}) == Columns{9, 10, 11, 12});
  const Nodes faces = midpoints(even_nodes(20));
  CHECK(columns(1, {.width = 5, .bias = -1, .at = faces}) == Columns{8, 9, 10, 11, 12});
  CHECK(columns(1, {.width = 5, .bias = 1, .at = faces}) == Columns{9, 10, 11, 12, 13});
}

TEST_CASE("reversing the nodes reverses the operator") {
  const Nodes x = uneven_nodes(20);
  const auto up = stencils_of(BasicStencilOperator(x, 2, {.rounding = Rounding::correct}));
  const auto down = stencils_of(
      BasicStencilOperator(Nodes(x.rbegin(), x.rend()), 2, {.rounding = Rounding::correct}));
  for (std::size_t i = 0; i < 20; ++i) {
    CHECK(up[i].weights == Nodes(down[19 - i].weights.rbegin(), down[19 - i].weights.rend()));
  }
}

TEST_CASE("evaluation points may lie anywhere, in any order") {
  const Nodes x = even_nodes(10);
  const Nodes at{7.2, -1, 3, 4.6, 11};
  const BasicStencilOperator d(x, 0, {.width = 3, .at = at});
  const std::vector<Columns> expected{{6, 7, 8}, {0, 1, 2}, {2, 3, 4}, {4, 5, 6}, {7, 8, 9}};
  for (std::size_t i = 0; i < at.size(); ++i) CHECK(stencil_of(d, i).columns == expected[i]);
  CHECK(worst_row_error(d, x, at) <= 4);
  CHECK(BasicStencilOperator(x, 1, {.at = Nodes{}}).csr().starts == Columns{0});
}

TEST_CASE("a staggered first derivative has two nodes a row on any grid") {
  const Nodes x = uneven_nodes(30);
  const BasicStencilOperator d(x, 1, {.at = midpoints(x)});
  CHECK(d.width() == 2);
  CHECK(d.accuracy() == 2);
}

TEST_CASE("periodic rows wrap round") {
  const BasicStencilOperator d(even_nodes(6), 2, {.period = 6});
  CHECK(stencil_of(d, 0) == Stencil{{0, 1, 5}, {-2, 1, 1}});
  const BasicStencilOperator faces(even_nodes(6), 1, {.at = Nodes{5.5, -0.5, 17.5}, .period = 6});
  for (const Stencil& row : stencils_of(faces)) CHECK(row == Stencil{{0, 5}, {1, -1}});
  const BasicStencilOperator falling(even_nodes(6, -1), 1, {.period = 6});
  CHECK(stencil_of(falling, 5) == Stencil{{0, 4, 5}, {-0.5, 0.5, 0}});
}

TEST_CASE("distances across the period lose nothing") {
  // Adding the period to the first nodes would round away most of their gaps.
  const Nodes x{1e-13, 2.1e-13, 3.3e-13, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1 - 1e-9};
  CHECK(worst_row_error(BasicStencilOperator(x, 2, {.width = 7, .period = 1}), x, x) <= 24);
  const Nodes y = uneven_nodes(300, 0.1);
  const double period = y.back() - y[0] + 0.1;
  CHECK(worst_row_error(BasicStencilOperator(y, 1, {.width = 5, .period = period}), y, y) <= 16);
}

TEST_CASE("correct rounding gives the nearest doubles in every row") {
  const Nodes x = GENERATE(uneven_nodes(24, 0.1), even_nodes(24, 0.1));
  StencilOptions options{.width = 7, .rounding = Rounding::correct};
  CHECK(worst_row_error(BasicStencilOperator(x, 3, options), x, x) == 0);
  options.period = x.back() - x[0] + 0.1;
  CHECK(worst_row_error(BasicStencilOperator(x, 3, options), x, x) == 0);
}

TEST_CASE("an update gives what a new operator would") {
  BasicStencilOperator d(even_nodes(40, 0.1), 2);
  for (const Nodes& x : {uneven_nodes(40), uneven_nodes(40, -1e-140), even_nodes(40)}) {
    d.update(x);
    CHECK(stencils_of(d) == stencils_of(BasicStencilOperator(x, 2)));
  }
  const Nodes x = uneven_nodes(40);
  const Nodes y = uneven_nodes(40, 1, 2);
  BasicStencilOperator faces(x, 1, {.width = 4, .at = midpoints(x)});
  faces.update(y);
  CHECK(stencils_of(faces) ==
        stencils_of(BasicStencilOperator(y, 1, {.width = 4, .at = midpoints(x)})));
  faces.update(y, midpoints(y));
  faces.update(x);
  CHECK(stencils_of(faces) ==
        stencils_of(BasicStencilOperator(x, 1, {.width = 4, .at = midpoints(y)})));
}

TEST_CASE("a failed update changes nothing") {
  const Nodes x = even_nodes(41, 0.1);
  BasicStencilOperator d(x, 2);
  const BasicStencilOperator before = d;
  Nodes y = uneven_nodes(41);
  check_refused(ErrorCode::shape_mismatch, "41 nodes", [&] { d.update(uneven_nodes(40)); });
  check_refused(ErrorCode::invalid_argument, "nodes alone", [&] { d.update(y, y); });
  on_every_target([&] {
    for (const std::size_t j : {0, 17, 40}) {
      Nodes bad = y;
      bad[j] = std::numeric_limits<double>::quiet_NaN();
      check_refused(ErrorCode::not_finite, std::to_string(j), [&] { d.update(bad); });
    }
  });
  std::swap(y[30], y[31]);
  check_refused(ErrorCode::invalid_argument, "index 31", [&] { d.update(y); });
  // Only rows in the middle overflow.
  for (int j = 0; j < 41; ++j) y[j] = (j - 20) * (std::abs(j - 20) < 3 ? 1e-200 : 1);
  check_refused(ErrorCode::out_of_range, "overflow", [&] { d.update(y); });
  CHECK(stencils_of(d) == stencils_of(before));
}

TEST_CASE("a long grid is right where its batches meet") {
  const Nodes x = uneven_nodes(70'003);
  const BasicStencilOperator d(x, 2, {.width = 5});
  for (const std::size_t i : {2, 8193, 8194, 65'537, 65'538, 69'999, 70'000}) {
    const std::span<const double> nodes = std::span(x).subspan(i - 2, 5);
    CHECK(row_error(stencil_of(d, i).weights, ExactWeights(nodes).rounded(x[i], 2)) <= 16);
  }
}

TEST_CASE("compressed rows cover a range and leave out zeros") {
  const BasicStencilOperator d(even_nodes(200), 1, {.period = 200});
  const Csr<int> rows = d.csr<int>(198, 2);
  CHECK(rows.starts == std::vector{0, 2, 4});
  CHECK(rows.columns == std::vector{197, 199, 0, 198});
  CHECK(rows.values == Nodes{-0.5, 0.5, 0.5, -0.5});
  check_refused(ErrorCode::invalid_argument, "run past", [&] { return d.csr(198, 3); });
  check_refused(ErrorCode::limit_exceeded, "wider", [&] { return d.csr<std::int8_t>(0, 1); });
  check_refused(ErrorCode::invalid_argument, "no row 200", [&] { stencil_of(d, 200); });
}

TEST_CASE("stencil operators refuse bad grids and options") {
  using enum ErrorCode;
  const auto refused = [](ErrorCode code, std::string_view words, const Nodes& x, int order,
                          const StencilOptions& options) {
    check_refused(code, words, [&] { return BasicStencilOperator(x, order, options); });
  };
  const Nodes x = even_nodes(5);
  const double infinity = std::numeric_limits<double>::infinity();
  refused(too_few_nodes, "at least 7 nodes", x, 1, {.width = 7});
  refused(too_few_nodes, "at least 6 nodes", x, 2, {.accuracy = 4});
  refused(too_few_nodes, "at least 8 nodes", x, 2, {.accuracy = 6});
  refused(too_few_nodes, "at least 7 nodes", x, 2, {.accuracy = 6, .period = 5});
  refused(too_few_nodes, "at least 3 nodes", {}, 1, {});
  refused(invalid_argument, "not monotone", {0, 1, 2, -1}, 1, {});
  refused(duplicate_nodes, "indices 1 and 2", {0, 1, 1, 2}, 1, {});
  refused(not_finite, "index 3", {0, 1, 2, infinity}, 1, {});
  refused(not_finite, "evaluation point", x, 1, {.at = Nodes{infinity}});
  refused(out_of_range, "overflows", {-1e308, 0, 1e308}, 1, {});
  refused(out_of_range, "underflow", even_nodes(30, 1e200), 2, {});
  refused(invalid_argument, "span 4", x, 1, {.period = 4});
  refused(invalid_argument, "span 4", x, 1, {.period = std::nextafter(4.0, 5.0)});
  refused(invalid_argument, "positive", x, 1, {.period = 0});
  refused(not_finite, "period", x, 1, {.period = infinity});
  refused(limit_exceeded, "million periods", x, 1, {.at = Nodes{1e300}, .period = 5});
  refused(invalid_argument, "give one", x, 1, {.width = 3, .accuracy = 2});
  refused(invalid_argument, "at least 3", x, 2, {.width = 2});
  refused(invalid_argument, "1 or more", x, 2, {.accuracy = 0});
  refused(invalid_argument, "from -1 to 1", x, 1, {.bias = 2});
  refused(invalid_argument, "order is -1", x, -1, {});
  refused(limit_exceeded, "256", x, 1, {.accuracy = std::numeric_limits<int>::max()});
}

}  // namespace
}  // namespace fdw::test
