// Real or complex entries of a matrix, and sums of them that keep twice the precision.
#pragma once

#include <array>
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

/// The largest of size(0) to size(count - 1), which is infinite if any is not finite.
template <std::invocable<std::size_t> Size>
double largest_of(std::size_t count, const Size& size) {
  // Several running values keep the vector units busy, and 0 * size carries a NaN through.
  constexpr std::size_t lanes = 8;
  std::array<double, lanes> largest{};
  std::array<double, lanes> faults{};
  const auto take = [&](std::size_t lane, double value) {
    faults[lane] += 0 * value;
    largest[lane] = largest[lane] > value ? largest[lane] : value;
  };
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
#pragma omp simd
    for (std::size_t lane = 0; lane < lanes; ++lane) take(lane, size(i + lane));
  }
  for (; i < count; ++i) take(0, size(i));
  for (std::size_t lane = 1; lane < lanes && count >= lanes; ++lane) {
    take(0, largest[lane] + faults[lane]);
  }
  return faults[0] == 0 ? largest[0] : HUGE_VAL;
}

/// The largest modulus, which is infinite if any entry is not finite.
template <MatrixEntry T>
double largest_entry(std::span<const T> x) {
  return largest_of(x.size(), [x](std::size_t i) { return std::abs(x[i]); });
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
