// Named grids: in double, at any precision, and as fractions. Every grid ascends.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <cstddef>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/numbers/rational.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace fdw {

/// With n points. A grid lies on [-1, 1] unless its line says otherwise or an interval is given.
enum class Grid {
  chebyshev,         ///< the extrema of T_(n-1), ends included
  chebyshev_gauss,   ///< the roots of T_n
  legendre,          ///< the roots of P_n
  legendre_lobatto,  ///< the ends, and the roots of P'_(n-1)
  equispaced,        ///< ends included
  fourier,           ///< equispaced on [0, 2 pi), without the upper end
  hermite,           ///< the roots of H_n; takes no interval
  laguerre,          ///< 0, and the roots of L_(n-1); takes no interval
  legendre_radau,    ///< the roots of P_(n-1) + P_n, of which the lower end is one
  sinc,              ///< equispaced, for samples of a function that has decayed by the ends
};

/// Every Grid, to loop over.
inline constexpr std::array all_grids{Grid::chebyshev,      Grid::chebyshev_gauss,
                                      Grid::legendre,       Grid::legendre_lobatto,
                                      Grid::equispaced,     Grid::fourier,
                                      Grid::hermite,        Grid::laguerre,
                                      Grid::legendre_radau, Grid::sinc};

/// The name that the command uses, such as "legendre-lobatto".
FDW_API std::string_view name(Grid grid);
/// The grid of that name. The error for any other text lists the names.
FDW_API Grid grid_named(std::string_view text);
/// The most points that the grid comes in.
FDW_API std::size_t max_points(Grid grid);

/// The ends of a grid or of an integral; [-1, 1] by default.
template <class T = double>
struct Interval {
  T lower = T(-1);  ///< where it starts
  T upper = T(1);   ///< where it ends
};

/// Takes the type from the ends.
template <class T>
Interval(T, T) -> Interval<T>;

/// Fills `result` with the doubles nearest the true nodes. They are distinct, or this throws.
FDW_API void grid_nodes(std::span<double> result, Grid grid,
                        const std::optional<Interval<>>& interval = {});
/// The same, returned. Refuses too few points for the grid, or more than max_points(grid).
FDW_API std::vector<double> grid_nodes(Grid grid, std::size_t points,
                                       const std::optional<Interval<>>& interval = {});

/// The true nodes, rounded to `precision`. A node that is zero is exactly zero.
FDW_API std::vector<Mpfr> grid_nodes(Grid grid, std::size_t points, Precision precision,
                                     const std::optional<Interval<Rational>>& interval = {});

/// For the grids whose nodes are fractions: equispaced, sinc, and fourier on a given interval.
FDW_API std::vector<Rational> exact_grid_nodes(
    Grid grid, std::size_t points, const std::optional<Interval<Rational>>& interval = {});

namespace detail {

/// Refuses too few points for the grid, or too many.
FDW_API void require_points(Grid grid, std::size_t points);

}  // namespace detail
}  // namespace fdw
