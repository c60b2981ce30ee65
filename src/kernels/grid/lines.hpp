// What the grid kernels work on. A line runs along the first axis, and so is contiguous.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>

namespace fdw::detail {

/// In single precision a row whose weights sum to zero is applied to differences from one of its
/// values, the pivot. Rounded weights no longer sum to zero, but constant data still give exactly
/// 0.
template <std::floating_point T>
inline constexpr bool takes_differences = std::same_as<T, float>;

template <std::floating_point T>
static constexpr std::size_t block_rows = 32 / sizeof(T);

/// block_rows rows from `row` on, as a small dense matrix, so that the irregular rows at the end of
/// a line take one vector operation a column.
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

/// A matrix that acts along lines: a band, with blocks before and after it.
template <std::floating_point T>
struct LineMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t band_begin = 0;
  std::size_t band_end = 0;
  /// From a row of the band to each of its columns. Any pivot comes first.
  std::span<const std::ptrdiff_t> offsets;
  bool differences = false;
  /// Weight t of the band's row r is weights[t * diagonal_length + r], or weights[t] if that length
  /// is 0 because all rows are alike.
  const T* weights = nullptr;
  std::size_t diagonal_length = 0;
  bool has_zeros = false;  ///< among those weights
  std::span<const RowBlock<T>> head;
  std::span<const RowBlock<T>> tail;
};

}  // namespace fdw::detail
