// How the analyses take their input: any scalar is copied exactly into multiple precision, with a
// note of how it rounds. All the work is then done once, in compiled code.
#pragma once

#include <fdweights/export.h>

#include <cmath>
#include <concepts>
#include <fdweights/detail/series/compiled.hpp>
#include <fdweights/detail/series/recurrences.hpp>
#include <fdweights/numbers/complex_mpfr.hpp>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/series/checks.hpp>
#include <limits>
#include <span>
#include <vector>

namespace fdw {

/// Contiguous scalars: a std::vector, std::array, std::span or Armadillo vector.
template <class Range>
concept Coefficients = Scalar<typename Range::value_type> &&
                       std::convertible_to<const Range&, Values<typename Range::value_type>>;

/// How exactly the reference values behind bounds and roots are computed.
struct ReferenceOptions {
  /// The working precision, in decimal digits. It is never less than twice the scalar's bits and 64
  /// more.
  long digits = 100;
};

namespace detail {

/// How a scalar type rounds.
struct RoundingModel {
  long bits = 0;          ///< of the significand; 0 for exact arithmetic
  long min_exponent = 0;  ///< as in std::numeric_limits; 0 if nothing underflows
  bool complex = false;
  bool flushes = false;  ///< whether underflow may give zero at once, with no subnormals
};

FDW_API Precision working_precision(const RoundingModel& model, const ReferenceOptions& options);

template <Scalar T>
RoundingModel rounding_model(std::span<const T> values) {
  if constexpr (requires { values[0].precision().bits(); }) {
    return {widest_zero(values).precision().bits(), 0, !Real<T>};
  } else if constexpr (std::same_as<T, Rational>) {
    return {};
  } else if constexpr (Real<T>) {
    using Limits = std::numeric_limits<T>;
    static_assert(Limits::radix == 2, "the analyses need binary floating point or fdw::Rational");
    return {Limits::digits, Limits::min_exponent, false, !Hardware<T>};
  } else {
    RoundingModel model = rounding_model<std::decay_t<decltype(values[0].real())>>({});
    model.complex = true;
    return model;
  }
}

/// Exact, except for a Rational.
template <Real T>
Mpfr widened(const T& value, Precision precision) {
  if constexpr (std::same_as<T, Mpfr> || std::same_as<T, Rational> || std::same_as<T, double>) {
    return Mpfr(value, precision);
  } else {
    // The significand comes off one double at a time.
    using std::frexp;
    Mpfr sum(0, precision);
    long scale = 0;
    for (T rest = value; rest != T(0);) {
      int exponent = 0;
      rest = frexp(rest, &exponent);
      scale += exponent;
      const auto piece = static_cast<double>(rest);
      sum += ldexp(Mpfr(piece, precision), scale);
      rest = rest - T(piece);
    }
    return sum;
  }
}

using Reference = std::vector<ComplexMpfr>;

template <Scalar T>
Reference generic_to_reference(std::span<const T> values, Precision precision) {
  Reference result;
  result.reserve(values.size());
  for (const T& value : values) {
    if constexpr (Real<T>) {
      result.emplace_back(widened(value, precision));
    } else {
      result.emplace_back(widened(value.real(), precision), widened(value.imag(), precision));
    }
  }
  return result;
}

template <Scalar T>
Reference to_reference(std::span<const T> values, Precision precision) {
  if constexpr (CompiledScalar<T>) {
    return Compiled<T>::to_reference(values, precision);
  } else {
    return generic_to_reference<T>(values, precision);
  }
}

/// checked_coefficients, sure to take no subnormal for a zero.
template <Scalar T>
std::span<const T> analysed_coefficients(std::span<const T> values) {
  if constexpr (CompiledScalar<T>) {
    return Compiled<T>::checked_coefficients(values);
  } else {
    return checked_coefficients(values);
  }
}

template <Scalar T>
Reference to_reference(std::span<const T> values, const ReferenceOptions& options) {
  return to_reference(values, working_precision(rounding_model(values), options));
}

}  // namespace detail
}  // namespace fdw
