// A plain, Hermite or compact stencil that has been checked, and how its formulas are evaluated:
// exactly in fractions, and otherwise in as much precision as they need. Doubles go through Mpfr.
#pragma once

#include <cstddef>
#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/schemes/scheme.hpp>
#include <fdweights/support/matrix.hpp>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "schemes/settle.hpp"

namespace fdw::detail::schemes {

template <SchemeScalar T>
struct Scheme {
  std::vector<T> nodes;
  std::vector<std::size_t> ascending;  ///< the nodes' indices, from the lowest to the highest
  std::vector<std::size_t> multiplicities;
  std::vector<T> points;  ///< the implicit points, and last the evaluation point
  std::size_t order = 0;

  [[nodiscard]] std::size_t implicit_count() const { return points.size() - 1; }
};

Scheme<Mpfr> checked_scheme(std::span<const double> nodes, int order,
                            const SchemeOptions<double>& options);
template <SchemeScalar T>
Scheme<T> checked_scheme(std::span<const T> nodes, int order, const SchemeOptions<T>& options);

/// Refuses more than max_scheme_data values and derivatives.
void require_data_count(std::size_t count);

/// Refuses the scale of a weight function unless it is positive and finite.
template <SchemeScalar T>
void require_scale(const T& scale) {
  if (!is_finite(scale) || !(scale > 0)) {
    fail(is_finite(scale) ? ErrorCode::invalid_argument : ErrorCode::not_finite, "the scale is ",
         describe(scale), "; it must be a positive, finite number");
  }
}

template <SchemeScalar T, class Result>
using Formula = std::function<Result(const Scheme<T>&)>;

std::vector<Mpfr> evaluate(const Scheme<Mpfr>& scheme,
                           const Formula<Mpfr, std::vector<Mpfr>>& formula);
std::vector<Rational> evaluate(const Scheme<Rational>& scheme,
                               const Formula<Rational, std::vector<Rational>>& formula);

/// The formula's value, or nothing if it is zero. In floating point it counts as zero when moving
/// the points by a few units in their last place changes it by its own size.
std::optional<Mpfr> unless_zero(const Scheme<Mpfr>& scheme, const Formula<Mpfr, Mpfr>& formula);
std::optional<Rational> unless_zero(const Scheme<Rational>& scheme,
                                    const Formula<Rational, Rational>& formula);

/// Refuses a compact scheme whose coefficients are not unique.
template <SchemeScalar T>
void require_unique(const Scheme<T>& scheme);

/// Rounds one row of weights, refusing it if it overflows or if all of it underflows.
void store_row(MatrixView<double> row, std::span<const Mpfr> values, std::size_t order,
               double point);
void store_row(MatrixView<Mpfr> row, std::span<const Mpfr> values, std::size_t order, double point);
std::vector<double> rounded_row(std::span<const Mpfr> values, std::size_t order, double point);

LeadingError<Mpfr> error_of(int accuracy, const Mpfr& constant);
LeadingError<Rational> error_of(int accuracy, const Rational& constant);
LeadingError<double> in_doubles(const LeadingError<Mpfr>& error);

}  // namespace fdw::detail::schemes
