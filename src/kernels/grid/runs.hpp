// The general kernels of a grid operator: any stencil, on a run of consecutive points.
#pragma once

#include <complex>
#include <concepts>
#include <cstddef>
#include <span>

#include "kernels/grid/lines.hpp"

namespace fdw::detail {

/// sum[i] = scale * (partial_weight * partial[i] + sum of weight * values[origin + i + offset]).
/// The result may be `partial` itself.
template <std::floating_point T>
struct TapRun {
  Destination<T> to;
  std::size_t length = 0;
  const T* values = nullptr;
  std::ptrdiff_t origin = 0;
  std::span<const Tap<T>> taps;
  const T* partial = nullptr;  ///< null for 0
  T partial_weight = 1;
  T scale = 1;
  /// Whether to prefetch the destination, and the values that lie `lead` from the point.
  bool prefetch = false;
  std::ptrdiff_t lead = 0;
};

void sum_taps(const TapRun<double>& run);
void sum_taps(const TapRun<float>& run);

/// Rows `first` to `last` of a matrix, times each of `count` lines. Several lines must be whole.
template <std::floating_point T>
struct LineProduct {
  T* result;  ///< with block_rows to spare on each side
  const LineMatrix<T>& matrix;
  const T* values;
  std::size_t first;
  std::size_t last;
  std::size_t count;
};

void multiply_lines(const LineProduct<double>& product);
void multiply_lines(const LineProduct<float>& product);

/// result = factor * (real + i imaginary) * sums + keep * result, on `length` complex numbers.
template <std::floating_point T>
struct ComplexRun {
  T* result;
  const T* sums;
  std::size_t length;
  const T* real;       ///< null for 1
  const T* imaginary;  ///< null for 0
  std::complex<T> factor;
  std::complex<T> keep;  ///< if 0, the result is not read
};

void store_complex(const ComplexRun<double>& run);
void store_complex(const ComplexRun<float>& run);

}  // namespace fdw::detail
