// The classical quadrature rule of each named grid.
#include <algorithm>
#include <bit>
#include <fdweights/schemes/quadrature.hpp>

#include "grids/gauss_rule.hpp"
#include "grids/grid_request.hpp"
#include "schemes/integrals.hpp"
#include "schemes/settle.hpp"
#include "support/arithmetic_scope.hpp"
#include "support/parallel.hpp"

namespace fdw {
namespace detail::schemes {
namespace {

/// Bits carried beyond those of the result.
constexpr long rule_guard_bits = 48;

bool is_trapezoidal(Grid grid) { return grid == Grid::fourier || grid == Grid::sinc; }

template <Real T>
void require_rule(Grid grid, std::size_t points, const std::optional<Interval<T>>& interval,
                  Integrand integrand) {
  require_grid(grid, points, interval);
  if (integrand != Integrand::plain && integrand != Integrand::weighted) {
    fail(ErrorCode::invalid_argument, "integrand ", static_cast<int>(integrand),
         " is neither plain nor weighted");
  }
  if (grid == Grid::equispaced && points > max_newton_cotes_points) {
    fail(ErrorCode::limit_exceeded, points, " points are past the limit of ",
         max_newton_cotes_points, " for one polynomial on the equispaced grid; use the norm of ",
         "an operator that sums by parts, or a Gauss grid");
  }
  if (is_chebyshev(grid) && points > max_nodes) {
    fail(ErrorCode::limit_exceeded, points, " points are past the limit of ", max_nodes,
         " for a rule on the ", name(grid), " grid; use fewer, or the legendre grid");
  }
}

/// Clenshaw and Curtis's rule, or Fejer's first, on nodes cos(theta) that are pi / gaps apart:
///
///   w = (2 / gaps) (1 - 2 sum_k cos(2 k theta) / (4 k^2 - 1)),  for k from 1 to gaps / 2.
///
/// The weight of an end is halved, and so is the term with 2 k = gaps.
std::vector<Mpfr> chebyshev_rule(Grid grid, std::size_t points, Precision precision,
                                 Integrand integrand) {
  const bool has_ends = grid == Grid::chebyshev;
  const std::size_t gaps = has_ends ? points - 1 : points;
  // The sum cancels to 1 / points near the ends.
  const Precision working =
      Precision::from_bits(precision.bits() + 2 * static_cast<long>(std::bit_width(points)));
  const Mpfr angle = Mpfr::pi(working) / integer<Mpfr>(gaps);
  std::vector<Mpfr> weights(points, angle);
  if (integrand == Integrand::plain) {
    std::vector<Mpfr> cosines(gaps + 1);
    for (std::size_t k = 0; k <= gaps; ++k) cosines[k] = cos(angle * integer<Mpfr>(k));
    std::vector<Mpfr> factors(gaps / 2 + 1);
    for (std::size_t k = 1; k < factors.size(); ++k) {
      factors[k] = Mpfr(2 * k == gaps ? -1 : -2, working) / integer<Mpfr>(4 * k * k - 1);
    }
    parallel_for((points + 1) / 2, points > 200, [&](std::size_t j) {
      Mpfr sum(1, working);
      Mpfr term(0, working);
      for (std::size_t k = 1; k < factors.size(); ++k) {
        const std::size_t turn = k * (has_ends ? 2 * j : 2 * j + 1) % (2 * gaps);
        const Mpfr& cosine = cosines[std::min(turn, 2 * gaps - turn)];
        mpfr_mul(term.get(), factors[k].get(), cosine.get(), MPFR_RNDN);
        sum += term;
      }
      weights[j] = weights[points - 1 - j] = sum * 2 / integer<Mpfr>(gaps);
    });
  }
  if (has_ends) weights.front() = weights.back() /= 2;
  return weights;
}

std::vector<Mpfr> newton_cotes_rule(std::size_t points, Precision precision) {
  std::vector<Mpfr> nodes(points);
  for (std::size_t j = 0; j < points; ++j) nodes[j] = Mpfr(static_cast<int>(j), precision);
  std::vector<Mpfr> weights = quadrature(nodes);
  for (Mpfr& weight : weights) weight = weight * 2 / nodes.back();
  return weights;
}

/// On [-1, 1], or on the grid's own unbounded domain.
std::vector<Mpfr> standard_rule(Grid grid, std::size_t points, Precision precision,
                                Integrand integrand) {
  if (grid == Grid::equispaced) return newton_cotes_rule(points, precision);
  if (is_chebyshev(grid)) return chebyshev_rule(grid, points, precision, integrand);
  auto [nodes, weights] = gauss_rule(grid, points, precision);
  if (takes_no_interval(grid) && integrand == Integrand::plain) {
    for (std::size_t j = 0; j < points; ++j) {
      weights[j] *= exp(grid == Grid::hermite ? nodes[j] * nodes[j] : nodes[j]);
    }
  }
  return std::move(weights);
}

template <WeightedScalar T>
std::vector<T> rounded_rule(Grid grid, std::size_t points, Precision target,
                            const std::optional<Interval<Rational>>& interval,
                            Integrand integrand) {
  const Precision precision = Precision::from_bits(target.bits() + rule_guard_bits);
  const Interval<Rational> ends = interval_or_default(grid, interval, precision.bits());
  std::vector<Mpfr> weights;
  if (is_trapezoidal(grid)) {
    weights.emplace_back(even_spacing(grid, points, ends), precision);
  } else {
    weights = standard_rule(grid, points, precision, integrand);
    const Mpfr radius(Rational((ends.upper - ends.lower) / 2), precision);
    for (Mpfr& weight : weights) weight *= radius;
  }
  std::vector<T> result(weights.size());
  store_integrals(as_row<T>(result), weights, target);
  result.resize(points, T(result[0]));
  return result;
}

}  // namespace
}  // namespace detail::schemes

std::vector<double> grid_weights(Grid grid, std::size_t points,
                                 const std::optional<Interval<>>& interval, Integrand integrand) {
  const detail::ArithmeticScope scope;
  detail::schemes::require_rule(grid, points, interval, integrand);
  return detail::schemes::rounded_rule<double>(grid, points, Precision::from_bits(53),
                                               detail::exact_interval(interval), integrand);
}

std::vector<Mpfr> grid_weights(Grid grid, std::size_t points, Precision precision,
                               const std::optional<Interval<Rational>>& interval,
                               Integrand integrand) {
  const detail::ArithmeticScope scope;
  detail::schemes::require_rule(grid, points, interval, integrand);
  detail::require_grid_memory(points, precision.bits());
  return detail::schemes::rounded_rule<Mpfr>(grid, points, precision, interval, integrand);
}

std::vector<Rational> exact_grid_weights(Grid grid, std::size_t points,
                                         const std::optional<Interval<Rational>>& interval) {
  detail::schemes::require_rule(grid, points, interval, Integrand::plain);
  std::vector<Rational> values = exact_grid_nodes(grid, points, interval);
  if (grid == Grid::equispaced) return quadrature(values);
  std::ranges::fill(values,
                    detail::even_spacing(grid, points, interval.value_or(Interval<Rational>{})));
  return values;
}

}  // namespace fdw
