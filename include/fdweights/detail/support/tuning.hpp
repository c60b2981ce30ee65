// Every constant that was chosen by measurement, with its reason. Those for speed were tuned on
// AVX2, with 32 KiB of first-level and 512 KiB of second-level cache.
#pragma once

#include <cstddef>

namespace fdw::detail::tuning {

// Accuracy of the hybrid method

/// Past this order deflation loses digits that partial products keep.
inline constexpr std::size_t highest_hybrid_order = 16;
/// The points beside this many consecutive nodes share their near nodes, so that a vector of rows
/// needs no masks. It is a multiple of every vector's length.
inline constexpr std::size_t near_block = 8;
/// Near nodes on each side of a block. With 8, the far product is so lopsided for a row at the
/// block's edge that order 16 loses two more digits. It does not follow the order, so that one
/// pass gives every order the bits that it has alone.
inline constexpr std::size_t near_margin = 20;

/// A row on n nodes is computed again if its terms exceed n + this times its largest weight. In
/// searches on clustered nodes no error was above 30 units times that ratio, and 200n are promised.
inline constexpr double spare_cancellation = 16;

// Speed of stencils and dense matrices

/// Up to this many nodes, one row is fastest with a node in each lane, and needs no heap.
inline constexpr std::size_t small_stencil = 32;
/// Up to this many nodes, a matrix is set up on the stack: the heap would double its time.
inline constexpr std::size_t small_matrix = 128;
/// Up to this many nodes, Method::partial_products forms the barycentric weights in double-word.
/// On so few, D * f feels their roundings as much as those of the samples.
inline constexpr std::size_t few_nodes = 64;
/// Entries times terms, at about which waking the other threads starts to pay.
inline constexpr std::size_t work_for_threads = 400'000;
/// What a term in double-word costs, in plain ones.
inline constexpr std::size_t enclosed_effort = 8;
/// Node products, and entries of a scalar method, at which threads start to pay.
inline constexpr std::size_t products_for_threads = 512;
inline constexpr std::size_t scalar_entries_for_threads = 10'000;
/// Threads take this many rows at a time, since neighbours share cache lines.
inline constexpr std::size_t rows_per_task = 16;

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

}  // namespace fdw::detail::tuning
