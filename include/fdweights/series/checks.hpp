// The limits on series and polynomials, and the checks that their functions share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <functional>
#include <span>
#include <string_view>

namespace fdw {

/// The most coefficients in a series or a polynomial.
inline constexpr std::size_t max_terms = 1'000'000;

namespace detail {

/// `task` ends the message, as in "a series".
inline void require_terms(std::size_t terms, std::size_t limit = max_terms,
                          std::string_view task = "a series") {
  if (terms == 0 || terms > limit) {
    fail(terms == 0 ? ErrorCode::invalid_argument : ErrorCode::limit_exceeded, terms,
         " terms were asked for; choose from 1 to ", limit, " for ", task);
  }
}

/// Checks the coefficients, and returns them without the zeros at the end. `noun` names one.
template <Scalar T>
std::span<const T> checked_coefficients(std::span<const T> values,
                                        std::string_view noun = "coefficient") {
  if (values.empty()) {
    fail(ErrorCode::invalid_argument, "there are no ", noun, "s; give at least the constant term");
  }
  if (values.size() > max_terms) {
    fail(ErrorCode::limit_exceeded, "there are ", values.size(), " ", noun, "s; give at most ",
         max_terms);
  }
  require_finite(values, noun);
  while (values.size() > 1 && values.back() == T(0)) values = values.first(values.size() - 1);
  return values;
}

/// Takes what checked_coefficients returns.
template <Scalar T>
void require_not_constant(std::span<const T> polynomial) {
  if (polynomial.size() < 2) {
    fail(ErrorCode::invalid_argument, "the polynomial is the constant ", describe(polynomial[0]),
         "; give one of degree 1 or more, from the constant term up");
  }
}

template <Scalar T>
void require_apart(std::span<const T> result, std::span<const T> input) {
  const std::less<const T*> before;
  if (before(result.data(), input.data() + input.size()) &&
      before(input.data(), result.data() + result.size())) {
    fail(ErrorCode::invalid_argument, "the result overlaps an input; give it storage of its own");
  }
}

template <Scalar T>
void require_no_overflow(const T& coefficient, std::size_t power, std::string_view remedy) {
  if (!is_finite(coefficient)) {
    fail(ErrorCode::out_of_range, "the coefficient of x^", power, " overflows; ", remedy);
  }
}

/// Names the lowest power that overflowed: the later ones follow from it.
template <Scalar T>
void require_no_overflow(std::span<const T> result) {
  for (std::size_t k = 0; k < result.size(); ++k) {
    require_no_overflow(result[k], k,
                        k == 0 ? "scale the series" : "ask for fewer terms, or rescale x");
  }
}

}  // namespace detail
}  // namespace fdw
