// Which nodes each row of a stencil operator uses.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "operators/axis_kind.hpp"
#include "operators/mesh.hpp"

namespace fdw::detail {

/// `width` consecutive nodes.
struct Footprint {
  NodeIndex first = 0;
  std::size_t width = 0;
};

using FootprintOf = std::function<Footprint(std::size_t row)>;
/// Writes the weights that a row has on its footprint.
using RowFormula = std::function<void(std::span<double> weights, std::size_t row, Footprint)>;

/// The options that decide a footprint, checked.
class StencilRule {
 public:
  StencilRule(int order, const StencilOptions& options);

  struct Choice {
    Footprint footprint;
    int accuracy;
  };
  [[nodiscard]] Choice choose(const Mesh& mesh, Location location) const;
  /// Refuses a grid of `count` nodes, if that is too few for a row `width` wide.
  void require_nodes(std::size_t count, std::size_t width) const;

  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] std::optional<int> degree() const { return degree_; }
  /// The width of a row that gains nothing from symmetry.
  [[nodiscard]] int full_width() const { return width_; }
  /// That row's accuracy.
  [[nodiscard]] int full_accuracy() const { return exact_powers(width_) - order_; }

 private:
  /// How many powers of x a row of this width is exact for.
  [[nodiscard]] int exact_powers(int width) const { return degree_ ? *degree_ + 1 : width; }
  [[nodiscard]] NodeIndex first_node(const Mesh& mesh, Location location, int width) const;
  [[nodiscard]] bool gains_an_order(const Mesh& mesh, Location location, int width) const;

  int order_;
  int width_ = 0;
  int bias_;
  bool by_accuracy_;
  std::optional<int> degree_;
};

/// A row outside the band: near an end, across the period, or at an irregular point.
struct LooseRow {
  std::size_t row = 0;
  Footprint footprint;
  std::size_t offset = 0;  ///< of its weights, among those of all the loose rows
};

/// The band is the longest run of rows whose footprint slides one node a row without wrapping.
struct Layout {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t widest = 0;
  int accuracy = 0;        ///< of the least accurate row
  int inner_accuracy = 0;  ///< of the most accurate

  std::size_t band_begin = 0;
  std::size_t band_rows = 0;  ///< none, or at least a panel's
  Footprint band_footprint;   ///< of the band's first row

  std::vector<LooseRow> loose;  ///< by ascending row
  std::size_t loose_entries = 0;

  void add_loose_row(std::size_t row, Footprint footprint) {
    loose.push_back({row, footprint, loose_entries});
    loose_entries += footprint.width;
  }
};

/// Fills in a layout that has only its sizes. The rows of `band` slide without wrapping.
void place_rows_around(Layout& layout, const FootprintOf& footprint_of, RowRange band);
/// The same, with the longest band that there is. Of the rows in `sliding`, which are known to
/// belong to one run, only the first and the last are inspected.
void place_rows(Layout& layout, const FootprintOf& footprint_of, RowRange sliding);

/// Overwrites `layout`, reusing its storage.
void lay_out(Layout& layout, const StencilRule& rule, const Mesh& mesh,
             std::optional<std::span<const double>> at);

}  // namespace fdw::detail
