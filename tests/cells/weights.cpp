#include <algorithm>
#include <limits>

#include "cells/averages.hpp"

namespace fdw::test {
namespace {

std::vector<double> nearest_cell_weights(const Nodes& edges, int order, double at) {
  std::vector<double> rounded;
  for (const Rational& w : cell_weights(exact_edges(edges), order, {.at = at})) {
    rounded.push_back(to_double(w));
  }
  return rounded;
}

TEST_CASE("cell weights are exact on polynomials, and err next by the stated term") {
  for (const std::size_t cells : {1, 2, 3, 6}) {
    std::vector<Rational> edges = exact_edges(uneven_nodes(cells + 1));
    if (cells == 3) std::ranges::reverse(edges);
    const Rational z(-3, 7);
    Rational factorial = 1;
    for (std::size_t order = 0; order < cells; factorial *= ++order) {
      const auto weights = cell_weights(edges, static_cast<int>(order), {.at = z});
      const auto error = cell_error(edges, static_cast<int>(order), {.at = z});
      CHECK(error.accuracy == cells - order);
      for (std::size_t power = 0; power <= cells; ++power) {
        Rational sum = power == order ? Rational(-factorial) : 0;
        for (std::size_t j = 0; j < cells; ++j) {
          sum += weights[j] * power_average(edges[j], edges[j + 1], z, power);
        }
        for (std::size_t p = 2; p <= power; ++p) sum /= p;
        CHECK(sum == (power < cells ? 0 : error.error_constant));
      }
    }
  }
}

TEST_CASE("cells placed symmetrically gain an order") {
  CHECK(cell_error(Nodes{0, 0.1, 0.2, 0.3}, 0, {.at = 0.15}).accuracy == 4);
  CHECK(cell_error(Nodes{-2, -1, 0, 1, 2}, 1).accuracy == 4);
  CHECK(cell_error(Nodes{-2, -1, 0, 1, 2}, 0).accuracy == 4);
}

TEST_CASE("cell weights in double keep their digits, beside slivers too") {
  for (unsigned seed = 1; seed <= 24; ++seed) {
    Nodes edges = uneven_nodes(5 + seed / 2, std::pow(10.0, static_cast<int>(seed % 5) - 2), seed);
    if (seed % 2 == 0) edges[1] = edges[0] + 1e-9 * (edges[1] - edges[0]);
    if (seed % 4 == 0) edges[4] = edges[3] + 1e-11 * (edges[4] - edges[3]);
    const int order = static_cast<int>(seed % 3);
    const double at = seed % 3 == 1 ? edges[2] : 0.3 * edges[2] + 0.7 * edges[3];
    const auto exact = nearest_cell_weights(edges, order, at);
    CHECK(row_error(cell_weights(edges, order, {.at = at}), exact) < 100);
    CHECK(cell_weights(edges, order, {.at = at, .rounding = Rounding::correct}) == exact);
  }
}

TEST_CASE("the tiny outer weights of a wide stencil of cells keep their own digits") {
  const Nodes edges = even_nodes(81);
  const auto found = cell_weights(edges, 0, {.at = 40});
  const auto exact = nearest_cell_weights(edges, 0, 40);
  CHECK(std::abs(found.front() / exact.front() - 1) < 1e-12);
  CHECK(std::abs(found.back() / exact.back() - 1) < 1e-12);
}

TEST_CASE("cell weights do not need the point weights to fit in a double") {
  const Nodes edges{0, 0x1p-600, 0x2p-600};
  CHECK(cell_weights(edges, 1) == std::vector{-0x1p600, 0x1p600});
  check_refused(ErrorCode::out_of_range, "overflow", [] {
    cell_weights(Nodes{0, 1e-200, 2e-200, 3e-200}, 2);
  });
}

TEST_CASE("a cell weight midway between two doubles rounds to the even one") {
  // The second weight is z - 1/2 = -1/2 - 2^-54.
  const auto weights =
      cell_weights(Nodes{0, 1, 2}, 0, {.at = -0x1p-54, .rounding = Rounding::correct});
  CHECK(weights == std::vector{1.5, -0.5});
}

TEST_CASE("cell weights and WENO's table in multiple precision have every digit") {
  const Precision precision = Precision::from_bits(200);
  const Nodes x = uneven_nodes(8);
  std::vector<Mpfr> edges;
  for (const double edge : x) edges.emplace_back(edge, precision);
  const auto exact = cell_weights(exact_edges(x), 2, {.at = x[3]});
  const auto found = cell_weights(edges, 2, {.at = edges[3]});
  for (std::size_t j = 0; j < exact.size(); ++j) CHECK(found[j] == Mpfr(exact[j], precision));
  CHECK(weno_table(edges, edges[4]).indicators[1](0, 2) ==
        Mpfr(weno_table(exact_edges(x), x[4]).indicators[1](0, 2), precision));
}

TEST_CASE("cell weights refuse edges that are none") {
  const auto refused = [](ErrorCode code, const char* words, const Nodes& edges, int order) {
    check_refused(code, words, [&] { cell_weights(edges, order); });
    check_refused(code, words, [&] { cell_error(edges, order); });
  };
  refused(ErrorCode::duplicate_nodes, "indices 1 and 2", {0, 1, 1, 2}, 0);
  refused(ErrorCode::invalid_argument, "turn back", {0, 2, 1, 3}, 0);
  refused(ErrorCode::not_finite, "edge at index 1", {0, std::nan(""), 2}, 0);
  refused(ErrorCode::too_few_nodes, "2 edges", {0}, 0);
  refused(ErrorCode::too_few_nodes, "3 cells", {0, 1, 2}, 2);
  refused(ErrorCode::invalid_argument, "order is -1", {0, 1, 2}, -1);
  refused(ErrorCode::limit_exceeded, "cells", even_nodes(max_cells + 2), 0);
}

}  // namespace
}  // namespace fdw::test
