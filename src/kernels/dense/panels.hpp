// Dense matrices in plain doubles, a panel of rows at a time, with one row in each vector lane.
//
// Call these inside a FloatingPointScope. Their results mean nothing if they return false or if the
// scope has left the range of double.
#pragma once

#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>

#include "kernels/barycentric/barycentric.hpp"

namespace fdw::detail {

inline constexpr std::size_t max_panel_nodes = std::size_t{1} << 17;
/// Columns are filled this many at a time. Fewer need more loads, and more need more registers.
inline constexpr std::size_t group_size = 4;
/// The check for cancellation first looks at this many nodes together.
inline constexpr std::size_t check_block = 16;

/// The nodes by rank, with weights that share one exponent.
struct PanelNodes {
  /// `ascending` must outlive this.
  PanelNodes(std::span<const double> values, std::span<const std::size_t> ascending, bool symmetric,
             Arithmetic arithmetic, Memory memory);

  [[nodiscard]] std::size_t size() const { return column.size(); }

  Barycentric scaled;
  std::span<const std::size_t> column;
  bool in_range;  ///< false if the weights span more than the range of double
  long weight_exponent = 0;
  Workspace<double> weight;  ///< 1 / p_j = weight 2^weight_exponent, and |weight| <= 1
  double* block_weight;      ///< the largest |weight| of each check_block
};

/// Consecutive rows, at least a vector of them, of matrices that are stored by columns.
struct Panel {
  std::span<const double> points;
  /// Of the node at or just below each point. The NearWindows around these must ascend, and be
  /// equal within each vector; the last vector overlaps the one before it. Partial products need
  /// none.
  const std::size_t* ranks = nullptr;
  std::size_t lowest = 0;                       ///< the order of results[0]
  std::span<const MatrixView<double>> results;  ///< whole matrices
  std::size_t first_row = 0;                    ///< the row of points[0] in those
  /// The matrices' rows above this one, a whole number of vectors, are also stored reflected.
  std::size_t mirrored = 0;
  bool zero_row_sums = false;
  bool checked = false;  ///< for cancellation; the hybrid kernel always checks
  /// Flag k * rows + i is raised if row i of results[k] has cancelled, or may have underflowed.
  char* failed = nullptr;

  [[nodiscard]] std::size_t highest() const { return lowest + results.size() - 1; }
};

bool fill_hybrid(const PanelNodes& nodes, const Panel& panel, Memory memory);
std::size_t hybrid_panel_height(std::size_t highest, std::size_t orders);

/// For one order.
bool fill_partial_products(const PanelNodes& nodes, const Panel& panel, Memory memory);
std::size_t sweep_panel_height(std::size_t nodes, std::size_t order);

/// The length at which partial products are cut. A few lengths get code of their own, and the check
/// needs two terms more.
constexpr std::size_t carried_terms(std::size_t order, bool checked) {
  if (checked) order += 2;
  for (const std::size_t terms : {2, 3, 5, 9}) {
    if (order < terms) return terms;
  }
  return order + 1;
}

/// Whether the panel's left products are kept a segment at a time.
bool is_segmented(std::size_t nodes, const Panel& panel);

}  // namespace fdw::detail
