// Rows at a wall that make any antisymmetric stencil sum by parts, centred or staggered.
#pragma once

#include <cstddef>
#include <fdweights/numbers/rational.hpp>
#include <vector>

namespace fdw::detail {

/// The first rows of an operator at unit spacing.
struct WallRows {
  std::vector<std::vector<Rational>> rows = {};  ///< each from column 0 on
  std::vector<Rational> norm = {};               ///< for those rows; it is 1 in the others
};

struct WallClosure {
  WallRows up;    ///< at the midpoints if the stencil is staggered, or else at the nodes
  WallRows down;  ///< from the midpoints back to the nodes; none unless it is staggered
};

/// How many rows differ from the inner stencil, for one of this width and accuracy.
std::size_t wall_row_count(std::size_t width, int accuracy);

/// The rows have half the accuracy of `inner`, which is staggered if its width is even.
WallClosure derive_wall_closure(const std::vector<Rational>& inner, int accuracy);

}  // namespace fdw::detail
