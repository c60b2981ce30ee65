// The series arithmetic of the common scalars runs in the library, not in the caller's code. There
// every operation rounds as written, as the error bounds assume, whatever the caller's compiler
// flags, rounding mode and treatment of subnormals.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <concepts>
#include <fdweights/numbers/complex_mpfr.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <span>
#include <vector>

namespace fdw {

struct DeflationOptions;
template <Scalar T>
struct Remainder;

namespace detail {

template <class T, class... Types>
concept AmongTypes = (std::same_as<T, Types> || ...);

template <class T>
concept CompiledScalar =
    AmongTypes<T, float, double, long double, std::complex<float>, std::complex<double>,
               std::complex<long double>, Mpfr, ComplexMpfr>;

/// Each member is the generic function of the like name.
template <CompiledScalar T>
struct FDW_API Compiled {
  static void multiply(std::span<T> product, Values<T> left, Values<T> right);
  static void divide(std::span<T> quotient, Values<T> numerator, Values<T> denominator);
  static Remainder<T> deflate(std::span<T> quotient, Values<T> polynomial, const T& root,
                              const DeflationOptions& options);
  static std::span<const T> checked_coefficients(Values<T> values);
  static std::vector<ComplexMpfr> to_reference(Values<T> values, Precision precision);
};

}  // namespace detail
}  // namespace fdw
