// The constants that tune the weights and the operators, each with its reason. Those for speed were
// tuned on AVX2, with 32 KiB of first-level and 512 KiB of second-level cache.
#pragma once

#include <cstddef>

namespace fdw::detail::tuning {

// Accuracy of the hybrid method

/// Past this order deflation loses digits that partial products keep.
inline constexpr std::size_t highest_hybrid_order = 16;
/// The points beside a block of consecutive nodes share their near nodes, so that a vector of rows
/// needs no masks. A block has this many nodes, or one for each lane if that is more.
inline constexpr std::size_t least_near_block = 4;
/// Near nodes on each side of a block. With a margin of one block, the far product is so lopsided
/// for a row at the block's edge that order 16 loses two more digits. It does not follow the order,
/// so that one pass gives every order the bits that it has alone.
constexpr std::size_t near_margin(std::size_t block) { return 2 * block; }
/// Where four nodes' barycentric weights are within this ratio, and their distances from a point
/// too, their entries are alike, with alternating signs. Those can be added plainly, and any one
/// gives their size.
inline constexpr double smooth_ratio = 1.5;
/// The sums of such groups are added plainly too, over this many columns. The errors of a longer
/// run would show in the row's sum.
inline constexpr std::size_t plainly_added = 32;

/// A row on n nodes is computed again if its terms exceed n + this times its largest weight. In
/// searches on clustered nodes no error was above 30 units times that ratio, and 200n are promised.
inline constexpr double spare_cancellation = 16;

// Speed of stencils and dense matrices

/// Up to this many nodes, one row is fastest with a node in each lane, and needs no heap.
inline constexpr std::size_t small_stencil = 32;
/// Up to this many nodes, a matrix is set up on the stack: the heap would double its time.
inline constexpr std::size_t small_matrix = 256;
/// Up to this many nodes, Method::partial_products forms the barycentric weights in double-word.
/// On so few, D * f feels their roundings as much as those of the samples.
inline constexpr std::size_t few_nodes = 64;
/// Entries times terms, at about which waking the other threads starts to pay.
inline constexpr std::size_t work_for_threads = 400'000;
/// What a term in double-word costs, in plain ones.
inline constexpr std::size_t enclosed_effort = 8;
/// A weight in doubt goes straight to integers if they will have at most so many bits. Arithmetic
/// on those is as quick as MPFR's, and needs no second try.
inline constexpr long quick_integer_bits = 8192;
/// Node products, and entries of a scalar method, at which threads start to pay.
inline constexpr std::size_t products_for_threads = 512;
inline constexpr std::size_t scalar_entries_for_threads = 10'000;
/// Threads take this many rows at a time, since neighbours share cache lines.
inline constexpr std::size_t rows_per_task = 16;
/// Such rows in double-word take this much of the stack before the heap, which is slow beside them.
inline constexpr std::size_t batch_stack_bytes = std::size_t{32} << 10;

/// A panel of the hybrid method keeps its rows' series in this much of the first-level cache. The
/// taller it is, the longer the runs of stores down each column.
inline constexpr std::size_t hybrid_panel_bytes = std::size_t{24} << 10;
/// A panel of partial products wants as long runs, and its left products in the cache. Where they
/// would not fit, it keeps one segment's and computes the others twice.
inline constexpr std::size_t sweep_rows = 256;
inline constexpr std::size_t sweep_cache_bytes = std::size_t{1200} << 10;
inline constexpr std::size_t sweep_most_bytes = std::size_t{32} << 20;
inline constexpr std::size_t sweep_segment = 64;
/// Rows that cannot be stored in place pass through a buffer of this height.
inline constexpr std::size_t buffered_rows = 64;

/// Threads take this many panels of a band at a time, once there are eight such batches.
inline constexpr std::size_t band_batch = 1024;

// Speed of compact operators

/// Lines that are copied side by side at a time: enough to keep the arithmetic busy.
inline constexpr std::size_t packed_lines = 32;
/// Entries that the backward sweep should still find in a second-level cache of 512 KiB.
inline constexpr std::size_t cached_entries = 32'768;
/// Fewer lines than the first defeat the prefetcher; more than the second crowd the first cache.
inline constexpr std::size_t narrowest_block = 64;
inline constexpr std::size_t widest_block = 256;
/// The entries of packed lines that one thread takes at a time, and the least worth a thread.
inline constexpr std::size_t entries_in_share = 65'536;

// Speed of grid operators

/// The most vectors that the kernel takes through each step. They hide the latency of two fused
/// multiply-add units, and share the cost of reading the step.
inline constexpr std::size_t accumulators = 12;
/// The lines whose ends it takes together, if the registers allow.
inline constexpr std::size_t lines_at_ends = 8;
/// The most of an array that it takes as one long line, before it goes back for the ends.
inline constexpr std::size_t joined_bytes = std::size_t{32} << 10;

/// How far ahead to ask for data, or 0 for not at all: about the memory's latency times one core's
/// bandwidth. The hardware follows few streams and stops at the end of each page, and a star of
/// radius 4 reads 17 lines.
inline constexpr std::ptrdiff_t prefetch_bytes = 1536;

/// The most neighbouring lines that each get a pointer. x86-64 has registers for few, so the
/// addresses in a larger star are formed from two strides at every step.
inline constexpr std::size_t line_pointers = 8;

/// The sizes that divide the work. Tests shrink them, to reach every case on a small grid.
struct GridSweep {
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

}  // namespace fdw::detail::tuning
