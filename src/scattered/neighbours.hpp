// The nearest nodes to any point, from nanoflann's k-d tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "scattered/nodes.hpp"

namespace fdw::detail {

class Neighbours {
 public:
  explicit Neighbours(scattered::ScaledNodes cloud);
  Neighbours(const Neighbours&) = delete;
  Neighbours& operator=(const Neighbours&) = delete;
  ~Neighbours();

  /// Its nodes are sorted in space.
  [[nodiscard]] const scattered::ScaledNodes& cloud() const { return cloud_; }

  /// For each point, the positions of its `width` nearest nodes, by ascending index. Ties go to the
  /// lower index. It is quickest for points that are sorted in space.
  void find(std::uint32_t* chosen, std::span<const Point> points, std::size_t width) const;

 private:
  struct Tree;

  /// Returns the squared distance of the farthest.
  double find_alone(std::uint32_t* chosen, const Point& point, std::size_t width) const;

  scattered::ScaledNodes cloud_;
  std::unique_ptr<const Tree> tree_;
};

}  // namespace fdw::detail
