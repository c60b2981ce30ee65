#include "kernels/scattered/nearest.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/scattered/nearest.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <limits>
#include <memory_resource>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// A key is index * 2^24 + position, so that keys sort by index.
constexpr double key_base = 0x1p24;

/// The `count` least of the values, ascending in each lane. Four values at a time sink through the
/// list by exchanges, so no branch depends on the data. The values need room for three more.
HWY_NOINLINE void keep_least(Vector* HWY_RESTRICT least, std::size_t count,
                             Vector* HWY_RESTRICT values, std::size_t size) {
  for (std::size_t k = 0; k < count; ++k) least[k] = splat(infinity);
  for (std::size_t k = 0; k < 3; ++k) values[size + k] = splat(infinity);
  for (std::size_t first = 0; first < size; first += 4) {
    std::array sinking{values[first], values[first + 1], values[first + 2], values[first + 3]};
    for (std::size_t k = 0; k < std::min(count, first + 4); ++k) {
      Vector held = least[k];
#pragma GCC unroll 4
      for (Vector& value : sinking) {
        const Vector lower = hn::Min(held, value);
        value = hn::Max(held, value);
        held = lower;
      }
      least[k] = held;
    }
  }
}

void select_in_lanes(const Selection& selection) {
  const std::size_t width = selection.width;
  const std::size_t room = selection.candidates.size() + 4;
  const Workspace<Vector> storage(3 * room + width, std::pmr::get_default_resource());
  Vector* const distances = storage.data();
  Vector* const keys = distances + room;
  Vector* const taken = keys + room;
  Vector* const least = taken + room;
  const Vector reach = splat(selection.reach);

  for (std::size_t first = 0; first < selection.points.size(); first += lanes) {
    const std::size_t used = std::min(lanes, selection.points.size() - first);
    std::array<Vector, 3> at;
    for (std::size_t a = 0; a < 3; ++a) {
      at[a] = from_lanes(
          [&](std::size_t lane) { return selection.points[first + std::min(lane, used - 1)][a]; });
    }

    std::size_t count = 0;
    for (const std::uint32_t position : selection.candidates) {
      const CloudNode& node = selection.nodes[position];
      const Vector x = at[0] - splat(node.x[0]);
      const Vector y = at[1] - splat(node.x[1]);
      const Vector z = at[2] - splat(node.x[2]);
      // Not fused, so that it rounds as the tree's distance does.
      distances[count] = x * x + y * y + z * z;
      keys[count] = splat(node.index * key_base + position);
      count += hn::AllFalse(tag, distances[count] <= reach) ? 0 : 1;
    }
    keep_least(least, width, distances, count);
    const Vector farthest = least[width - 1];
    std::copy_n(lanes_of(farthest).begin(), used, selection.farthest + first);

    // Of the nodes at just that distance, the lowest keys fill the places that are left.
    Vector places = splat(0);
    for (std::size_t k = 0; k < width; ++k) {
      places = places + hn::IfThenElseZero(least[k] == farthest, splat(1));
    }
    for (std::size_t c = 0; c < count; ++c) {
      taken[c] = hn::IfThenElse(distances[c] == farthest, keys[c], splat(infinity));
    }
    places = hn::IfThenElseZero(farthest <= reach, places);
    const auto ties = static_cast<std::size_t>(hn::GetLane(hn::MaxOfLanes(tag, places)));
    keep_least(least, ties, taken, count);
    Vector last_key = splat(0);
    for (std::size_t k = 0; k < ties; ++k) {
      last_key = hn::IfThenElse(splat(static_cast<double>(k)) < places, least[k], last_key);
    }

    std::size_t wanted = 0;
    for (std::size_t c = 0; c < count; ++c) {
      const Mask near =
          hn::Or(distances[c] < farthest, hn::And(distances[c] == farthest, keys[c] <= last_key));
      taken[wanted] = hn::IfThenElse(near, keys[c], splat(infinity));
      wanted += hn::AllFalse(tag, near) ? 0 : 1;
    }
    keep_least(least, width, taken, wanted);
    for (std::size_t k = 0; k < width; ++k) {
      const auto key = lanes_of(hn::IfThenElseZero(farthest <= reach, least[k]));
      for (std::size_t lane = 0; lane < used; ++lane) {
        selection.chosen[(first + lane) * width + k] =
            static_cast<std::uint32_t>(static_cast<std::int64_t>(key[lane]) & 0xff'ffff);
      }
    }
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(select_in_lanes);

void select_nearest(const Selection& selection) {
  HWY_DYNAMIC_DISPATCH(select_in_lanes)(selection);
}

}  // namespace fdw::detail
#endif
