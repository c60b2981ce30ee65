// What the generic algorithms ask of a number type.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/support/error.hpp>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace fdw {

/// A field: built from an int, with the four operations and equality.
template <class T>
concept Scalar = !std::integral<T> && std::copyable<T> && requires(T a, const T b) {
  T(1);
  T(-b);
  T(b + b);
  T(b - b);
  T(b * b);
  T(b / b);
  { b == b } -> std::convertible_to<bool>;
};

/// An ordered Scalar. Any other counts as complex, and needs `abs`, real() and imag().
template <class T>
concept Real = Scalar<T> && requires(const T a) {
  { a < a } -> std::convertible_to<bool>;
};

/// Read-only contiguous values: a std::vector, std::array, arma::Col or span. T is not deduced.
template <class T>
using Values = std::type_identity_t<std::span<const T>>;

namespace detail {

template <class T>
inline constexpr bool is_std_complex = false;
template <class T>
inline constexpr bool is_std_complex<std::complex<T>> = true;

/// float, double, long double, or a std::complex of one.
template <class T>
concept Hardware =
    std::floating_point<T> || (is_std_complex<T> && std::floating_point<typename T::value_type>);

/// `value` in the precision of `like`, for types whose precision is chosen at run time.
template <Scalar T>
T constant(int value, const T& like) {
  if constexpr (requires { like.precision().bits(); }) {
    return T(value, like.precision());
  } else {
    return T(value);
  }
}

/// An index or an order, as a factor.
template <Scalar T>
T integer(std::size_t k) {
  return T(static_cast<int>(k));
}

template <Scalar T>
T factorial(int n, const T& like) {
  T product = constant(1, like);
  for (int k = 2; k <= n; ++k) product = product * T(k);
  return product;
}

/// |x|, in an ordered type.
template <Scalar T>
auto magnitude(const T& x) {
  if constexpr (Real<T> && !std::floating_point<T>) {
    return x < T(0) ? T(-x) : x;
  } else {
    using std::abs;
    return abs(x);
  }
}

// Compiled, because a caller's -ffast-math would fold these to true.
FDW_API bool compiled_is_finite(double x) noexcept;
FDW_API bool compiled_is_finite(long double x) noexcept;
FDW_API bool compiled_all_finite(std::span<const double> values) noexcept;

template <Scalar T>
bool is_finite(const T& x) {
  if constexpr (std::floating_point<T>) {
    return compiled_is_finite(x);
  } else if constexpr (is_std_complex<T>) {
    return is_finite(x.real()) && is_finite(x.imag());
  } else {
    return T(x * T(0)) == T(0);
  }
}

/// A value as an error message shows it.
template <Scalar T>
std::string describe(const T& x) {
  if constexpr (is_std_complex<T>) {
    return "(" + describe(x.real()) + ", " + describe(x.imag()) + ")";
  } else if constexpr (requires { x.get_str(); }) {
    return x.get_str();
  } else if constexpr (requires { static_cast<double>(x); }) {
    return shortest_text(static_cast<double>(x));
  } else {
    return "the given value";
  }
}

/// Refuses NaN and infinity. `noun` names one value, as in "node".
template <Scalar T>
void require_finite(std::span<const T> values, std::string_view noun) {
  if constexpr (std::same_as<T, double>) {
    if (compiled_all_finite(values)) return;
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!is_finite(values[k])) {
      fail(ErrorCode::not_finite, "the ", noun, " at index ", k, " is ", describe(values[k]),
           "; every ", noun, " must be a finite number");
    }
  }
}

}  // namespace detail
}  // namespace fdw
