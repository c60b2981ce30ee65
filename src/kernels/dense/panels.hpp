// Partial products in doubles, vectorised across the rows of a matrix.
//
// Call these inside a FloatingPointScope. Their results mean nothing if they return false or if the
// scope has left the range of double.
#pragma once

#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <limits>
#include <span>

namespace fdw::detail {

/// The widest vector, and so the fewest rows in a panel.
inline constexpr std::size_t max_lanes = 8;
inline constexpr std::size_t max_panel_nodes = std::size_t{1} << 17;
/// Nodes are taken this many at a time. Fewer need more workspace, and more need more arithmetic.
/// The bound in enclosed_sweep.cpp depends on it.
inline constexpr std::size_t group_size = 4;

enum class Arithmetic {
  plain,
  enclosed,  ///< double-word with an error bound: the nearest double, or NaN if that is in doubt
};

/// The nodes in factor order, with their barycentric weights.
struct PanelNodes {
  PanelNodes(std::span<const double> values, std::span<const std::size_t> ascending, bool symmetric,
             Arithmetic kind, Memory memory);

  /// Whether the nodes are neither equispaced nor, like Gauss nodes, close to equal in weight.
  [[nodiscard]] bool irregular() const;

  Arithmetic arithmetic;
  int node_exponent = 0;
  Scratch<double> nodes;  ///< times 2^node_exponent, so that they span about 4
  double least_gap = std::numeric_limits<double>::infinity();
  double greatest_gap = 0;
  Scratch<std::size_t> column;
  Scratch<std::size_t> mirror_column;  ///< of the node with the opposite rank
  Scratch<std::size_t> neighbour;      ///< the position of a node a few ranks nearer the middle

  bool in_range = true;  ///< false if a product left the range of double, on whichever thread
  long weight_exponent = 0;
  Scratch<double> weight_high;  ///< 1 / p_j = (high + low) 2^weight_exponent
  Scratch<double> weight_low;
};

/// Consecutive rows of a matrix that is stored by columns.
struct Panel {
  std::span<const double> points;
  std::size_t order = 0;
  double* entries = nullptr;
  std::size_t stride = 0;
  /// If set, the row opposite the first one. Opposite rows are filled too, going upward.
  double* mirror = nullptr;
  /// Plain arithmetic: take each row's sum out of its largest entry.
  bool zero_row_sums = false;
  /// Enclosed arithmetic: one flag a row, set where the row may hold a NaN.
  char* in_doubt = nullptr;
  /// Enclosed arithmetic, if set, laid out like the entries: |exact - (high + low)| <= radius.
  double* highs = nullptr;
  double* lows = nullptr;
  double* radii = nullptr;
};

/// How many rows a panel should have.
std::size_t panel_height(const PanelNodes& nodes, std::size_t order);

bool fill_panel(const PanelNodes& nodes, const Panel& panel, Memory memory);

}  // namespace fdw::detail
