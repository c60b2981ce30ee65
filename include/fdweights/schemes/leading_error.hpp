// The true order of accuracy of a plain, Hermite or compact stencil, and its leading error term:
//
//   approximation - f^(order)(at)  ~  error_constant * f^(order + accuracy)(at).
//
// For a compact scheme this is the truncation error: its right-hand side minus its left.
#pragma once

#include <fdweights/export.h>

#include <fdweights/schemes/scheme.hpp>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// A stencil's error is about error_constant times the derivative of order `order + accuracy`.
template <SchemeScalar T = double>
struct LeadingError {
  /// Empty if the stencil makes no error on any function, as with interpolation at a node.
  std::optional<int> accuracy = std::nullopt;
  /// Holds the spacing to the power `accuracy`, so on wide stencils a double may be 0 or infinite.
  T error_constant = T(0);
  /// The same number, with an exponent that does not run out.
  Mpfr wide_error_constant = 0;
};

namespace detail {

FDW_API LeadingError<double> first_error_term(std::span<const double> nodes, int order,
                                              const SchemeOptions<double>& options);
FDW_API LeadingError<Mpfr> first_error_term(std::span<const Mpfr> nodes, int order,
                                            const SchemeOptions<Mpfr>& options);
FDW_API LeadingError<Rational> first_error_term(std::span<const Rational> nodes, int order,
                                                const SchemeOptions<Rational>& options);

}  // namespace detail

/// The true order of accuracy of a plain, Hermite or compact stencil, and its leading error term. A
/// term that only the rounding of the points keeps from vanishing is taken to vanish, so the
/// doubles 0.1, 0.2, 0.3 count as evenly spaced. Needs no weights, and costs O(n * order).
template <SchemeScalar T>
LeadingError<T> leading_error(const std::vector<T>& nodes, int order,
                              const SchemeOptions<T>& options = {}) {
  return detail::first_error_term(std::span<const T>(nodes), order, options);
}

}  // namespace fdw
