// Differentiation matrices for unbounded domains. They are exact for w(scale * x) p(x), where w is
// a weight function and p is any polynomial of degree below the number of nodes.
#pragma once

#include <fdweights/export.h>

#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <functional>
#include <optional>
#include <span>
#include <variant>
#include <vector>

namespace fdw {

/// A classical weight function, which suits the grid of the same name.
enum class Weight {
  hermite,   ///< exp(-x^2 / 2)
  laguerre,  ///< exp(-x / 2)
};

/// Exponentials have no exact fractions.
template <class T>
concept WeightedScalar = std::same_as<T, double> || std::same_as<T, Mpfr>;

/// A caller's own weight, as (x, k) -> the k-th derivative of log w at x, for k from 0 to the
/// order. The logarithm stays in range where w underflows. It is called on the caller's thread, in
/// long double for a matrix of doubles, and otherwise should answer in the precision of x.
template <WeightedScalar T = double>
using LogWeight =
    std::conditional_t<std::same_as<T, double>, std::function<long double(long double x, int k)>,
                       std::function<Mpfr(const Mpfr& x, int k)>>;

/// The matrix is exact for weight(scale * x) times a polynomial of degree below the number of
/// nodes.
template <WeightedScalar T = double>
struct WeightedOptions {
  /// One point for each row; the nodes themselves if left out.
  OptionalValues<T> at = std::nullopt;
  /// A classical weight function, or the caller's own.
  std::variant<Weight, LogWeight<T>> weight = Weight::hermite;
  T scale = T(1);  ///< positive; divide the grid's nodes by it
};

namespace detail {

FDW_API void weighted_rows(MatrixView<double> result, std::span<const double> nodes, int order,
                           const WeightedOptions<double>& options);
FDW_API void weighted_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                           const WeightedOptions<Mpfr>& options);

}  // namespace detail

/// result * f approximates the derivative of f at options.at, or else at the nodes. f holds plain
/// samples of the function, with its decay left in.
template <WeightedScalar T>
void weighted_diffmat(MatrixView<T> result, Values<T> nodes, int order,
                      const WeightedOptions<T>& options = {}) {
  detail::weighted_rows(result, nodes, order, options);
}

/// The same, returned, with a row for each point and a column for each node.
template <WeightedScalar T>
Matrix<T> weighted_diffmat(const std::vector<T>& nodes, int order,
                           const WeightedOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  Matrix<T> result(options.at.value_or(nodes).size(), nodes.size());
  weighted_diffmat(result.view(), nodes, order, options);
  return result;
}

}  // namespace fdw
