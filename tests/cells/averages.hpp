// Grids, and exact averages on them.
#pragma once

#include <cmath>
#include <cstddef>
#include <fdweights/cells.hpp>
#include <numbers>
#include <string>
#include <vector>

#include "operators/support.hpp"

namespace fdw::test {

inline std::vector<Rational> exact_edges(const Nodes& x) { return {x.begin(), x.end()}; }

inline Rational exact_power_of(const Rational& x, std::size_t power) {
  Rational product = 1;
  for (std::size_t p = 0; p < power; ++p) product *= x;
  return product;
}

/// The average of (x - z)^power from a to b.
inline Rational power_average(const Rational& a, const Rational& b, const Rational& z,
                              std::size_t power) {
  return (exact_power_of(b - z, power + 1) - exact_power_of(a - z, power + 1)) /
         ((b - a) * (power + 1));
}

/// Edges from 0 to 2 pi. With a stretch of 1/2 the widest cell is three times the narrowest.
inline Nodes circle_edges(std::size_t cells, double stretch) {
  Nodes edges = even_nodes(cells + 1, 2 * std::numbers::pi / static_cast<double>(cells));
  for (double& x : edges) x += stretch * std::sin(x);
  return edges;
}

/// The averages of sin(x + phase), in a form that does not cancel.
inline std::vector<double> sine_averages(const Nodes& edges, double phase) {
  std::vector<double> averages;
  for (std::size_t j = 0; j + 1 < edges.size(); ++j) {
    const double half = (edges[j + 1] - edges[j]) / 2;
    averages.push_back(std::sin(edges[j] + half + phase) * std::sin(half) / half);
  }
  return averages;
}

}  // namespace fdw::test
