// The roots of a polynomial p, its pseudozeros, and what they say about the series of 1 / p
// (Navarrete and Viswanath, section 2.3). |p| is p with each coefficient's absolute value.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <cstddef>
#include <fdweights/series/checks.hpp>
#include <fdweights/series/reference.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

namespace fdw {

/// The highest degree whose roots and pseudozeros are found.
inline constexpr std::size_t max_root_degree = 500;
/// The most points in a grid of pseudozero levels.
inline constexpr std::size_t max_level_points = 1'000'000;

/// A simple root a of a polynomial p. |p| is p with each coefficient replaced by its modulus.
struct Root {
  ComplexMpfr value;    ///< a itself
  Mpfr condition;       ///< |p|(|a|) / |p'(a)|: how far a moves, per relative change in p
  ComplexMpfr residue;  ///< of 1 / p, which is 1 / p'(a)
};

namespace detail {

inline void require_root_degree(std::size_t degree) {
  if (degree == 0 || degree > max_root_degree) {
    fail(degree == 0 ? ErrorCode::invalid_argument : ErrorCode::limit_exceeded,
         "the polynomial has ", degree, " roots; give one with 1 to ", max_root_degree);
  }
}

template <Scalar T>
Reference reference_polynomial(std::span<const T> polynomial, const ReferenceOptions& options) {
  polynomial = analysed_coefficients(polynomial);
  require_not_constant(polynomial);
  require_root_degree(polynomial.size() - 1);
  return to_reference(polynomial, options);
}

FDW_API std::vector<Root> find_simple_roots(const Reference& polynomial);
FDW_API std::vector<Root> describe_roots(const Reference& values);
FDW_API Matrix<double> level_grid(const Reference& polynomial, Values<double> x, Values<double> y);
FDW_API Reference first_order_change(std::span<const Root> roots, const Reference& shifts,
                                     std::size_t terms);

}  // namespace detail

/// All the roots, by real part and then imaginary part, each right to at least 19 digits. Refuses a
/// repeated root.
template <Coefficients Polynomial, Scalar T = typename Polynomial::value_type>
std::vector<Root> simple_roots(const Polynomial& polynomial, const ReferenceOptions& options = {}) {
  return detail::find_simple_roots(detail::reference_polynomial<T>(polynomial, options));
}

/// The same for the monic polynomial with exactly these roots, in the order given.
template <Coefficients Roots, Scalar T = typename Roots::value_type>
std::vector<Root> given_roots(const Roots& values, const ReferenceOptions& options = {}) {
  detail::require_root_degree(Values<T>(values).size());
  detail::require_finite<T>(values, "root");
  return detail::describe_roots(detail::to_reference<T>(values, options));
}

/// Entry (i, j) is |p(z)| / |p|(|z|) at z = x[i] + y[j] i, to five digits or more: the least
/// relative change in the coefficients that makes z a root. Roots may repeat.
template <Coefficients Polynomial, Scalar T = typename Polynomial::value_type>
Matrix<double> pseudozero_levels(const Polynomial& polynomial, Values<double> x, Values<double> y,
                                 const ReferenceOptions& options = {}) {
  return detail::level_grid(detail::reference_polynomial<T>(polynomial, options), x, y);
}

/// The series of 1 / p less that of 1 / r, to first order, where r is p with root j moved by
/// shifts[j].
template <Coefficients Shifts, Scalar T = typename Shifts::value_type>
std::vector<ComplexMpfr> first_order_error(std::span<const Root> roots, const Shifts& shifts,
                                           std::size_t terms) {
  detail::require_finite<T>(shifts, "shift");
  return detail::first_order_change(roots, detail::to_reference<T>(shifts, ReferenceOptions{}),
                                    terms);
}

/// Bounds that series as epsilon tends to 0, if no root moves more than epsilon times its
/// condition.
FDW_API std::vector<Mpfr> asymptotic_bound(std::span<const Root> roots, double epsilon,
                                           std::size_t terms);

}  // namespace fdw
