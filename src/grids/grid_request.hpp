// What kind each named grid is, and the checks that its nodes and its weights share.
#pragma once

#include <cstddef>
#include <fdweights/grids.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <optional>
#include <string>

namespace fdw::detail {

inline bool is_even(Grid grid) {
  return grid == Grid::equispaced || grid == Grid::fourier || grid == Grid::sinc;
}
inline bool is_chebyshev(Grid grid) {
  return grid == Grid::chebyshev || grid == Grid::chebyshev_gauss;
}
inline bool takes_no_interval(Grid grid) { return grid == Grid::hermite || grid == Grid::laguerre; }
/// Among the grids that are not even.
inline bool is_symmetric(Grid grid) {
  return grid != Grid::laguerre && grid != Grid::legendre_radau;
}

template <Real T>
std::string interval_text(const Interval<T>& interval) {
  return "[" + describe(interval.lower) + ", " + describe(interval.upper) + "]";
}

template <Real T>
void require_interval(const Interval<T>& interval) {
  if (!is_finite(interval.lower) || !is_finite(interval.upper)) {
    fail(ErrorCode::not_finite, "the interval is ", interval_text(interval),
         "; both ends must be finite numbers");
  }
  if (interval.lower >= interval.upper) {
    fail(ErrorCode::invalid_argument, "the interval ", interval_text(interval),
         " is empty; give a lower end, then a higher one");
  }
}

template <Real T>
void require_grid(Grid grid, std::size_t points, const std::optional<Interval<T>>& interval) {
  require_points(grid, points);
  if (!interval) return;
  if (takes_no_interval(grid)) {
    fail(ErrorCode::invalid_argument, "the ", name(grid), " grid covers ",
         grid == Grid::hermite ? "the whole line" : "the half line",
         ", so it takes no interval; leave the interval out");
  }
  require_interval(*interval);
}

/// Refuses a grid of Mpfr or Rational past 1 GiB.
void require_grid_memory(std::size_t points, std::size_t bits);

std::optional<Interval<Rational>> exact_interval(const std::optional<Interval<>>& interval);
/// The interval to use. Fourier's own is irrational, and comes good to `bits`.
Interval<Rational> interval_or_default(Grid grid, const std::optional<Interval<Rational>>& interval,
                                       long bits);
Rational even_spacing(Grid grid, std::size_t points, const Interval<Rational>& interval);

}  // namespace fdw::detail
