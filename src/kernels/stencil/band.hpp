// Kernels for a band: rows whose stencils slide along the grid, one node a row.
//
// Weights are stored in panels of eight rows, with the k-th weights of the eight side by side, so
// that a vector holds one stencil a lane. The last panel overlaps the one before it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace fdw::detail {

inline constexpr std::size_t panel_rows = 8;
/// The widest stencil that fill_panels takes.
inline constexpr std::size_t max_kernel_width = 32;

struct BandShape {
  std::size_t rows = 0;  ///< none, or at least panel_rows
  std::size_t width = 0;

  [[nodiscard]] std::size_t panels() const { return (rows + panel_rows - 1) / panel_rows; }
  [[nodiscard]] std::size_t panel_size() const { return panel_rows * width; }
  [[nodiscard]] std::size_t first_row(std::size_t panel) const {
    return std::min(panel * panel_rows, rows - panel_rows);
  }
};

/// Row r is at points[r], on the nodes from nodes[r] on.
struct BandProblem {
  BandShape shape;
  std::size_t order;
  const double* nodes;
  const double* points;
  double scale;   ///< a power of two that keeps products of scaled distances in range
  double factor;  ///< order! scale^order
};

/// Writes `count` panels, from panel `first` on, one after another. A row whose sums may have
/// cancelled gets NaN as its first weight. Returns whether none did.
bool fill_panels(double* weights, const BandProblem& problem, std::size_t first, std::size_t count);

struct BandView {
  BandShape shape;
  const double* weights;
  const std::size_t* offsets;  ///< of each panel's weights; equal panels may share them

  /// The row's first weight. The others follow at a stride of panel_rows.
  [[nodiscard]] const double* row(std::size_t r) const {
    const std::size_t panel = r / panel_rows;
    return weights + offsets[panel] + (r - shape.first_row(panel));
  }
};

/// result[r] = sum_k weight(r, k) values[r + k].
void apply_band(double* result, const BandView& band, const double* values);

/// result[c] = sum_k weights[k] lines[k][c], for c below result.size().
void combine_lines(std::span<double> result, std::span<const double> weights,
                   const double* const* lines);

struct Gaps {
  double least;
  double greatest;
};

/// The range of direction * (x[j + 1] - x[j]). A gap that is not a number counts as zero.
Gaps measure_gaps(std::span<const double> nodes, double direction);

}  // namespace fdw::detail
