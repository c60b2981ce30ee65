// Gauss, Lobatto and Radau rules, in work proportional to the number of points.
#pragma once

#include <cstddef>
#include <fdweights/grids.hpp>
#include <vector>

namespace fdw::detail {

struct GaussRule {
  std::vector<Mpfr> nodes;
  std::vector<Mpfr> weights;
};

/// For the Legendre grids on [-1, 1], and for hermite and laguerre with their weight functions.
/// Every value has `precision` and some guard bits.
GaussRule gauss_rule(Grid grid, std::size_t points, Precision precision);

}  // namespace fdw::detail
