#include <algorithm>
#include <cmath>
#include <fdweights/cells/weights.hpp>
#include <fdweights/weights.hpp>

#include "cells/edges.hpp"
#include "cells/formulas.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace cells {
namespace {

/// A row in double is kept if its sums' terms are within this many times its largest weight.
constexpr double tolerated_growth = 32;

template <SchemeScalar T>
void require_stencil(std::span<const T> edges, int order) {
  require_edges(edges);
  if (edges.size() - 1 > max_cells) {
    fail(ErrorCode::limit_exceeded, edges.size() - 1, " cells are past the limit of ", max_cells,
         " for one stencil; use fewer, or a banded operator");
  }
  require_cell_order(order, edges.size() - 1);
}

template <SchemeScalar T>
std::vector<T> summed(std::span<const T> on_edges, std::span<const T> edges) {
  std::vector<T> row(edges.size() - 1);
  sum_over_edges<T>(as_row<T>(row), as_row(on_edges), edges);
  return row;
}

/// Exactly in fractions, and otherwise in as much precision as it needs.
template <SchemeScalar T>
auto settled_row(std::span<const T> edges, int order, const T& at) {
  const auto scheme = schemes::checked_scheme(edges, order + 1, SchemeOptions<T>{at});
  return schemes::evaluate(scheme, [&]<SchemeScalar S>(const schemes::Scheme<S>& s) {
    return summed<S>(weights(s.nodes, order + 1, {.at = s.points.back()}), s.nodes);
  });
}

/// Nothing if the sums cancel, or if the point weights leave double's range.
std::optional<std::vector<double>> plain_row(std::span<const double> edges, int order, double at) {
  std::vector<double> on_edges(edges.size());
  try {
    weights(std::span(on_edges), edges, order + 1, {.at = at});
  } catch (const Error& error) {
    if (error.code() == ErrorCode::out_of_range) return std::nullopt;
    throw;
  }
  std::vector<double> row = summed<double>(on_edges, edges);
  const auto largest = [](const std::vector<double>& values) {
    return std::abs(std::ranges::max(values, {}, magnitude<double>));
  };
  const double terms = largest(on_edges) * Mesh(edges, std::nullopt).greatest_gap();
  if (!std::isnormal(largest(row)) || terms / tolerated_growth > largest(row)) return std::nullopt;
  return row;
}

/// A weight that lies within rounding of a tie between two doubles is decided in fractions.
std::vector<double> nearest_row(std::span<const double> edges, int order, double at) {
  constexpr long bits = 128;
  const Precision precision = Precision::from_bits(bits);
  std::vector<Mpfr> row = settled_row<Mpfr>(
      schemes::with_precision(schemes::as_mpfr(edges), precision), order, Mpfr(at, precision));
  const auto in_doubt = [](const Mpfr& weight) {
    const Mpfr error = ldexp(weight, 8 - bits);
    return to_double(weight - error) != to_double(weight + error);
  };
  if (std::ranges::any_of(row, in_doubt)) {
    const std::vector<Rational> exact(edges.begin(), edges.end());
    std::ranges::transform(settled_row<Rational>(exact, order, at), row.begin(),
                           [](const Rational& w) { return schemes::as_mpfr(to_double(w)); });
  }
  return schemes::rounded_row(row, static_cast<std::size_t>(order), at);
}

template <SchemeScalar T>
std::vector<T> checked_row(std::span<const T> edges, int order, const CellOptions<T>& options) {
  const ArithmeticScope scope;
  require_stencil(edges, order);
  require_options({.rounding = options.rounding}, std::same_as<T, double>);
  if constexpr (std::same_as<T, double>) {
    if (options.rounding == Rounding::standard) {
      if (auto row = plain_row(edges, order, options.at)) return std::move(*row);
    }
    return nearest_row(edges, order, options.at);
  } else {
    return settled_row(edges, order, options.at);
  }
}

// The weights err on f exactly as the point weights do on its integral.
template <SchemeScalar T>
LeadingError<T> row_error_term(std::span<const T> edges, int order, const T& at) {
  const ArithmeticScope scope;
  require_stencil(edges, order);
  return first_error_term(edges, order + 1, SchemeOptions<T>{at});
}

}  // namespace
}  // namespace cells

std::vector<double> cell_stencil(std::span<const double> edges, int order,
                                 const CellOptions<double>& options) {
  return cells::checked_row(edges, order, options);
}

std::vector<Mpfr> cell_stencil(std::span<const Mpfr> edges, int order,
                               const CellOptions<Mpfr>& options) {
  return cells::checked_row(edges, order, options);
}

std::vector<Rational> cell_stencil(std::span<const Rational> edges, int order,
                                   const CellOptions<Rational>& options) {
  return cells::checked_row(edges, order, options);
}

LeadingError<double> cell_stencil_error(std::span<const double> edges, int order,
                                        const double& at) {
  return cells::row_error_term(edges, order, at);
}

LeadingError<Mpfr> cell_stencil_error(std::span<const Mpfr> edges, int order, const Mpfr& at) {
  return cells::row_error_term(edges, order, at);
}

LeadingError<Rational> cell_stencil_error(std::span<const Rational> edges, int order,
                                          const Rational& at) {
  return cells::row_error_term(edges, order, at);
}

}  // namespace fdw::detail
