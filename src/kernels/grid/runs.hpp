// The general kernels of a grid operator: any stencils, on runs of consecutive points. A weight of
// zero takes no part in a sum, so a NaN reaches just the points that the matrix says it does.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "kernels/grid/lines.hpp"
#include "kernels/grid/lookahead.hpp"
#include "kernels/grid/window.hpp"

namespace fdw::detail {

/// At point i of line l, the sum over t of
/// weights[l * weights_step + t] * taps[t][shift + l * line + i].
template <std::floating_point T>
struct TapSum {
  const T** taps = nullptr;
  const T* weights = nullptr;
  std::size_t count = 0;
  std::size_t weights_step = 0;
  std::size_t shift = 0;
  std::size_t line = 0;
  bool differences = false;  ///< from the first tap, whose own weight then drops out
};

/// At point i of line l, data[l * line + i], or without the i if it is `level` along the line.
template <std::floating_point T>
struct RunCoefficient {
  const T* data = nullptr;
  std::size_t line = 0;
  bool level = false;
};

/// Sums that are added, and then multiplied by all the coefficients.
template <std::floating_point T>
struct TapGroup {
  std::span<const TapSum<T>> sums;
  std::span<const RunCoefficient<T>> coefficients;
};

/// The kernel's own list of what to do on one line. A group's first step says how many taps follow,
/// and has the data of its coefficient, if it has just one and that varies along the line.
template <std::floating_point T>
struct TapStep {
  const T* data;
  T weight;
  const T* pivot;  ///< null if the tap takes no differences
  std::size_t taps;
  const TapGroup<T>* group;
};

/// Sets `length` points on each of `lines` lines to the total of the groups. A tap may be the
/// result's own point, but no other of its points.
template <std::floating_point T>
struct TapRun {
  T* result = nullptr;
  std::size_t line = 0;
  std::size_t length = 0;
  std::size_t lines = 1;
  std::span<const TapGroup<T>> groups;
  TapStep<T>* steps = nullptr;  ///< room for a step for each tap and each group
  FetchShare share = {};
  bool stream = false;  ///< whether to write past the caches; hwy::FlushStream() must follow
};

void sum_taps(const TapRun<double>& run);
void sum_taps(const TapRun<float>& run);

/// Some rows of a matrix, times each of `lines` lines.
template <std::floating_point T>
struct LineProduct {
  T* result;  ///< at the first of the rows, with block_rows to spare on each side of them
  std::size_t result_line;
  const LineMatrix<T>& matrix;
  IndexRange rows;
  const T* values;
  std::size_t line;
  AxisWindow window;  ///< the columns that each line of the values holds
  std::size_t lines;
  const T** taps;     ///< room for a pointer for each of the band's offsets
  TapStep<T>* steps;  ///< likewise
  FetchShare share;
};

void multiply_lines(const LineProduct<double>& product);
void multiply_lines(const LineProduct<float>& product);

}  // namespace fdw::detail
