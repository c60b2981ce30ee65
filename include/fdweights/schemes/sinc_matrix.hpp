// Differentiation matrices for functions that decay on the whole line, from evenly spaced samples:
//
//   s(x) = sum_j f_j sinc((x - x_j) / h),   sinc(t) = sin(pi t) / (pi t).
#pragma once

#include <fdweights/export.h>

#include <fdweights/schemes/weighted_matrix.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// The highest order of a sinc matrix.
inline constexpr int max_sinc_order = 100;

/// The options of sinc_diffmat.
template <WeightedScalar T = double>
struct SincOptions {
  /// One point for each row; the nodes themselves if left out.
  OptionalValues<T> at = std::nullopt;
};

namespace detail {

FDW_API void sinc_rows(MatrixView<double> result, std::span<const double> nodes, int order,
                       const SincOptions<double>& options);
FDW_API void sinc_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                       const SincOptions<Mpfr>& options);

}  // namespace detail

/// result * f is the derivative of the sinc interpolant of f at options.at, or else at the nodes.
/// The nodes must be evenly spaced up to their rounding, and stand for the points that divide their
/// span exactly.
template <WeightedScalar T>
void sinc_diffmat(MatrixView<T> result, Values<T> nodes, int order,
                  const SincOptions<T>& options = {}) {
  detail::sinc_rows(result, nodes, order, options);
}

/// The same, returned, with a row for each point and a column for each node.
template <WeightedScalar T>
Matrix<T> sinc_diffmat(const std::vector<T>& nodes, int order, const SincOptions<T>& options = {}) {
  detail::require_node_count(nodes.size());
  Matrix<T> result(options.at.value_or(nodes).size(), nodes.size());
  sinc_diffmat(result.view(), nodes, order, options);
  return result;
}

}  // namespace fdw
