// The integrals of an interpolant's cardinal functions: what the routes to them share.
#pragma once

#include <cstddef>
#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/weighted_matrix.hpp>
#include <span>
#include <vector>

namespace fdw::detail::schemes {

/// A request that has been checked. Doubles are here as they are, in 53 bits.
struct Integrals {
  std::vector<Mpfr> nodes;
  std::vector<std::size_t> ascending;
  Mpfr from;
  std::vector<Mpfr> limits;  ///< one for each row
  Interpolant interpolant;
  Mpfr scale;
  Precision target;
};

/// For polynomials, alone or times Hermite's or Laguerre's weight.
void integrate_polynomials(MatrixView<double> result, const Integrals& integrals);
void integrate_polynomials(MatrixView<Mpfr> result, const Integrals& integrals);
void integrate_polynomials(MatrixView<Rational> result, std::span<const Rational> nodes,
                           const Rational& from, std::span<const Rational> limits);

/// For trigonometric and sinc interpolants.
template <WeightedScalar T>
void integrate_waves(MatrixView<T> result, const Integrals& integrals);

/// The degree of a polynomial that matches g on [-1, 1] to `bits`, relative to its least value
/// there, if |log |g(t) / g(0)|| is at most slope |t| + curvature |t|^2 for real t, and
/// log |g(t) / g(0)| at most slope |t| + curvature |t|^2 / 2 for complex t.
double degree_to_match(double slope, double curvature, long bits);

/// Refuses sums of so many terms, each of this precision, that they would take many minutes.
void require_affordable_integrals(double terms, Precision precision);

/// Rounds a row of integrals. Refuses it if it overflows, or if its largest entry underflows.
void store_integrals(MatrixView<double> row, std::span<const Mpfr> values, Precision target);
void store_integrals(MatrixView<Mpfr> row, std::span<const Mpfr> values, Precision target);
void require_integrals_in_range(double largest);

}  // namespace fdw::detail::schemes
