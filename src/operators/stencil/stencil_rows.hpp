// The kind of axis operator that holds one short stencil a row: a band, and loose rows around it.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "operators/axis_kind.hpp"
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

/// An operator whose rows come from any formula.
struct GivenRows {
  /// The width and `local` are filled in. The shared rows are stored once, and only the first of
  /// them is asked for, so there may be any number.
  AxisFacts facts;
  /// The nodes of a row: at most max_width, and no more than there are. With a period they may run
  /// past either end.
  FootprintOf footprint;
  RowFormula formula;
  /// For Closure::sbp. If it is shorter than the rows, its middle entry is repeated.
  std::vector<double> norm = {};
};

/// Refuses weights that are not finite. The functions are not kept, so the result has no update().
BasicStencilOperator stencil_operator(const GivenRows& rows);

class StencilRows : public AxisKind {
 public:
  explicit StencilRows(const GivenRows& given);

  void apply(const Lines& lines) const override;
  void visit_rows(RowRange range, const RowVisitor& visit) const override;
  [[nodiscard]] std::vector<double> norm() const override;

  [[nodiscard]] virtual std::shared_ptr<StencilRows> clone() const {
    return std::make_shared<StencilRows>(*this);
  }
  // Given rows refuse these two. After an exception nothing has changed.
  /// Keeps the evaluation points unless given new ones.
  virtual void update(std::span<const double> nodes, std::optional<std::span<const double>> at);
  virtual void update_coefficient(std::span<const double> coefficient);

  /// Writes a row by ascending column, and returns its length.
  std::size_t sorted_row(std::span<std::size_t> indices, std::span<double> weights,
                         std::size_t i) const;

 protected:
  /// All but the band. An update prepares one on the side, so that an Error changes nothing.
  struct Stored {
    Layout layout;
    std::vector<double> loose_weights;
    std::vector<double> norm;
  };

  explicit StencilRows(const AxisFacts& facts) : AxisKind(facts) {}

  /// Refuses new nodes or points that are not as many as the old.
  void require_update_fits(std::span<const double> nodes, std::optional<std::span<const double>> at,
                           bool has_points) const;

  /// Fills in the loose rows of its layout, and leaves each starting at a column, however it
  /// wrapped round the period.
  template <std::invocable<std::span<double>, std::size_t, Footprint> Formula>
  static void weigh_loose_rows(Stored& staged, const Formula& formula) {
    const auto columns = static_cast<NodeIndex>(staged.layout.columns);
    staged.loose_weights.resize(staged.layout.loose_entries);
    for (auto& [i, footprint, offset] : staged.layout.loose) {
      formula(std::span(staged.loose_weights).subspan(offset, footprint.width), i, footprint);
      footprint.first = (footprint.first % columns + columns) % columns;
    }
  }
  /// Fills in those and replaces the band. If `shared`, the band's first row serves for them all.
  /// The message for weights that overflow asks to rescale the `culprit`.
  void weigh_rows(Stored& staged, bool shared, const RowFormula& formula, std::string_view culprit);
  /// Puts the staged rows to use, and leaves the old ones in their place.
  void adopt(Stored& staged);

  Stored stored_;
  BandWeights band_;

 private:
  [[nodiscard]] StencilRow row(const LooseRow& loose) const {
    return {static_cast<std::size_t>(loose.footprint.first), loose.footprint.width,
            &stored_.loose_weights[loose.offset], 1};
  }
  [[nodiscard]] StencilRow row(std::size_t i) const {
    const Layout& all = stored_.layout;
    if (i < all.band_begin) return row(all.loose[i]);
    const std::size_t r = i - all.band_begin;
    if (r >= all.band_rows) return row(all.loose[i - all.band_rows]);
    return {all.band_footprint.first + r, all.band_footprint.width, band_.row(r), panel_rows};
  }

  void apply_down(MatrixView<double> result, MatrixView<const double> values) const;
  void apply_across(MatrixView<double> result, MatrixView<const double> values) const;
  void apply_to_sheet(MatrixView<double> result, MatrixView<const double> values) const;
};

struct StencilAccess {
  /// The operator's kind is StencilRows.
  static BasicStencilOperator wrap(BasicAxisOperator d) {
    return BasicStencilOperator(std::move(d));
  }
};

}  // namespace fdw::detail
