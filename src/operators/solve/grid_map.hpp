// An equation's operator as the matrix-free solvers see it: a matrix or a formula, that can be
// applied, and that has a nearest sum of one operator for each axis.
#pragma once

#include <cstddef>
#include <fdweights/operators/boundary.hpp>
#include <memory>
#include <span>
#include <vector>

#include "operators/solve/separable_sum.hpp"

namespace fdw::detail {

/// It keeps its own copy of the operator, and threads may share one.
template <MatrixEntry T>
class GridMap {
 public:
  GridMap() = default;
  GridMap(const GridMap&) = delete;
  GridMap& operator=(const GridMap&) = delete;
  virtual ~GridMap() = default;

  /// result = A values, or the same with the plain transpose.
  virtual void apply(std::span<T> result, std::span<const T> values, bool transposed) const = 0;
  /// At least |A| values.
  [[nodiscard]] virtual std::vector<double> magnitudes(std::span<const double> values) const = 0;
  /// The operator itself if it is separable. Otherwise its coefficients are averaged over the other
  /// axes, and its mixed derivatives left out.
  [[nodiscard]] virtual SeparableSum<T> nearest(const Constraints& grid) const = 0;
  /// About as many as its matrix has.
  [[nodiscard]] virtual double entries() const = 0;
};

template <MatrixEntry T>
std::unique_ptr<const GridMap<T>> matrix_map(EntryRows<T> a);

template <MatrixEntry T>
std::unique_ptr<const GridMap<T>> formula_map(const GridOperator& a, const Extents& extents);

}  // namespace fdw::detail
