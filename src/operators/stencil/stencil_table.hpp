// Everything that a stencil operator stores.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <optional>
#include <span>
#include <vector>

#include "operators/stencil/band_weights.hpp"
#include "operators/stencil/layout.hpp"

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
  StencilTable(std::span<const double> nodes, int order, const StencilOptions& options);

  /// Keeps the evaluation points unless given new ones. After an exception nothing has changed.
  void update(std::span<const double> nodes, std::optional<std::span<const double>> at);

  [[nodiscard]] int order() const { return rule_.order(); }
  [[nodiscard]] std::optional<double> period() const { return period_; }
  [[nodiscard]] const Layout& layout() const { return current_.layout; }
  [[nodiscard]] BandView band() const { return band_.view(); }

  [[nodiscard]] StencilRow row(const LooseRow& loose) const {
    return {static_cast<std::size_t>(loose.footprint.first), loose.footprint.width,
            &current_.loose_weights[loose.offset], 1};
  }
  [[nodiscard]] StencilRow row(std::size_t i) const {
    const Layout& all = layout();
    if (i < all.band_begin) return row(all.loose[i]);
    const std::size_t r = i - all.band_begin;
    if (r >= all.band_rows) return row(all.loose[i - all.band_rows]);
    return {all.band_footprint.first + r, all.band_footprint.width, band().row(r), panel_rows};
  }

 private:
  void compute(std::span<const double> nodes, std::optional<std::span<const double>> at);

  /// What an update prepares on the side, before it touches the band.
  struct Staged {
    Layout layout;
    std::vector<double> loose_weights;
  };

  StencilRule rule_;
  std::optional<double> period_;
  Rounding rounding_;
  std::optional<std::vector<double>> points_;
  Staged current_;
  Staged spare_;
  BandWeights band_;
};

}  // namespace fdw::detail
