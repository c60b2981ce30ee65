// The constants that steer scattered stencils.
#pragma once

#include <cstddef>

namespace fdw::detail::tuning::scattered {

// Growth is the size of the least exact weights, over that which well-spread nodes would give.

/// A stencil that may be widened is, if its growth is more than this.
inline constexpr double growth_to_widen = 1e3;
/// Any stencil is refused if its growth is more than this.
inline constexpr double growth_to_refuse = 1e5;
/// In a cloud that is thin as a whole, thin stencils are well spread down to this aspect.
inline constexpr double thinnest_cloud = 0x1p-13;

/// A polynomial depends on the earlier ones if all but this much of it does, however exact the
/// nodes are. Their rounding raises that share, but not above the second number.
inline constexpr double least_dependence = 0x1p-42;
inline constexpr double most_dependence = 0x1p-14;

/// Double gives way to double-word below this pivot of the polynomials, or eigenvalue of the
/// spline.
inline constexpr double plain_polynomial_pivot = 0x1p-14;
inline constexpr double plain_eigenvalue = 0x1p-20;
/// A wider stencil has a smaller eigenvalue by nature, so its bound falls as the square of the
/// width.
inline constexpr double usual_width = 64;
/// Below this eigenvalue of the spline, double-word has too few digits left.
inline constexpr double careful_eigenvalue = 0x1p-72;
/// A cloud of so few nodes can afford double-word throughout.
inline constexpr std::size_t careful_cloud = 64;

/// The rows that one thread takes at a time.
inline constexpr std::size_t rows_per_block = 1'024;
/// The most nodes in a leaf of the tree.
inline constexpr std::size_t leaf_nodes = 24;
/// Neighbouring points share one search of the tree. It reaches this much further, in squared
/// distance, than the points before them needed.
inline constexpr double spare_reach = 1.3;
/// A shared search is given up when it has found this many nodes for each that a stencil takes.
inline constexpr std::size_t candidates_per_node = 32;

}  // namespace fdw::detail::tuning::scattered
