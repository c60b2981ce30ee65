// Moves a grid to its interval, and rounds it.
#include <algorithm>
#include <bit>
#include <cmath>
#include <fdweights/grids.hpp>
#include <fdweights/numbers/scalar.hpp>

#include "grids/even_nodes.hpp"
#include "grids/grid_request.hpp"
#include "grids/standard_nodes.hpp"
#include "numbers/ladder.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace {

using detail::even_spacing;
using detail::fail;
using detail::interval_or_default;
using detail::is_even;
using detail::require_grid;

/// Bits carried beyond those of the result.
constexpr long node_guard_bits = 40;

[[noreturn]] void fail_too_narrow(Grid grid, std::size_t points, const Interval<>& interval) {
  fail(ErrorCode::duplicate_nodes, "the interval ", detail::interval_text(interval),
       " is too narrow for ", points, " distinct ", name(grid),
       " nodes in double; widen it, move it towards 0, or use fewer points");
}

/// Refuses, before any work, an interval where the three outermost nodes span less than one ulp.
void require_room(Grid grid, std::size_t points, const Interval<>& interval) {
  if (points < 3) return;
  const auto gaps = static_cast<double>(points - 1);
  const double share = is_even(grid) ? 2 / gaps : 20 / (gaps * gaps);
  const double end = std::max(std::abs(interval.lower), std::abs(interval.upper));
  if ((interval.upper - interval.lower) * share < (end - std::nextafter(end, 0)) / 2) {
    fail_too_narrow(grid, points, interval);
  }
}

void round_into(double& result, const Mpfr& node) { result = to_double(node) + 0.0; }
void round_into(double& result, const Rational& node) { result = to_double(node) + 0.0; }
void round_into(Mpfr& result, const Mpfr& node) { mpfr_set(result.get(), node.get(), MPFR_RNDN); }
void round_into(Mpfr& result, const Rational& node) { result = Mpfr(node, result.precision()); }

/// Sets result to centre + radius * t, for the standard nodes t. Returns the most bits that
/// cancelled in any node, as they do where a lopsided interval holds 0.
template <Real T>
long place_nodes(std::span<T> result, Grid grid, const Interval<Rational>& interval,
                 Precision precision) {
  const Rational exact_centre = (interval.lower + interval.upper) / 2;
  const Rational exact_radius = (interval.upper - interval.lower) / 2;
  const Mpfr centre(exact_centre, precision);
  const Mpfr radius(exact_radius, precision);
  Mpfr node(0, precision);
  long cancelled = 0;

  const auto place = [&](T& entry, int sign, const Mpfr& t) {
    if (mpfr_min_prec(t.get()) <= 1) {  // 0, 1/2 or 1
      return round_into(entry, Rational(exact_centre + exact_radius * (sign * to_double(t))));
    }
    if (grid == Grid::legendre_radau && result.size() == 2) {  // 1/3
      return round_into(entry, Rational(exact_centre + exact_radius / 3));
    }
    mpfr_mul(node.get(), radius.get(), t.get(), MPFR_RNDN);
    const long before = mpfr_get_exp(node.get());
    (sign > 0 ? mpfr_add : mpfr_sub)(node.get(), centre.get(), node.get(), MPFR_RNDN);
    const long lost =
        mpfr_zero_p(node.get()) ? precision.bits() : before - mpfr_get_exp(node.get());
    cancelled = std::max(cancelled, lost);
    round_into(entry, node);
  };

  const bool symmetric = detail::is_symmetric(grid);
  std::size_t k = symmetric ? result.size() / 2 : 0;
  detail::visit_standard_nodes(grid, result.size(), precision, [&](const Mpfr& t) {
    if (symmetric) place(result[result.size() - 1 - k], -1, t);
    place(result[k++], 1, t);
  });
  return cancelled;
}

/// Fills in nodes that are good to `bits`, each relative to its own size.
template <Real T>
void fill_from_polynomial(std::span<T> result, Grid grid, const Interval<Rational>& interval,
                          long bits) {
  detail::climb({2 * static_cast<long>(std::bit_width(result.size())) + 8}, [&](long spare) {
    const Precision precision = Precision::from_bits(bits + node_guard_bits + spare);
    return place_nodes(result, grid, interval, precision) <= spare;
  });
}

}  // namespace

void grid_nodes(std::span<double> result, Grid grid, const std::optional<Interval<>>& interval) {
  const detail::ArithmeticScope scope;
  require_grid(grid, result.size(), interval);
  if (interval) require_room(grid, result.size(), *interval);
  const Interval<Rational> ends = interval_or_default(grid, detail::exact_interval(interval), 256);
  if (is_even(grid)) {
    detail::fill_evenly(result, to_double(ends.lower), even_spacing(grid, result.size(), ends));
  } else {
    fill_from_polynomial(result, grid, ends, 53);
  }
  if (std::adjacent_find(result.begin(), result.end()) != result.end()) {
    fail_too_narrow(grid, result.size(), interval.value_or(Interval<>{}));
  }
}

std::vector<double> grid_nodes(Grid grid, std::size_t points,
                               const std::optional<Interval<>>& interval) {
  const detail::ArithmeticScope scope;
  require_grid(grid, points, interval);
  if (interval) require_room(grid, points, *interval);
  std::vector<double> result(points);
  grid_nodes(result, grid, interval);
  return result;
}

std::vector<Mpfr> grid_nodes(Grid grid, std::size_t points, Precision precision,
                             const std::optional<Interval<Rational>>& interval) {
  const detail::ArithmeticScope scope;
  require_grid(grid, points, interval);
  detail::require_grid_memory(points, precision.bits());
  const auto ends = interval_or_default(grid, interval, precision.bits() + node_guard_bits);
  std::vector<Mpfr> result(points, Mpfr(0, precision));
  if (is_even(grid)) {
    const Rational spacing = even_spacing(grid, points, ends);
    for (std::size_t k = 0; k < points; ++k) {
      round_into(result[k], Rational(ends.lower + k * spacing));
    }
  } else {
    fill_from_polynomial<Mpfr>(result, grid, ends, precision.bits());
  }
  return result;
}

std::vector<Rational> exact_grid_nodes(Grid grid, std::size_t points,
                                       const std::optional<Interval<Rational>>& interval) {
  require_grid(grid, points, interval);
  if (!is_even(grid) || (grid == Grid::fourier && !interval)) {
    fail(ErrorCode::invalid_argument, "the nodes of the ", name(grid),
         " grid are not fractions; ask for a number of digits instead");
  }
  const Interval<Rational> ends = interval.value_or(Interval<Rational>{});
  const Rational spacing = even_spacing(grid, points, ends);
  std::size_t bits = 0;
  for (const Rational& part : {ends.lower, spacing}) {
    bits += mpz_sizeinbase(part.get_num_mpz_t(), 2) + mpz_sizeinbase(part.get_den_mpz_t(), 2);
  }
  detail::require_grid_memory(points, bits);
  std::vector<Rational> result(points);
  for (std::size_t k = 0; k < points; ++k) result[k] = ends.lower + k * spacing;
  return result;
}

}  // namespace fdw
