// The reciprocal, the product and the quotient of power series, listed from the constant term up.
//
// Coefficients past the end of an input are zero, so n terms from a polynomial of degree d cost
// O(nd). The forms that fill a span find as many terms as it holds, and allocate nothing in
// hardware scalars. After an Error the contents of a result are unspecified.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <cstddef>
#include <fdweights/detail/series/compiled.hpp>
#include <fdweights/detail/series/recurrences.hpp>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/series/checks.hpp>
#include <span>
#include <vector>

namespace fdw {
namespace detail {

/// The unchecked recurrences in vector instructions, with the same bits. The quotient stops soon
/// after a coefficient overflows.
void multiply_doubles(std::span<double> result, Values<double> a, Values<double> b);
void divide_doubles(std::span<double> result, Values<double> a, Values<double> b);
/// The unchecked quotient, with one greatest common divisor a coefficient.
FDW_API void divide_fractions(std::span<Rational> c, Values<Rational> a, Values<Rational> b);

template <Scalar T>
std::span<const T> checked_operand(std::span<T> result, std::span<const T> values,
                                   std::string_view noun) {
  require_terms(result.size());
  require_apart<T>(result, values);
  return checked_coefficients(values, noun);
}

template <Scalar T>
std::vector<T> zero_series(std::size_t terms) {
  require_terms(terms);
  return std::vector<T>(terms, T(0));
}

template <Scalar T>
void generic_multiply(std::span<T> product, Values<T> left, Values<T> right) {
  left = checked_operand<T>(product, left, "left coefficient");
  right = checked_operand<T>(product, right, "right coefficient");
  if constexpr (std::same_as<T, double>) {
    multiply_doubles(product, left, right);
  } else {
    multiply_unchecked<T>(product, left, right);
  }
  require_no_overflow<T>(product);
}

template <Scalar T>
void generic_divide(std::span<T> quotient, Values<T> numerator, Values<T> denominator) {
  numerator = checked_operand<T>(quotient, numerator, "numerator coefficient");
  denominator = checked_operand<T>(quotient, denominator, "coefficient");
  if (denominator[0] == T(0)) {
    fail(ErrorCode::singular, "the constant term is 0, so the series has no inverse; ",
         "divide it by its lowest power of x first");
  }
  if constexpr (std::same_as<T, double>) {
    divide_doubles(quotient, numerator, denominator);
  } else if constexpr (std::same_as<T, Rational>) {
    divide_fractions(quotient, numerator, denominator);
  } else {
    divide_unchecked<T>(quotient, numerator, denominator);
  }
  require_no_overflow<T>(quotient);
}

}  // namespace detail

/// Fills `product` with the first coefficients of left * right. It must not overlap them. Throws
/// out_of_range if a coefficient overflows.
template <Scalar T, std::size_t Extent>
void multiply(std::span<T, Extent> product, Values<T> left, Values<T> right) {
  if constexpr (detail::CompiledScalar<T>) {
    detail::Compiled<T>::multiply(product, left, right);
  } else {
    detail::generic_multiply<T>(product, left, right);
  }
}

/// The same for numerator / denominator. Throws singular if the denominator's constant term is
/// zero.
template <Scalar T, std::size_t Extent>
void divide(std::span<T, Extent> quotient, Values<T> numerator, Values<T> denominator) {
  if constexpr (detail::CompiledScalar<T>) {
    detail::Compiled<T>::divide(quotient, numerator, denominator);
  } else {
    detail::generic_divide<T>(quotient, numerator, denominator);
  }
}

/// The same for 1 / series.
template <Scalar T, std::size_t Extent>
void invert(std::span<T, Extent> inverse, Values<T> series) {
  const T one = T(1);
  divide(inverse, {&one, 1}, series);
}

/// The first `terms` coefficients of left * right; at most max_terms.
template <Scalar T>
std::vector<T> multiply(const std::vector<T>& left, const std::vector<T>& right,
                        std::size_t terms) {
  std::vector<T> product = detail::zero_series<T>(terms);
  multiply(std::span(product), left, right);
  return product;
}

/// The first `terms` coefficients of numerator / denominator; at most max_terms.
template <Scalar T>
std::vector<T> divide(const std::vector<T>& numerator, const std::vector<T>& denominator,
                      std::size_t terms) {
  std::vector<T> quotient = detail::zero_series<T>(terms);
  divide(std::span(quotient), numerator, denominator);
  return quotient;
}

/// The first `terms` coefficients of 1 / series; at most max_terms.
template <Scalar T>
std::vector<T> invert(const std::vector<T>& series, std::size_t terms) {
  return divide({T(1)}, series, terms);
}

}  // namespace fdw
