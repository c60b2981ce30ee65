// Checked nodes, scaled by a power of two so that their own size does not matter.
#pragma once

#include <cstddef>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <string>
#include <vector>

#include "kernels/scattered/node.hpp"

namespace fdw::detail::scattered {

struct ScaledNodes {
  /// Refuses nodes that are repeated or not finite, and more than `most`.
  ScaledNodes(MatrixView<const double> given, std::size_t most);

  /// Other points on the same scale, numbered from 0. Messages number them from `first`.
  [[nodiscard]] std::vector<CloudNode> scaled(MatrixView<const double> points,
                                              std::size_t first = 0) const;
  /// A point on the caller's scale, as a message shows it.
  [[nodiscard]] std::string describe(const Point& point) const;

  std::size_t dimensions;
  int exponent = 0;  ///< the caller's coordinates are 2^exponent times these, which are below 2
  std::vector<CloudNode> nodes;
  Point half_extents{};
};

/// Reorders points so that neighbours in the list are neighbours in space. Each run of max_lanes
/// points fills a box of its own.
void sort_in_space(std::span<CloudNode> points);

inline double squared_distance(const Point& a, const Point& b) {
  const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
  return x * x + y * y + z * z;
}

}  // namespace fdw::detail::scattered
