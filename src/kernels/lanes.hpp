// What callers of the kernels must know about vectors.
#pragma once

#include <cstddef>

namespace fdw::detail {

/// The most doubles in a vector, on any target.
inline constexpr std::size_t max_lanes = 8;

/// The doubles in a vector on the target that runs.
std::size_t lane_count();

}  // namespace fdw::detail
