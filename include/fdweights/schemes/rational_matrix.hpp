// Differentiation matrices of the rational interpolant with barycentric weights b,
//
//   r(x) = [sum_j b_j f_j / (x - x_j)] / [sum_j b_j / (x - x_j)].
#pragma once

#include <fdweights/export.h>

#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/support/kept_values.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// Give `degree` or `barycentric_weights`. With neither, the degree is 3, or n - 1 if that is less.
template <SchemeScalar T = double>
struct RationalOptions {
  /// One point for each row; the nodes themselves if left out.
  OptionalValues<T> at = std::nullopt;
  /// Floater and Hormann's blending degree, from 0 to n - 1.
  std::optional<int> degree = std::nullopt;
  /// One for each node, none of them zero.
  OptionalValues<T> barycentric_weights = std::nullopt;
};

namespace detail {

FDW_API void rational_rows(MatrixView<double> result, std::span<const double> nodes, int order,
                           const RationalOptions<double>& options);
FDW_API void rational_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes, int order,
                           const RationalOptions<Mpfr>& options);
FDW_API void rational_rows(MatrixView<Rational> result, std::span<const Rational> nodes, int order,
                           const RationalOptions<Rational>& options);

FDW_API std::vector<double> blended_weights(std::span<const double> nodes, int degree);
FDW_API std::vector<Mpfr> blended_weights(std::span<const Mpfr> nodes, int degree);
FDW_API std::vector<Rational> blended_weights(std::span<const Rational> nodes, int degree);

}  // namespace detail

/// The barycentric weights that blend local polynomials of this degree into an interpolant with no
/// real pole. They are scaled so that the lowest node has weight 1.
template <SchemeScalar T>
std::vector<T> floater_hormann_weights(const std::vector<T>& nodes, int degree) {
  return detail::blended_weights(std::span<const T>(nodes), degree);
}

/// result * f is the derivative of the rational interpolant of f at options.at, or else at the
/// nodes. It has a column for each node. Throws singular if a point is a pole.
template <SchemeScalar T>
void rational_diffmat(MatrixView<T> result, Values<T> nodes, int order,
                      const RationalOptions<T>& options = {}) {
  detail::rational_rows(result, nodes, order, options);
}

/// The same, returned.
template <SchemeScalar T>
Matrix<T> rational_diffmat(const std::vector<T>& nodes, int order,
                           const RationalOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  Matrix<T> result(options.at.value_or(nodes).size(), nodes.size());
  rational_diffmat(result.view(), nodes, order, options);
  return result;
}

}  // namespace fdw
