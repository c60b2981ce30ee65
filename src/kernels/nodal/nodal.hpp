// Orders 1 and 2 at the nodes themselves, in two flat passes with one row in each vector lane. With
// r_j = 1 / (x_i - x_j) and s_i = sum r_j,
//
//   order 1:  D_ij = (p_i / p_j) r_j,                D_ii = s_i,
//   order 2:  D_ij = 2 (p_i / p_j) r_j (s_i - r_j),  D_ii = s_i^2 - sum r_j^2.
//
// The first pass finds p_i and s_i, and the second the entries. Bounds on the nodes keep every step
// in range. Call these inside a FloatingPointScope.
#pragma once

#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>

#include "support/workspace.hpp"

namespace fdw::detail {

namespace tuning {

/// A matrix of up to this many entries stays in the cache, and a vector of rows runs through all
/// its columns. A larger one takes so many columns at a time, down panels of so many rows.
inline constexpr std::size_t nodal_cached_entries = 6400;
inline constexpr std::size_t nodal_columns = 16;
inline constexpr std::size_t nodal_panel_rows = 512;
/// With more entries than this, columns come from beyond the caches unless they are asked for.
inline constexpr std::size_t nodal_uncached_entries = 360'000;
/// Up to so many nodes the products carry their rounding errors along, which cuts a row's error
/// fivefold. Larger matrices are a sixteenth faster without.
inline constexpr std::size_t nodal_compensated_nodes = 256;
/// A row's sum does D * f least harm in the diagonal, which keeps it until another entry is so many
/// times larger than the diagonal's terms.
inline constexpr double nodal_heavy_ratio = 16;

}  // namespace tuning

/// The first pass, for nodes that ascend or descend.
struct NodalFactors {
  NodalFactors(std::span<const double> values, Memory memory);

  std::size_t size;
  /// False, and nothing below has a meaning, if the nodes are fewer than max_lanes, are out of
  /// order or not finite, or if their span, gaps or products are too extreme for plain doubles.
  bool usable = false;
  /// If so, only the first half of the nodes, with the middle one, have a product and a sum.
  bool symmetric = false;
  double scale = 1;          ///< the power of two that gives the nodes a span of about 4
  std::size_t heaviest = 0;  ///< a node whose weight is at least half the largest

  Workspace<double> storage;
  double* node;     ///< scaled
  double* nearest;  ///< the largest |r_j|
  double* product;  ///< p_i, over a power of two that all share
  double* weight;   ///< 1 / product, at most 1 in size
  double* sum;      ///< s_i
};

/// At least a vector of rows, stored by columns.
struct NodalPanel {
  std::size_t order;
  MatrixView<double> entries;
  /// The node of each row; if null, the nodes from `first_node` on.
  const std::size_t* nodes;
  std::size_t first_node;
  /// If set, the last entry of the whole matrix, into which each row is also stored reflected. Of a
  /// middle row the first half prevails.
  double* corner;
  bool zero_row_sums;
  /// For each row: 0 if it is finished. Otherwise its sum is not yet zero, and its digits are good
  /// only if its largest entry is at least this.
  double* doubts;
};

/// The second pass. Returns whether every row is finished.
bool fill_nodal(const NodalFactors& factors, const NodalPanel& panel, Memory memory);

}  // namespace fdw::detail
