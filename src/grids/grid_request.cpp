#include "grids/grid_request.hpp"

namespace fdw {

std::size_t max_points(Grid grid) {
  if (detail::is_even(grid)) return 100'000'000;
  return detail::is_chebyshev(grid) ? 10'000'000 : 100'000;
}

namespace detail {

void require_points(Grid grid, std::size_t points) {
  const std::string_view kind = name(grid);
  const bool has_both_ends = grid == Grid::chebyshev || grid == Grid::legendre_lobatto ||
                             grid == Grid::equispaced || grid == Grid::sinc;
  if (has_both_ends && points < 2) {
    fail(ErrorCode::too_few_nodes, "the ", kind,
         " grid holds both ends of its interval, so it needs at least 2 points, not ", points);
  }
  if (points == 0) fail(ErrorCode::too_few_nodes, "the ", kind, " grid needs at least 1 point");
  if (points > max_points(grid)) {
    fail(ErrorCode::limit_exceeded, points, " points are past the limit of ", max_points(grid),
         " for the ", kind, " grid");
  }
}

void require_grid_memory(std::size_t points, std::size_t bits) {
  const std::size_t most = (std::size_t{1} << 30) / (bits / 8 + 64);
  if (points > most) {
    fail(ErrorCode::limit_exceeded, points, " nodes of ", bits, " bits are past the limit of ",
         most, " at that size; ask for fewer nodes or fewer digits");
  }
}

std::optional<Interval<Rational>> exact_interval(const std::optional<Interval<>>& interval) {
  if (!interval) return std::nullopt;
  return Interval<Rational>{interval->lower, interval->upper};
}

Interval<Rational> interval_or_default(Grid grid, const std::optional<Interval<Rational>>& interval,
                                       long bits) {
  if (interval || grid != Grid::fourier) return interval.value_or(Interval<Rational>{});
  Rational pi;
  mpfr_get_q(pi.get_mpq_t(), Mpfr::pi(Precision::from_bits(bits)).get());
  return {0, 2 * pi};
}

Rational even_spacing(Grid grid, std::size_t points, const Interval<Rational>& interval) {
  return (interval.upper - interval.lower) / (grid == Grid::fourier ? points : points - 1);
}

}  // namespace detail
}  // namespace fdw
