// Rigorous bounds on the rounding errors of inversion and deflation, beside the errors themselves.
// From Navarrete and Viswanath, "Accuracy and stability of inversion of power series", with the
// corrections in docs/paper.md.
//
// Entry k belongs to the coefficient of x^k. Errors are absolute, and measured from the exact
// result for the input as stored. Bounds are rounded upward, and hold through underflow. Each
// is checked against the error: if a scalar type does not round as it claims to, the call throws.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/series/deflation.hpp>
#include <fdweights/series/inversion.hpp>
#include <fdweights/series/reference.hpp>
#include <vector>

namespace fdw {

/// The most coefficients that get bounds, which cost O(n^2) operations in multiple precision.
inline constexpr std::size_t max_bounded_terms = 10'000;

/// The rounding errors of invert, and Navarrete and Viswanath's bounds on them. Entry k belongs to
/// the coefficient of x^k. Errors are absolute, and bounds are rounded upward.
struct InversionBounds {
  std::vector<Mpfr> magnitude;  ///< of the exact coefficient: divide by it for relative figures
  std::vector<Mpfr> error;      ///< of invert()
  std::vector<Mpfr> rounding;   ///< Theorem 3.1
  std::vector<Mpfr> condition;  ///< section 3.2: what one rounding of each input can do
  std::vector<Mpfr> normwise;   ///< section 3.1; infinite where it says nothing
  std::vector<Mpfr> quadratic;  ///< section 2.2; empty if the degree is more than 2
};

/// The same for deflate. Entry k belongs to the quotient's coefficient of x^k.
struct DeflationBounds {
  std::vector<Mpfr> magnitude;  ///< of the exact coefficient
  std::vector<Mpfr> error;      ///< of deflate()
  std::vector<Mpfr> rounding;   ///< Theorem 2.1 or 2.2, by each coefficient's direction
};

/// The least double that is not below `bound`.
inline double to_double_upward(const Mpfr& bound) { return bound.rounded(MPFR_RNDU); }

namespace detail {

FDW_API InversionBounds bound_inversion(const Reference& series, const Reference& computed,
                                        const RoundingModel& model);
FDW_API DeflationBounds bound_deflation(const Reference& polynomial, const ComplexMpfr& root,
                                        std::size_t split, const Reference& computed,
                                        const RoundingModel& model);

}  // namespace detail

/// The errors of invert(series, terms) and their bounds, for at most max_bounded_terms terms.
template <Coefficients Series, Scalar T = typename Series::value_type>
InversionBounds inversion_bounds(const Series& series, std::size_t terms,
                                 const ReferenceOptions& options = {}) {
  using namespace detail;
  require_terms(terms, max_bounded_terms, "error bounds");
  std::vector<T> inverse(terms, T(0));
  invert(std::span(inverse), series);
  const RoundingModel model = rounding_model<T>(inverse);
  const Precision precision = working_precision(model, options);
  const Values<T> b = analysed_coefficients<T>(series);
  // Three coefficients past the last term are enough to tell whether this is a quadratic.
  return bound_inversion(to_reference(b.first(std::min(b.size(), terms + 3)), precision),
                         to_reference<T>(inverse, precision), model);
}

/// The errors of deflate(polynomial, root, deflation) and their bounds, for a quotient of at most
/// max_bounded_terms terms.
template <Coefficients Polynomial, Scalar T = typename Polynomial::value_type>
DeflationBounds deflation_bounds(const Polynomial& polynomial, const std::type_identity_t<T>& root,
                                 const DeflationOptions& deflation = {},
                                 const ReferenceOptions& options = {}) {
  using namespace detail;
  const Values<T> b = polynomial;
  const Deflation<T> found = deflate(std::vector<T>(b.begin(), b.end()), root, deflation);
  require_terms(found.quotient.size(), max_bounded_terms, "error bounds");
  const RoundingModel model = rounding_model<T>(found.quotient);
  const Precision precision = working_precision(model, options);
  return bound_deflation(to_reference(b, precision), to_reference<T>({&root, 1}, precision)[0],
                         found.remainder.power, to_reference<T>(found.quotient, precision), model);
}

}  // namespace fdw
