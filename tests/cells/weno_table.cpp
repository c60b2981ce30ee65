#include <algorithm>

#include "cells/averages.hpp"

namespace fdw::test {
namespace {

using ExactList = std::vector<Rational>;

ExactList all_over(int denominator, ExactList numerators) {
  for (Rational& value : numerators) value /= denominator;
  return numerators;
}

ExactList row_by_row(const Matrix<Rational>& m) {
  ExactList entries;
  for (std::size_t i = 0; i < m.rows(); ++i) {
    for (std::size_t j = 0; j < m.columns(); ++j) entries.push_back(m(i, j));
  }
  return entries;
}

/// The coefficients of u_i u_j for j >= i, as papers print a quadratic form.
ExactList as_printed(const Matrix<Rational>& form) {
  ExactList terms;
  for (std::size_t i = 0; i < form.rows(); ++i) {
    for (std::size_t j = i; j < form.rows(); ++j) {
      terms.emplace_back(i == j ? form(i, j) : Rational(form(i, j) + form(j, i)));
    }
  }
  return terms;
}

TEST_CASE("WENO's table at accuracy 5 is Jiang and Shu's") {
  const auto table = weno_table(exact_edges(even_nodes(6)), 3);
  CHECK(row_by_row(table.stencils) == all_over(6, {2, -7, 11, -1, 5, 2, 2, 5, -1}));
  CHECK(table.ideal == all_over(10, {1, 6, 3}));
  CHECK(as_printed(table.indicators[0]) == all_over(3, {4, -19, 11, 25, -31, 10}));
  CHECK(as_printed(table.indicators[1]) == all_over(3, {4, -13, 5, 13, -13, 4}));
  CHECK(as_printed(table.indicators[2]) == all_over(3, {10, -31, 11, 25, -19, 4}));
  CHECK(table.factors == all_over(12, {12, 13}));
  CHECK(row_by_row(table.squares[0]) == all_over(2, {1, -4, 3, 2, -4, 2}));
}

TEST_CASE("WENO's table at accuracy 7 is Balsara and Shu's") {
  const auto table = weno_table(exact_edges(even_nodes(8)), 4);
  CHECK(row_by_row(table.stencils) ==
        all_over(12, {-3, 13, -23, 25, 1, -5, 13, 3, -1, 7, 7, -1, 3, 13, -5, 1}));
  CHECK(table.ideal == all_over(35, {1, 12, 18, 4}));
  CHECK(as_printed(table.indicators[0]) ==
        all_over(240, {547, -3882, 4642, -1854, 7043, -17246, 7042, 11003, -9402, 2107}));
  CHECK(as_printed(table.indicators[1]) ==
        all_over(240, {267, -1642, 1602, -494, 2843, -5966, 1922, 3443, -2522, 547}));
  CHECK(as_printed(table.indicators[2]) ==
        all_over(240, {547, -2522, 1922, -494, 3443, -5966, 1602, 2843, -1642, 267}));
  CHECK(as_printed(table.indicators[3]) ==
        all_over(240, {2107, -9402, 7042, -1854, 11003, -17246, 4642, 7043, -3882, 547}));
}

TEST_CASE("WENO's table meets its definition at every accuracy, on stretched cells") {
  for (std::size_t k = 2; k <= 9; ++k) {
    ExactList edges;
    for (std::size_t j = 1; j <= 2 * k; ++j) edges.emplace_back(j * (j + 3));
    if (k == 4) std::ranges::reverse(edges);
    const Rational width = edges[k] - edges[k - 1];
    const Rational at = edges[k] - width * static_cast<int>(k % 3) / 5;
    const auto table = weno_table(edges, at);

    // The indicator of ((x - a) / width)^(k - 1) on the cell that starts at a.
    Rational indicator = 0;
    Rational falling = 1;
    for (std::size_t left = k - 1; left > 0; --left) {
      falling *= left;
      indicator += falling * falling / (2 * left - 1);
    }
    ExactList blend(2 * k - 1);
    for (std::size_t r = 0; r < k; ++r) {
      const auto average = [&](std::size_t j) {
        return power_average(edges[r + j], edges[r + j + 1], edges[k - 1], k - 1);
      };
      Rational form = 0;
      for (std::size_t j = 0; j < k; ++j) {
        blend[r + j] += table.ideal[r] * table.stencils(r, j);
        for (std::size_t i = 0; i < k; ++i) {
          form += average(i) * table.indicators[r](i, j) * average(j);
        }
      }
      CHECK(form == indicator * exact_power_of(width, 2 * k - 2));
    }
    CHECK(blend == cell_weights(edges, 0, {.at = at}));
  }
}

TEST_CASE("WENO's table in double holds the nearest doubles, and exact zeros") {
  const auto table = weno_table(even_nodes(6, 0x1p-900), 0x3p-900);
  CHECK(table.ideal == std::vector{0.1, 0.6, 0.3});
  CHECK(table.indicators[1](1, 1) == 13.0 / 3);
  CHECK(table.squares[1](0, 1) == 0);
  CHECK_FALSE(table.has_negative_weights());
}

TEST_CASE("ideal weights are negative at a cell's centre, or do not exist") {
  const auto table = weno_table(exact_edges(even_nodes(6)), Rational(5, 2));
  CHECK(table.ideal == all_over(80, {-9, 98, -9}));
  CHECK(table.has_negative_weights());
  check_refused(ErrorCode::singular, "do not exist",
                [] { weno_table(exact_edges(even_nodes(8)), Rational(7, 2)); });
  check_refused(ErrorCode::singular, "do not exist", [] { weno_table(even_nodes(4), 1.5); });
  check_refused(ErrorCode::singular, "do not exist", [] { weno_table(even_nodes(4, 0.1), 0.15); });
}

TEST_CASE("WENO's table refuses the wrong cells and the wrong point") {
  check_refused(ErrorCode::too_few_nodes, "from 3", [] { weno_table(even_nodes(2), 1); });
  check_refused(ErrorCode::invalid_argument, "odd", [] { weno_table(even_nodes(5), 2); });
  check_refused(ErrorCode::limit_exceeded, "to 17", [] { weno_table(even_nodes(20), 10); });
  check_refused(ErrorCode::invalid_argument, "from 2 to 3", [] { weno_table(even_nodes(6), 4); });
  check_refused(ErrorCode::invalid_argument, "turn back", [] { weno_table(Nodes{0, 2, 1, 3}, 1); });
}

}  // namespace
}  // namespace fdw::test
