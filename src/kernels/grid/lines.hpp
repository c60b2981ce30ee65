// What the grid kernels work on. A line runs along the first axis, and so is contiguous.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "kernels/grid/window.hpp"

namespace fdw::detail {

/// In single precision a row whose weights sum to zero is applied to differences from one of its
/// values, the pivot. Rounded weights no longer sum to zero, but constant data still give exactly
/// 0.
template <std::floating_point T>
inline constexpr bool takes_differences = std::same_as<T, float>;

template <std::floating_point T>
static constexpr std::size_t block_rows = 32 / sizeof(T);

/// A line divided into blocks of block_rows, counted from both ends. What is left over makes a
/// short block in the middle. So all the stencils that meet on a line agree on its blocks.
template <std::floating_point T>
class BlockLattice {
 public:
  explicit BlockLattice(std::size_t rows)
      : seam_(rows / (2 * height) * height), missing_(-rows % height) {}

  /// The number of the block that holds a row.
  [[nodiscard]] std::size_t index(std::size_t row) const {
    return (row + missing_ < seam_ + height ? row : row + missing_) / height;
  }
  [[nodiscard]] std::size_t start(std::size_t index) const {
    return index * height - (index * height > seam_ ? missing_ : 0);
  }
  [[nodiscard]] IndexRange block_of(std::size_t row) const {
    return {start(index(row)), start(index(row) + 1)};
  }
  /// The whole blocks within these rows.
  [[nodiscard]] IndexRange blocks_within(IndexRange rows) const {
    const std::size_t first = rows.first == 0 ? 0 : block_of(rows.first - 1).last;
    return {first, std::max(first, block_of(rows.last).first)};
  }

 private:
  static constexpr std::size_t height = block_rows<T>;
  std::size_t seam_;     ///< where the short block starts
  std::size_t missing_;  ///< the rows that it lacks
};

/// The rows of a block from `row` on, as a small dense matrix, so that the irregular rows at the
/// end of a line take one vector operation a column.
template <std::floating_point T>
struct RowBlock {
  std::size_t row;
  std::span<const std::size_t> columns;
  const T* weights;  ///< block_rows for each column
  /// The column of each row's pivot, and a factor for it: 1, or 0 if the row takes no differences.
  std::array<std::size_t, block_rows<T>> pivots{};
  std::array<T, block_rows<T>> pivot_factors{};
  bool own_pivots = false;  ///< whether each row's pivot is the column of its own number
};

/// A matrix that acts along lines: a band of whole blocks, and the other blocks one by one.
template <std::floating_point T>
struct LineMatrix {
  std::size_t rows;
  IndexRange band = {};
  /// From a row of the band to each of its columns. Any pivot comes first.
  std::span<const std::ptrdiff_t> offsets = {};
  bool differences = false;
  /// Weight t of the band's row r is weights[t * diagonal_length + r], or weights[t] if that length
  /// is 0 because all rows are alike.
  const T* weights = nullptr;
  std::size_t diagonal_length = 0;
  std::span<const RowBlock<T>> head = {};
  std::span<const RowBlock<T>> tail = {};

  /// For a row outside the band.
  [[nodiscard]] const RowBlock<T>& block_of(std::size_t row) const {
    const BlockLattice<T> lattice(rows);
    const std::size_t index = lattice.index(row);
    return row < band.first ? head[index] : tail[index - lattice.index(band.last)];
  }
};

}  // namespace fdw::detail
