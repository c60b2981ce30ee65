// The grids of <fdweights/grids.hpp>, as Armadillo vectors.
#pragma once

#include <armadillo>
#include <cstddef>
#include <fdweights/grids.hpp>
#include <optional>

namespace fdw {

inline void grid(arma::vec& result, Grid kind, std::size_t points,
                 const std::optional<Interval<>>& interval = {}) {
  detail::require_points(kind, points);
  result.set_size(points);
  grid_nodes({result.memptr(), points}, kind, interval);
}

inline arma::vec grid(Grid kind, std::size_t points,
                      const std::optional<Interval<>>& interval = {}) {
  arma::vec result;
  grid(result, kind, points, interval);
  return result;
}

inline arma::vec chebyshev(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::chebyshev, points, interval);
}

inline arma::vec chebyshev_gauss(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::chebyshev_gauss, points, interval);
}

inline arma::vec legendre(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::legendre, points, interval);
}

inline arma::vec legendre_lobatto(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::legendre_lobatto, points, interval);
}

inline arma::vec legendre_radau(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::legendre_radau, points, interval);
}

inline arma::vec equispaced(std::size_t points, Interval<> interval = {}) {
  return grid(Grid::equispaced, points, interval);
}

inline arma::vec fourier(std::size_t points) { return grid(Grid::fourier, points); }

inline arma::vec fourier(std::size_t points, Interval<> interval) {
  return grid(Grid::fourier, points, interval);
}

inline arma::vec hermite(std::size_t points) { return grid(Grid::hermite, points); }

inline arma::vec laguerre(std::size_t points) { return grid(Grid::laguerre, points); }

}  // namespace fdw
