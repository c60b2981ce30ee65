// The grids of <fdweights/grids.hpp>, as Armadillo vectors.
#pragma once

#include <armadillo>
#include <cstddef>
#include <fdweights/grids.hpp>
#include <optional>

namespace fdw {

/// Resizes `result`, and fills it with the ascending nodes of a named grid, each the double nearest
/// the true one. Refuses too few points for the grid, or more than max_points(kind).
inline void grid(arma::vec& result, Grid kind, std::size_t points,
                 const std::optional<Interval<>>& interval = {}) {
  detail::require_points(kind, points);
  result.set_size(points);
  grid_nodes({result.memptr(), points}, kind, interval);
}

/// The same, returned.
inline arma::vec grid(Grid kind, std::size_t points,
                      const std::optional<Interval<>>& interval = {}) {
  arma::vec result;
  grid(result, kind, points, interval);
  return result;
}

/// The extrema of a Chebyshev polynomial, ends included; at least 2 points.
inline arma::vec chebyshev(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::chebyshev, points, interval);
}

/// The roots of the Chebyshev polynomial of degree `points`.
inline arma::vec chebyshev_gauss(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::chebyshev_gauss, points, interval);
}

/// The roots of the Legendre polynomial of degree `points`: the Gauss nodes.
inline arma::vec legendre(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::legendre, points, interval);
}

/// The Gauss-Lobatto nodes, which include both ends; at least 2 points.
inline arma::vec legendre_lobatto(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::legendre_lobatto, points, interval);
}

/// The Gauss-Radau nodes that include the lower end.
inline arma::vec legendre_radau(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::legendre_radau, points, interval);
}

/// Evenly spaced nodes, ends included; at least 2 points.
inline arma::vec equispaced(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::equispaced, points, interval);
}

/// Evenly spaced nodes on [0, 2 pi), for periodic samples.
inline arma::vec fourier(std::size_t points) { return grid(Grid::fourier, points); }

/// Evenly spaced nodes on one period, without its upper end.
inline arma::vec fourier(std::size_t points, Interval<> interval) {
  return grid(Grid::fourier, points, interval);
}

/// The roots of the Hermite polynomial of degree `points`, for the whole line.
inline arma::vec hermite(std::size_t points) { return grid(Grid::hermite, points); }

/// Zero, and the roots of the Laguerre polynomial of degree points - 1, for the half line.
inline arma::vec laguerre(std::size_t points) { return grid(Grid::laguerre, points); }

}  // namespace fdw
