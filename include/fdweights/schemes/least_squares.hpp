// Weights that differentiate the polynomial of a given degree that fits the samples best, in the
// sense of least squares. On evenly spaced nodes they are the filters of Savitzky and Golay.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <span>
#include <vector>

namespace fdw {

/// The highest degree of a least-squares fit.
inline constexpr int max_fit_degree = 1'000;
/// The most that nodes * (degree + 1) may be in one least-squares stencil.
inline constexpr std::size_t max_fit_terms = 2'000'000;

/// The options of least_squares_weights and least_squares_error.
template <SchemeScalar T = double>
struct LeastSquaresOptions {
  T at = T(0);  ///< where the derivative is wanted, on or off the nodes
};

namespace detail {

FDW_API std::vector<double> fitted_stencil(std::span<const double> nodes, int order, int degree,
                                           double at);
FDW_API std::vector<Mpfr> fitted_stencil(std::span<const Mpfr> nodes, int order, int degree,
                                         const Mpfr& at);
FDW_API std::vector<Rational> fitted_stencil(std::span<const Rational> nodes, int order, int degree,
                                             const Rational& at);

FDW_API LeadingError<double> fitted_error(std::span<const double> nodes, int order, int degree,
                                          double at);
FDW_API LeadingError<Mpfr> fitted_error(std::span<const Mpfr> nodes, int order, int degree,
                                        const Mpfr& at);
FDW_API LeadingError<Rational> fitted_error(std::span<const Rational> nodes, int order, int degree,
                                            const Rational& at);

}  // namespace detail

/// Of all weights that are exact for polynomials of this degree, those with the least sum of
/// squares. The degree runs from the order to one less than the number of nodes. Order 0 smooths.
template <SchemeScalar T>
std::vector<T> least_squares_weights(const std::vector<T>& nodes, int order, int degree,
                                     const LeastSquaresOptions<T>& options = {}) {
  return detail::fitted_stencil(std::span<const T>(nodes), order, degree, options.at);
}

/// What leading_error says of a plain stencil, for those weights.
template <SchemeScalar T>
LeadingError<T> least_squares_error(const std::vector<T>& nodes, int order, int degree,
                                    const LeastSquaresOptions<T>& options = {}) {
  return detail::fitted_error(std::span<const T>(nodes), order, degree, options.at);
}

}  // namespace fdw
