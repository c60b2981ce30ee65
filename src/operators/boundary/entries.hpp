// Real or complex entries of a matrix, and sums of them that keep twice the precision.
#pragma once

#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/csr.hpp>
#include <span>

#include "numbers/double_word.hpp"

namespace fdw::detail {

using ComplexEntry = std::complex<double>;

template <class T>
concept MatrixEntry = Scalar<T> && (std::same_as<T, double> || std::same_as<T, ComplexEntry>);

template <MatrixEntry T>
using EntryRows = Csr<std::size_t, T>;

inline constexpr double entry_roundoff = 0x1p-53;

/// The caller has made sure that a real T loses nothing.
template <MatrixEntry T>
T entry_as(const ComplexEntry& value) {
  if constexpr (std::same_as<T, double>) {
    return value.real();
  } else {
    return value;
  }
}

template <MatrixEntry T>
T conjugate_entry(const T& value) {
  return entry_as<T>(std::conj(value));
}

/// The largest modulus, which is infinite if any entry is not finite.
template <MatrixEntry T>
double largest_entry(std::span<const T> x) {
  double largest = 0;
  double finite = 0;
#pragma omp simd reduction(max : largest) reduction(+ : finite)
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double size = std::abs(x[i]);
    finite += 0 * size;
    largest = size > largest ? size : largest;
  }
  return finite == 0 ? largest : HUGE_VAL;
}

/// Ogita, Rump and Oishi, "Accurate sum and dot product": as if in twice the precision.
template <MatrixEntry T>
class AccurateDot {
 public:
  void add(const T& a, const T& b) {
    if constexpr (std::same_as<T, double>) {
      add_to(real_, a, b);
    } else {
      add_to(real_, a.real(), b.real());
      add_to(real_, -a.imag(), b.imag());
      add_to(imaginary_, a.real(), b.imag());
      add_to(imaginary_, a.imag(), b.real());
    }
  }

  [[nodiscard]] T value() const {
    return entry_as<T>({real_.high + real_.low, imaginary_.high + imaginary_.low});
  }

 private:
  static void add_to(DoubleWord& sum, double a, double b) {
    const double product = a * b;
    const DoubleWord leading(sum.high, product);
    sum.high = leading.high;
    sum.low += leading.low + std::fma(a, b, -product);
  }

  DoubleWord real_;
  DoubleWord imaginary_;
};

template <MatrixEntry T>
struct RowTotals {
  explicit RowTotals(std::span<const T> row) : entries(row.size()) {
    AccurateDot<T> total;
    for (const T& value : row) {
      total.add(value, 1);
      size += std::abs(value);
    }
    sum = total.value();
  }

  /// Whether the errors of computed weights could be all that the sum is.
  [[nodiscard]] bool cancels() const {
    return std::abs(sum) <= (16 + 4 * static_cast<double>(entries)) * entry_roundoff * size;
  }

  std::size_t entries;
  T sum = 0;
  double size = 0;  ///< the sum of the magnitudes
};

template <MatrixEntry T>
std::span<const T> row_entries(const EntryRows<T>& a, std::size_t i) {
  return std::span(a.values).subspan(a.starts[i], a.starts[i + 1] - a.starts[i]);
}

/// Appends row i of `from` to `to`.
template <MatrixEntry T, MatrixEntry From>
void copy_sparse_row(EntryRows<T>& to, const EntryRows<From>& from, std::size_t i) {
  for (std::size_t k = from.starts[i]; k < from.starts[i + 1]; ++k) {
    to.add(from.columns[k], entry_as<T>(from.values[k]));
  }
  to.end_row();
}

}  // namespace fdw::detail
