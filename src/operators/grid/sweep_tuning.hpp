// The sizes that divide a sweep's work, each with its reason.
#pragma once

#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>

namespace fdw::detail {

/// Tests shrink these, to reach every case on a small grid.
struct SweepTuning {
  tuning::GridSweep tiles = {};
  /// What the buffers of a segment's stages and its result take together, so that what one stage
  /// writes is still in the first-level cache for the next. None is above tuning::buffer_bytes.
  std::size_t segment_bytes = std::size_t{32} << 10;
  /// In smaller segments, calling the stages would take as long as their work.
  std::size_t least_segment_bytes = 1024;
  /// The most of one array in a patch. The next patch is fetched meanwhile, and must find room.
  std::size_t patch_bytes = std::size_t{32} << 10;
  /// Arrays that are smaller together are likely to be in the second-level cache already.
  std::size_t lookahead_bytes = std::size_t{768} << 10;
  /// Neighbouring tiles both compute what a product needs beyond their edges. A factor whose values
  /// are needed farther away than this is stored whole, by a sweep of its own.
  std::size_t widest_halo = 32;
  /// Whether the usual star goes to its own kernel.
  bool star_kernel = true;
};

}  // namespace fdw::detail
