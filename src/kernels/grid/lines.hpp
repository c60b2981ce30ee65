// What the grid kernels work on. A line runs along the first axis, and so is contiguous.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>

namespace fdw::detail {

/// One term of a stencil: a weight, and how far from the point its value lies.
template <std::floating_point T>
struct Tap {
  std::ptrdiff_t offset;
  T weight;
};

template <std::floating_point T>
inline constexpr std::size_t block_rows = 32 / sizeof(T);

/// block_rows rows from `row` on, as a small dense matrix, so that the irregular rows at the end of
/// a line take one vector operation a column.
template <std::floating_point T>
struct RowBlock {
  std::size_t row;
  std::span<const std::size_t> columns;
  const T* weights;  ///< block_rows for each column
};

/// A matrix that acts along lines: a band, with blocks before and after it.
template <std::floating_point T>
struct LineMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t band_begin = 0;
  std::size_t band_end = 0;
  std::span<const Tap<T>> taps;
  /// Null if the band's rows all have the taps' weights. Otherwise its diagonals, one a tap.
  const T* diagonals = nullptr;
  std::span<const RowBlock<T>> head;
  std::span<const RowBlock<T>> tail;
};

/// How a sum is stored: result = coefficient * sum + shift * values + keep * result.
/// The arrays start at the first point in hand.
template <std::floating_point T>
struct Destination {
  T* result = nullptr;
  const T* coefficient = nullptr;  ///< null for 1
  const T* values = nullptr;       ///< not read if the shift is 0
  T shift = 0;
  T keep = 0;  ///< if 0, the result is not read
};

}  // namespace fdw::detail
