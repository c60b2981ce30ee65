#include <algorithm>
#include <fdweights/cells/weno_table.hpp>
#include <functional>
#include <utility>

#include "cells/edges.hpp"
#include "cells/formulas.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace cells {
namespace {

template <SchemeScalar T>
void require_weno_cells(std::span<const T> edges, const T& at) {
  require_edges(edges);
  const std::size_t count = edges.size() - 1;
  if (count < 3 || count % 2 == 0 || std::cmp_greater(count, max_weno_accuracy)) {
    const bool many = std::cmp_greater(count, max_weno_accuracy);
    fail(count < 3 ? ErrorCode::too_few_nodes
         : many    ? ErrorCode::limit_exceeded
                   : ErrorCode::invalid_argument,
         "the number of cells is WENO's accuracy, and must be odd and from 3 to ",
         max_weno_accuracy, ", but ", edges.size(), " edges bound ", count,
         "; give 6 edges for accuracy 5");
  }
  require_finite<T>({&at, 1}, "evaluation point");
  const auto& [low, high] = std::minmax(edges[count / 2], edges[count / 2 + 1]);
  if (at < low || high < at) {
    fail(ErrorCode::invalid_argument, "the point ", describe(at),
         " is outside the middle cell; give one from ", describe(low), " to ", describe(high));
  }
}

/// Refuses a point at which some stencil gives its first cell no weight. It then agrees with the
/// next stencil on all data, and too few are left to make up the wide one.
template <SchemeScalar T>
void require_ideal_weights(const schemes::Scheme<T>& scheme) {
  const std::size_t k = scheme.nodes.size() / 2;
  for (std::size_t r = 0; r + 1 < k; ++r) {
    const auto first_weight = [&](const schemes::Scheme<T>& s) {
      const auto edges = std::span(s.nodes).subspan(r, k + 1);
      return T(derivative_weights<T>(edges, s.points.back(), 1, schemes::heap())(0, 0));
    };
    if (!schemes::unless_zero(scheme, first_weight)) {
      fail(ErrorCode::singular, "ideal weights do not exist at ", describe(scheme.points.back()),
           ", where stencils ", r, " and ", r + 1,
           " always give the same value; choose another point, or another accuracy");
    }
  }
}

/// Calls visit(entry) on all the numbers of a table, always in the same order.
template <SchemeScalar T, std::invocable<T&> Visit>
void for_each_entry(WenoTable<T>& table, const Visit& visit) {
  const auto matrix = [&](Matrix<T>& m) {
    std::for_each_n(m.view().data, m.rows() * m.columns(), visit);
  };
  matrix(table.stencils);
  std::ranges::for_each(table.ideal, visit);
  std::ranges::for_each(table.indicators, matrix);
  std::ranges::for_each(table.squares, matrix);
  std::ranges::for_each(table.factors, visit);
}

template <SchemeScalar T>
WenoTable<T> blank_table(std::size_t k) {
  return {Matrix<T>(k, k), std::vector<T>(k), std::vector(k, Matrix<T>(k, k)),
          std::vector(k, Matrix<T>(k - 1, k)), std::vector<T>(k - 1)};
}

template <SchemeScalar T>
void add_squares(Matrix<T>& form, const Matrix<T>& squares, const std::vector<T>& factors) {
  for (std::size_t l = 0; l < factors.size(); ++l) {
    for (std::size_t i = 0; i < form.rows(); ++i) {
      for (std::size_t j = 0; j < form.rows(); ++j) {
        form(i, j) += squares(l, i) * squares(l, j) * factors[l];
      }
    }
  }
}

template <SchemeScalar T>
std::vector<T> table_entries(const schemes::Scheme<T>& scheme) {
  const std::size_t k = scheme.nodes.size() / 2;
  const T width = scheme.nodes[k] - scheme.nodes[k - 1];
  const T centre = scheme.nodes[k - 1] + width / 2;
  const T at = (scheme.points.back() - centre) / width;
  std::vector<T> edges = scheme.nodes;
  for (T& edge : edges) edge = (edge - centre) / width;

  const Smoothness<T> smoothness(k, at);
  const Matrix<T> wide = derivative_weights<T>(edges, at, 1, schemes::heap());
  WenoTable<T> table = blank_table<T>(k);
  table.factors = smoothness.factors();
  T unspent = constant(1, at);
  for (std::size_t r = 0; r < k; ++r) {
    const Matrix<T> derivatives = derivative_weights<T>(std::span(edges).subspan(r, k + 1),
                                                        constant(0, at), k, schemes::heap());
    for (std::size_t j = 0; j < k; ++j) table.stencils(r, j) = value_weight(derivatives, j, at);
    table.squares[r] = smoothness.squares(derivatives);
    add_squares(table.indicators[r], table.squares[r], table.factors);

    // Stencil r is the last that holds cell r, so it must make up that cell's wide weight.
    T missing = wide(0, r);
    for (std::size_t s = 0; s < r; ++s) missing -= table.ideal[s] * table.stencils(s, r - s);
    table.ideal[r] = r + 1 < k ? T(missing / table.stencils(r, 0)) : unspent;
    unspent -= table.ideal[r];
  }
  std::vector<T> entries;
  for_each_entry(table, [&](T& entry) { entries.push_back(std::move(entry)); });
  return entries;
}

template <SchemeScalar T>
WenoTable<T> checked_table(std::span<const T> edges, const T& at) {
  const ArithmeticScope scope;
  require_weno_cells(edges, at);
  const auto scheme = schemes::checked_scheme(edges, 1, SchemeOptions<T>{at});
  require_ideal_weights(scheme);
  const auto entries = schemes::evaluate(scheme, [](const auto& s) { return table_entries(s); });

  WenoTable<T> table = blank_table<T>(edges.size() / 2);
  auto next = entries.begin();
  for_each_entry(table, [&](T& entry) {
    if constexpr (std::same_as<T, double>) {
      entry = to_double(*next++);
      if (!is_finite(entry)) {
        fail(ErrorCode::out_of_range,
             "the cells' widths differ so much that WENO's constants overflow; use fractions");
      }
    } else {
      entry = *next++;
    }
  });
  return table;
}

}  // namespace
}  // namespace cells

WenoTable<double> derive_weno_table(std::span<const double> edges, const double& at) {
  return cells::checked_table(edges, at);
}

WenoTable<Mpfr> derive_weno_table(std::span<const Mpfr> edges, const Mpfr& at) {
  return cells::checked_table(edges, at);
}

WenoTable<Rational> derive_weno_table(std::span<const Rational> edges, const Rational& at) {
  return cells::checked_table(edges, at);
}

}  // namespace fdw::detail
