// Every number that tunes a grid operator.
#pragma once

#include <cstddef>

namespace fdw::detail {

/// The sizes that the kernels are compiled for.
namespace grid_tuning {

/// Sums kept in registers at once by the general kernel. Eight hide the latency of two fused
/// multiply-add units, and share the loads of each weight and its offset.
inline constexpr std::size_t accumulators = 8;

/// The buffer for derivatives along lines, which must stay in a 32 KiB first-level cache beside
/// the data that stream through it.
inline constexpr std::size_t buffer_bytes = 8192;

/// How far ahead to ask for data, or 0 for not at all: about the memory's latency times one core's
/// bandwidth. The hardware follows few streams and stops at the end of each page, and a star of
/// radius 4 reads 17 lines.
inline constexpr std::ptrdiff_t prefetch_bytes = 1536;

/// The most neighbouring lines that each get a pointer. x86-64 has registers for few, so the
/// addresses in a larger star are formed from two strides at every step.
inline constexpr std::size_t line_pointers = 8;

}  // namespace grid_tuning

/// The sizes that divide the work. Tests shrink them, to reach every case on a small grid.
struct SweepTuning {
  /// What one plane of a tile may touch. The next plane finds it in the second-level cache, which
  /// has 512 KiB or more, and is never used evenly.
  std::size_t tile_bytes = std::size_t{320} << 10;
  /// Thinner tiles would read their neighbours' lines more often than their own.
  std::size_t least_tile_lines = 8;
  /// Longer lines are cut, so that threads can share even a single one.
  std::size_t longest_line_bytes = std::size_t{128} << 10;
  /// A result this large would not stay in any cache, so it is written past them, which saves
  /// reading it first.
  std::size_t streaming_bytes = std::size_t{32} << 20;
  /// Below this, waking the threads takes as long as the work.
  std::size_t threaded_bytes = std::size_t{256} << 10;
  /// More tiles balance the load better, but each cut across the planes reads some of them twice.
  std::size_t tiles_per_thread = 4;
};

}  // namespace fdw::detail
