// The nearest nodes to a few points that lie close together, with one point in each vector lane.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/scattered/node.hpp"

namespace fdw::detail {

struct Selection {
  std::span<const CloudNode> nodes;           ///< fewer than 2^24
  std::span<const std::uint32_t> candidates;  ///< positions in `nodes`
  double reach = 0;  ///< the candidates hold every node within this squared distance of a point
  std::span<const Point> points;
  std::size_t width = 0;
  std::uint32_t* chosen = nullptr;  ///< `width` positions for each point, by ascending index
  double* farthest = nullptr;       ///< for each point, the squared distance of the last one
};

/// Ties go to the lower index. A point whose `farthest` is beyond the reach gets no nodes.
void select_nearest(const Selection& selection);

}  // namespace fdw::detail
