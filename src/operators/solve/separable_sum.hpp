// A sum of one operator for each axis of a grid.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "operators/boundary/constraints.hpp"

namespace fdw::detail {

/// constant + the sum of the axes' operators, each on all the nodes of its axis.
template <MatrixEntry T>
struct SeparableSum {
  /// Zero.
  explicit SeparableSum(const Constraints& grid);

  /// Adds the sum of functions of one axis each that is nearest to a value at each node, and
  /// returns the mean modulus of those values.
  double add_diagonal(std::span<const T> values, const Constraints& grid);
  /// What the sum does on the middle line of an axis, to functions that vary along it alone.
  [[nodiscard]] EntryRows<T> line(std::size_t axis) const;

  std::vector<EntryRows<T>> axes;
  T constant = 0;
  /// Summed over the axes at a node, these are to this operator as GridMap::magnitudes of ones is
  /// to the true one.
  std::vector<std::vector<double>> sizes;
};

/// The first node of each line along an axis that passes through the interior.
std::vector<std::size_t> interior_lines(const Constraints& grid, const AxisLayout& layout);

}  // namespace fdw::detail
