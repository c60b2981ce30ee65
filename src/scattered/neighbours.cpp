#include "scattered/neighbours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <nanoflann.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/lanes.hpp"
#include "kernels/scattered/nearest.hpp"
#include "kernels/scattered/tuning.hpp"

namespace fdw::detail {
namespace {

/// The tree leaves out nodes at just the distance that it is given, and its bounds are rounded.
double with_margin(double squared_distance) {
  return squared_distance * (1 + 0x1p-30) + std::numeric_limits<double>::min();
}

// nanoflann fixes the names of the members that it calls.

struct SearchResult {
  using DistanceType = double;
  using IndexType = std::uint32_t;

  double bound = std::numeric_limits<double>::max();

  [[nodiscard]] double worstDist() const { return bound; }
  [[nodiscard]] static bool full() { return true; }
  static void sort() {}
};

/// The nodes within the bound. The search stops if they fill the room.
struct NodesWithin : SearchResult {
  std::span<std::uint32_t> room;
  std::size_t count = 0;

  bool addPoint(double /*distance*/, std::uint32_t position) {
    room[count++] = position;
    return count < room.size();
  }
};

/// The nearest nodes, in a heap with the farthest on top.
struct NearestNodes : SearchResult {
  using Entry = std::tuple<double, std::uint32_t, std::uint32_t>;  // distance, index, position

  std::span<const CloudNode> nodes;
  std::size_t width = 0;
  std::vector<Entry> heap = {};

  bool addPoint(double distance, std::uint32_t position) {
    const Entry entry(distance, nodes[position].index, position);
    if (heap.size() == width) {
      if (heap.front() < entry) return true;
      std::ranges::pop_heap(heap);
      heap.pop_back();
    }
    heap.push_back(entry);
    std::ranges::push_heap(heap);
    if (heap.size() == width) bound = with_margin(std::get<0>(heap.front()));
    return true;
  }
};

/// The middle of the points' box, and the distance from there to the farthest.
std::pair<Point, double> enclosing_ball(std::span<const Point> points) {
  Point middle;
  for (std::size_t a = 0; a < 3; ++a) {
    const auto [low, high] = std::ranges::minmax(points, {}, [a](const Point& p) { return p[a]; });
    middle[a] = (low[a] + high[a]) / 2;
  }
  double square = 0;
  for (const Point& point : points) {
    square = std::max(square, scattered::squared_distance(point, middle));
  }
  return {middle, std::sqrt(square)};
}

}  // namespace

struct TreeNodes {
  std::span<const CloudNode> nodes;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return nodes.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t k, std::size_t axis) const {
    return nodes[k].x[axis];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

struct Neighbours::Tree {
  using Metric = nanoflann::L2_Simple_Adaptor<double, TreeNodes, double, std::uint32_t>;

  explicit Tree(std::span<const CloudNode> nodes)
      : source{nodes}, index(3, source, {tuning::scattered::leaf_nodes}) {}

  TreeNodes source;
  nanoflann::KDTreeSingleIndexAdaptor<Metric, TreeNodes, 3, std::uint32_t> index;
};

Neighbours::Neighbours(scattered::ScaledNodes cloud) : cloud_(std::move(cloud)) {
  scattered::sort_in_space(cloud_.nodes);
  tree_ = std::make_unique<const Tree>(cloud_.nodes);
}

Neighbours::~Neighbours() = default;

double Neighbours::find_alone(std::uint32_t* chosen, const Point& point, std::size_t width) const {
  NearestNodes nearest{{}, cloud_.nodes, width};
  nearest.heap.reserve(width);
  tree_->index.findNeighbors(nearest, point.data(), {});
  const double farthest = std::get<0>(nearest.heap.front());
  std::ranges::sort(nearest.heap, {}, [](const auto& entry) { return std::get<1>(entry); });
  for (const auto& entry : nearest.heap) *chosen++ = std::get<2>(entry);
  return farthest;
}

// A walk through the tree costs more in mispredicted branches than the distances do. So a group of
// points shares one walk, for all the nodes in a ball that should hold their stencils, and picks
// from those in vector lanes. A point for which the ball was too small searches alone.
void Neighbours::find(std::uint32_t* chosen, std::span<const Point> points,
                      std::size_t width) const {
  std::vector<std::uint32_t> room(tuning::scattered::candidates_per_node * width);
  double needed = points.empty() ? 0 : find_alone(chosen, points.front(), width);
  for (std::size_t first = 0; first < points.size(); first += max_lanes) {
    const auto group = points.subspan(first, std::min(max_lanes, points.size() - first));
    std::uint32_t* const result = chosen + first * width;
    const double reach = needed * tuning::scattered::spare_reach;
    const auto [middle, spread] = enclosing_ball(group);
    const double radius = spread + std::sqrt(reach);
    NodesWithin within{{with_margin(radius * radius)}, room};
    tree_->index.findNeighbors(within, middle.data(), {});

    std::array<double, max_lanes> farthest{};
    farthest.fill(std::numeric_limits<double>::infinity());
    if (within.count < room.size()) {
      select_nearest({cloud_.nodes, within.room.first(within.count), reach, group, width, result,
                      farthest.data()});
    }
    needed = 0;
    for (std::size_t k = 0; k < group.size(); ++k) {
      if (farthest[k] > reach) farthest[k] = find_alone(result + k * width, group[k], width);
      needed = std::max(needed, farthest[k]);
    }
  }
}

}  // namespace fdw::detail
