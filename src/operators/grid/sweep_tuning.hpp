// The sizes that divide a sweep's work, each with its reason.
#pragma once

#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>

namespace fdw::detail {

/// Tests shrink these, to reach every case on a small grid.
struct SweepTuning {
  tuning::GridSweep tiles = {};
  /// What the buffers of a segment's stages take together. Buffers that fitted the first-level
  /// cache would save less than listing the steps so often costs.
  std::size_t segment_bytes = std::size_t{96} << 10;
  /// In smaller segments, calling the stages would take as long as their work.
  std::size_t least_segment_bytes = 4096;
  /// The most of one array in a patch. The next patch is fetched meanwhile, and must find room.
  std::size_t patch_bytes = std::size_t{48} << 10;
  /// Arrays that are smaller together are likely to be in some cache, and fetching only slows them.
  std::size_t lookahead_bytes = std::size_t{12} << 20;
  /// Neighbouring tiles both compute what a product needs beyond their edges. A factor whose values
  /// are needed farther away than this is stored whole, by a sweep of its own.
  std::size_t widest_halo = 32;
  /// A stage is inlined if that takes at most this many more loads for each point than storing it.
  /// Each tap then multiplies by the coefficients apart, so more would not pay.
  std::size_t extra_inlined_loads = 1;
  /// The lines near a face are alike from plane to plane, and so are taken for this many planes at
  /// once. Their data should still be in a cache.
  std::size_t slab_planes = 32;
  /// Whether the usual star goes to its own kernel.
  bool star_kernel = true;
};

}  // namespace fdw::detail
