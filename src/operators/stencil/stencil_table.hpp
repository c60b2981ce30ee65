// Everything that a stencil operator stores.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <optional>
#include <span>
#include <vector>

#include "operators/stencil/band_weights.hpp"
#include "operators/stencil/given_band.hpp"
#include "operators/stencil/layout.hpp"
#include "operators/stencil/sbp_rule.hpp"

namespace fdw::detail {

/// Weight k belongs to column first + k, wrapped round to column 0 after the last.
struct StencilRow {
  std::size_t first;
  std::size_t width;
  const double* weights;
  std::size_t stride;

  [[nodiscard]] double weight(std::size_t k) const { return weights[k * stride]; }
  [[nodiscard]] std::size_t column(std::size_t k, std::size_t columns) const {
    return first + k < columns ? first + k : first + k - columns;
  }
};

class StencilTable {
 public:
  /// With a coefficient a, the operator is (a u')'.
  StencilTable(std::span<const double> nodes, int order, const StencilOptions& options,
               std::optional<std::span<const double>> coefficient = std::nullopt);
  StencilTable(const Uniform& grid, int order, const StencilOptions& options,
               std::optional<std::span<const double>> coefficient = std::nullopt);

  /// Keeps the evaluation points unless given new ones. After an exception nothing has changed.
  void update(std::span<const double> nodes, std::optional<std::span<const double>> at);

  [[nodiscard]] int order() const { return rule_.order(); }
  [[nodiscard]] std::optional<double> period() const { return period_; }
  [[nodiscard]] const Layout& layout() const { return current_.layout; }
  [[nodiscard]] Closure closure() const { return sbp_ ? Closure::sbp : Closure::one_sided; }
  [[nodiscard]] std::vector<double> norm() const;
  [[nodiscard]] RowRange shared_rows() const;

  /// The band's rows times the values, from the first node of the band's first row on.
  void multiply_band(double* result, const double* values) const;

  [[nodiscard]] StencilRow row(const LooseRow& loose) const {
    return {static_cast<std::size_t>(loose.footprint.first), loose.footprint.width,
            &current_.loose_weights[loose.offset], 1};
  }
  [[nodiscard]] StencilRow row(std::size_t i) const {
    const Layout& all = layout();
    if (i < all.band_begin) return row(all.loose[i]);
    const std::size_t r = i - all.band_begin;
    if (r >= all.band_rows) return row(all.loose[i - all.band_rows]);
    const double* weights = current_.band ? current_.band->row(r) : band_.view().row(r);
    return {all.band_footprint.first + r, all.band_footprint.width, weights, panel_rows};
  }

 private:
  StencilTable(int order, const StencilOptions& options, std::size_t points,
               std::optional<std::span<const double>> coefficient);

  void compute(std::span<const double> nodes, std::optional<std::span<const double>> at);
  void stage_one_sided(const Mesh& mesh, std::optional<std::span<const double>> at);
  /// The grid is the mesh times `scale`. If `shared`, the band's rows are all alike.
  void stage_sbp(const Mesh& mesh, double scale, bool shared);
  /// Fills in the rows of the staged layout. If `shared`, the band's first serves for them all.
  void stage_rows(const Mesh& mesh, bool shared, const RowFormula& formula);

  /// What an update prepares on the side, before it touches the band.
  struct Staged {
    Layout layout;
    std::vector<double> loose_weights;
    std::optional<GivenBand> band;  ///< if there is one, it takes the place of band_
    std::vector<double> norm;       ///< on a Uniform grid, that of its short model
  };

  std::optional<SbpRule> sbp_;
  StencilRule rule_;
  std::optional<double> period_;
  Rounding rounding_;
  std::optional<std::vector<double>> points_;
  std::vector<double> coefficient_;  ///< none stands for 1
  Staged current_;
  Staged spare_;
  BandWeights band_;
};

}  // namespace fdw::detail
