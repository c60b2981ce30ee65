// A node of a cloud, as the kernels see it.
#pragma once

#include <array>
#include <cstdint>

namespace fdw::detail {

/// Coordinates along axes that a cloud lacks are zero.
using Point = std::array<double, 3>;

struct CloudNode {
  Point x{};
  std::uint32_t index = 0;  ///< in the caller's order
};

}  // namespace fdw::detail
