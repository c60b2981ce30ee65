#include "scattered/nodes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <fdweights/support/error.hpp>

#include "kernels/lanes.hpp"
#include "scattered/checks.hpp"

namespace fdw::detail::scattered {
namespace {

/// Beyond this many times the nodes' size, the spline's powers of a distance could overflow.
constexpr double farthest_point = 0x1p100;

Point extents_of(std::span<const CloudNode> points) {
  Point low = points.front().x, high = low;
  for (const CloudNode& point : points) {
    for (std::size_t a = 0; a < 3; ++a) {
      low[a] = std::min(low[a], point.x[a]);
      high[a] = std::max(high[a], point.x[a]);
    }
  }
  return {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
}

/// By a hash table with open addressing, which is several times as quick as sorting.
void require_distinct(const ScaledNodes& cloud) {
  const auto& nodes = cloud.nodes;
  const auto bits = static_cast<int>(std::bit_width(2 * nodes.size()));
  std::vector<std::uint32_t> table(std::size_t{1} << bits);  // an index plus 1, or 0 if free
  for (const CloudNode& node : nodes) {
    std::uint64_t hash = 0;
    for (const double x : node.x) {
      hash ^= std::bit_cast<std::uint64_t>(x);
      hash = (hash ^ hash >> 32) * 0x9e37'79b9'7f4a'7c15;
      hash = (hash ^ hash >> 29) * 0x9e37'79b9'7f4a'7c15;
    }
    std::size_t slot = hash >> (64 - bits);
    for (; table[slot] != 0; slot = (slot + 1) & (table.size() - 1)) {
      if (nodes[table[slot] - 1].x != node.x) continue;
      fail(ErrorCode::duplicate_nodes, "the nodes at indices ", table[slot] - 1, " and ",
           node.index, " are both ", cloud.describe(node.x), "; remove one, or average their data");
    }
    table[slot] = node.index + 1;
  }
}

}  // namespace

ScaledNodes::ScaledNodes(MatrixView<const double> given, std::size_t most)
    : dimensions(given.columns) {
  require_node_shape(given.rows, dimensions, most);
  require_finite_points(given, "node");
  double largest = 0;
  for (std::size_t a = 0; a < dimensions; ++a) {
    for (std::size_t i = 0; i < given.rows; ++i) largest = std::max(largest, std::abs(given(i, a)));
  }
  if (largest > 0) exponent = std::max(std::ilogb(largest), -1022);
  nodes = scaled(given);
  half_extents = extents_of(nodes);
  for (double& extent : half_extents) extent /= 2;
  require_distinct(*this);
}

std::vector<CloudNode> ScaledNodes::scaled(MatrixView<const double> points,
                                           std::size_t first) const {
  require_point_shape(points.columns, dimensions);
  require_finite_points(points, "point", first);
  const double scale = std::ldexp(1.0, -exponent);
  std::vector<CloudNode> result(points.rows);
  for (std::size_t i = 0; i < points.rows; ++i) {
    result[i].index = static_cast<std::uint32_t>(i);
    for (std::size_t a = 0; a < dimensions; ++a) {
      result[i].x[a] = points(i, a) * scale + 0.0;  // never -0
      if (std::abs(result[i].x[a]) <= farthest_point) continue;
      fail(ErrorCode::out_of_range, "the point at index ", first + i, " has a coordinate of ",
           points(i, a), ", which is too far from the nodes for weights in double");
    }
  }
  return result;
}

std::string ScaledNodes::describe(const Point& point) const {
  std::string text = "(";
  for (std::size_t a = 0; a < dimensions; ++a) {
    text.append(a > 0 ? ", " : "").append(shortest_text(std::ldexp(point[a], exponent)));
  }
  return text + ")";
}

void sort_in_space(std::span<CloudNode> points) {
  if (points.size() <= max_lanes) return;
  const Point extents = extents_of(points);
  const auto axis = static_cast<std::size_t>(std::ranges::max_element(extents) - extents.begin());
  const std::size_t half = (points.size() / 2 + max_lanes - 1) / max_lanes * max_lanes;
  std::ranges::nth_element(points, points.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [axis](const CloudNode& point) { return point.x[axis]; });
  sort_in_space(points.first(half));
  sort_in_space(points.subspan(half));
}

}  // namespace fdw::detail::scattered
