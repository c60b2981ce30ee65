// The product and the quotient of truncated power series, without checks, in any scalar.
//
// Each term found updates all the later ones. That subtracts from left to right, as the error bound
// of Navarrete and Viswanath assumes, and leaves no chain of dependent operations in the inner
// loop.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fdweights/detail/support/interruption.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <span>

namespace fdw::detail {

/// Zero, in the widest precision of `zero` and `values`, for types whose values carry their own.
template <Scalar T>
T widest_zero(std::span<const T> values, T zero = T(0)) {
  if constexpr (requires { zero.precision().bits(); }) {
    for (const T& value : values) {
      if (zero.precision() < value.precision()) zero = constant(0, value);
    }
  }
  return zero;
}

/// A type may overload this to save its temporaries.
template <Scalar T>
void subtract_product(T& sum, const T& a, const T& b) {
  sum = sum - a * b;
}

/// result = a * b, cut to the length of result.
template <Scalar T>
void multiply_unchecked(std::span<T> result, Values<T> a, Values<T> b) {
  const T zero = widest_zero(a, widest_zero(b));
  std::fill(result.begin(), result.end(), zero);
  for (std::size_t i = 0; i < std::min(a.size(), result.size()); ++i) {
    interruption_point();
    const T negated = zero - a[i];
    const std::size_t reach = std::min(b.size(), result.size() - i);
    for (std::size_t j = 0; j < reach; ++j) subtract_product(result[i + j], negated, b[j]);
  }
}

/// c = a / b, from c_k = (a_k - c_0 b_k - c_1 b_(k-1) - ... - c_(k-1) b_1) / b_0.
template <Scalar T>
void divide_unchecked(std::span<T> c, Values<T> a, Values<T> b) {
  const T zero = widest_zero(a, widest_zero(b));
  for (std::size_t k = 0; k < c.size(); ++k) c[k] = k < a.size() ? T(zero + a[k]) : zero;
  for (std::size_t k = 0; k < c.size(); ++k) {
    interruption_point();
    c[k] = c[k] / b[0];
    const std::size_t reach = std::min(b.size(), c.size() - k);
    for (std::size_t j = 1; j < reach; ++j) subtract_product(c[k + j], c[k], b[j]);
  }
}

/// inverse = 1 / series.
template <Scalar T>
void invert_unchecked(std::span<T> inverse, Values<T> series) {
  const T one = T(1);
  divide_unchecked(inverse, {&one, 1}, series);
}

}  // namespace fdw::detail
