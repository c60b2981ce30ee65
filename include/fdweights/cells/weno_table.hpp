// The constants of a WENO reconstruction, for any cells and any point of the middle one.
#pragma once

#include <fdweights/export.h>

#include <algorithm>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <type_traits>
#include <vector>

namespace fdw {

/// The highest order of accuracy of WENO. The others are the odd numbers from 3.
inline constexpr int max_weno_accuracy = 17;

/// WENO on 2k - 1 cells. Stencil r, for r below k, holds the k cells from cell r on; call their
/// averages u. The containers are Armadillo's if the edges were.
template <SchemeScalar T = double, class List = std::vector<T>, class Grid = Matrix<T>>
struct WenoTable {
  /// k x k. Row r, times u, is the value that stencil r gives at the point.
  Grid stencils;
  /// The k weights that blend those values into the one that all the cells give. They sum to 1.
  List ideal;
  /// For each stencil, the symmetric k x k matrix B of Jiang and Shu's smoothness indicator u' B u.
  std::vector<Grid> indicators;
  /// The same indicators as sums of squares, which cannot round below zero. For each stencil, a
  /// (k - 1) x k matrix S: the indicator is the sum over l of factors[l] (S u)[l]^2.
  std::vector<Grid> squares;
  /// The k - 1 positive factors of those squares, the same for every stencil.
  List factors;

  /// Whether an ideal weight is negative, as it can be away from an edge. The usual blends are then
  /// unstable at a jump.
  [[nodiscard]] bool has_negative_weights() const {
    return std::any_of(ideal.begin(), ideal.end(), [](const T& weight) { return weight < 0; });
  }
};

namespace detail {

FDW_API WenoTable<double> derive_weno_table(std::span<const double> edges, const double& at);
FDW_API WenoTable<Mpfr> derive_weno_table(std::span<const Mpfr> edges, const Mpfr& at);
FDW_API WenoTable<Rational> derive_weno_table(std::span<const Rational> edges, const Rational& at);

}  // namespace detail

/// The table for the point `at`, which lies in the middle cell or on one of its edges. The number
/// of cells, edges.size() - 1, is the accuracy: odd, and from 3 to max_weno_accuracy. Throws if it
/// is not, if edges repeat or turn back, or (ErrorCode::singular) if the point has no ideal
/// weights.
template <SchemeScalar T>
WenoTable<T> weno_table(const std::vector<T>& edges, const std::type_identity_t<T>& at) {
  return detail::derive_weno_table(edges, at);
}

}  // namespace fdw
