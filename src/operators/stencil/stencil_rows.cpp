#include "operators/stencil/stencil_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <utility>

namespace fdw::detail {

BasicStencilOperator stencil_operator(const GivenRows& rows) {
  return StencilAccess::wrap(AxisAccess::make<StencilRows>(rows));
}

StencilRows::StencilRows(const GivenRows& given) : AxisKind(given.facts) {
  Stored staged{.layout = {}, .loose_weights = {}, .norm = given.norm};
  Layout& layout = staged.layout;
  layout.rows = facts_.rows;
  layout.columns = facts_.columns;
  layout.accuracy = facts_.accuracy;
  layout.inner_accuracy = facts_.inner_accuracy;
  const RowRange alike = facts_.shared_rows;
  const bool shared = alike.count >= panel_rows;
  if (shared) {
    place_rows_around(layout, given.footprint, alike);
  } else {
    place_rows(layout, given.footprint, {});
  }
  weigh_rows(staged, shared, given.formula, "the grid");
  adopt(staged);
}

void StencilRows::weigh_rows(Stored& staged, bool shared, const RowFormula& formula,
                             std::string_view culprit) {
  const auto checked = [&](std::span<double> weights, std::size_t i, Footprint footprint) {
    formula(weights, i, footprint);
    if (std::ranges::all_of(weights, [](double weight) { return std::isfinite(weight); })) return;
    fail(ErrorCode::out_of_range, "the weights of row ", i, " overflow; rescale ", culprit);
  };
  weigh_loose_rows(staged, checked);
  band_ = BandWeights(staged.layout, shared, checked);
}

void StencilRows::adopt(Stored& staged) {
  std::swap(stored_, staged);
  const Layout& layout = stored_.layout;
  facts_.rows = layout.rows;
  facts_.columns = layout.columns;
  facts_.width = layout.widest;
  facts_.accuracy = layout.accuracy;
  facts_.inner_accuracy = layout.inner_accuracy;
  facts_.local = true;
  facts_.shared_rows = band_.shared() ? RowRange{layout.band_begin, layout.band_rows} : RowRange{};
}

void StencilRows::update(std::span<const double> /*nodes*/,
                         std::optional<std::span<const double>> /*at*/) {
  fail(ErrorCode::invalid_argument,
       "a designed or staggered operator, a filter or an operator on cells cannot move to other "
       "nodes; build a new one");
}

void StencilRows::update_coefficient(std::span<const double> /*coefficient*/) {
  fail(ErrorCode::invalid_argument, "this operator has no coefficient; build one with diffusion");
}

void StencilRows::require_update_fits(std::span<const double> nodes,
                                      std::optional<std::span<const double>> at,
                                      bool has_points) const {
  if (nodes.size() != facts_.columns) {
    fail(ErrorCode::shape_mismatch, "the operator has ", facts_.columns,
         " nodes, but the update has ", nodes.size(), "; build a new operator for a new size");
  }
  if (at && !has_points) {
    fail(ErrorCode::invalid_argument,
         "the operator is evaluated on its nodes; update it with the nodes alone");
  }
  if (at && at->size() != facts_.rows) {
    fail(ErrorCode::shape_mismatch, "the operator has ", facts_.rows,
         " evaluation points, but the update has ", at->size(),
         "; build a new operator for a new size");
  }
}

std::vector<double> StencilRows::norm() const {
  std::vector<double> whole = stored_.norm;
  const auto middle = whole.begin() + std::ssize(whole) / 2;
  const double inner = *middle;
  whole.insert(middle, facts_.rows - whole.size(), inner);
  return whole;
}

std::size_t StencilRows::sorted_row(std::span<std::size_t> indices, std::span<double> weights,
                                    std::size_t i) const {
  const StencilRow stencil = row(i);
  // The columns that have wrapped round are the lowest.
  const std::size_t unwrapped = std::min(stencil.width, facts_.columns - stencil.first);
  for (std::size_t k = 0; k < stencil.width; ++k) {
    const std::size_t place = k < unwrapped ? k + stencil.width - unwrapped : k - unwrapped;
    indices[place] = stencil.column(k, facts_.columns);
    weights[place] = stencil.weight(k);
  }
  return stencil.width;
}

void StencilRows::visit_rows(RowRange range, const RowVisitor& visit) const {
  std::array<std::size_t, max_width> indices;
  std::array<double, max_width> weights;
  for (std::size_t i = range.first; i < range.first + range.count; ++i) {
    const std::size_t length = sorted_row(indices, weights, i);
    visit(std::span(indices).first(length), std::span(weights).first(length));
  }
}

}  // namespace fdw::detail
