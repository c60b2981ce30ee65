// At a root of the solution y of sigma y'' + tau y' + lambda y = 0, Gauss's weight is a constant
// over sigma y'^2. The rule's total fixes the constant, so y needs no normalisation.
#include "grids/gauss_rule.hpp"

#include <bit>
#include <numeric>

#include "grids/grid_request.hpp"
#include "grids/standard_nodes.hpp"

namespace fdw::detail {
namespace {

/// Sigma, times the distance from each end that the grid holds.
Mpfr weight_divisor(Grid grid, const Mpfr& x) {
  if (grid == Grid::hermite) return 1;
  if (grid == Grid::laguerre) return x;
  const Mpfr sigma = (1 - x) * (1 + x);
  return sigma * (grid == Grid::legendre ? 1 : grid == Grid::legendre_radau ? 1 + x : sigma);
}

Mpfr total_weight(Grid grid, Precision precision) {
  if (grid == Grid::hermite) return sqrt(Mpfr::pi(precision));
  return {grid == Grid::laguerre ? 1 : 2, precision};
}

void prepend(GaussRule& rule, const GaussRule& front) {
  rule.nodes.insert(rule.nodes.begin(), front.nodes.begin(), front.nodes.end());
  rule.weights.insert(rule.weights.begin(), front.weights.begin(), front.weights.end());
}

void add_mirror_image(GaussRule& rule) {
  GaussRule image;
  for (std::size_t k = rule.nodes.size(); k-- > 0 && rule.nodes[k] != 0;) {
    image.nodes.push_back(-rule.nodes[k]);
    image.weights.push_back(rule.weights[k]);
  }
  prepend(rule, image);
}

}  // namespace

GaussRule gauss_rule(Grid grid, std::size_t points, Precision precision) {
  // The walk magnifies rounding errors by less than points^2, and so does 1 - x near an end.
  const Precision working =
      Precision::from_bits(precision.bits() + 4 * static_cast<long>(std::bit_width(points)) + 32);
  GaussRule rule;
  visit_roots(grid, points, working, [&](const Mpfr& x, const Mpfr& slope) {
    rule.nodes.push_back(x);
    rule.weights.push_back(1 / (slope * slope * weight_divisor(grid, x)));
  });
  if (is_symmetric(grid)) add_mirror_image(rule);

  const Mpfr n(static_cast<int>(points), working);
  const auto share_among_roots = [&](const Mpfr& taken_by_ends) {
    const Mpfr factor = (total_weight(grid, working) - taken_by_ends) /
                        std::accumulate(rule.weights.begin(), rule.weights.end(), Mpfr(0));
    for (Mpfr& weight : rule.weights) weight *= factor;
  };
  if (grid == Grid::legendre_lobatto) {
    const Mpfr end = 2 / (n * (n - 1));
    share_among_roots(2 * end);
    prepend(rule, {{Mpfr(-1, working)}, {end}});
    rule.nodes.emplace_back(1, working);
    rule.weights.push_back(end);
  } else if (grid == Grid::legendre_radau) {
    const Mpfr end = 2 / (n * n);
    share_among_roots(end);
    prepend(rule, {{Mpfr(-1, working)}, {end}});
  } else {
    share_among_roots(0);
    // Laguerre's roots make a Gauss rule by themselves, which leaves nothing for the node at 0.
    if (grid == Grid::laguerre) {
      prepend(rule, {{Mpfr(0, working)}, {Mpfr(points == 1 ? 1 : 0, working)}});
    }
  }
  return rule;
}

}  // namespace fdw::detail
