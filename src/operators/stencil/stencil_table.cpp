#include "operators/stencil/stencil_table.hpp"

#include <algorithm>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/stencil/row_weights.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw::detail {

StencilTable::StencilTable(std::span<const double> nodes, int order, const StencilOptions& options)
    : rule_(order, options), period_(options.period), rounding_(options.rounding) {
  if (nodes.empty()) rule_.require_nodes(0, rule_.full_width());
  compute(nodes, options.at);
  if (options.at) points_.emplace(options.at->begin(), options.at->end());
}

void StencilTable::update(std::span<const double> nodes,
                          std::optional<std::span<const double>> at) {
  if (nodes.size() != layout().columns) {
    fail(ErrorCode::shape_mismatch, "the operator has ", layout().columns,
         " nodes, but the update has ", nodes.size(), "; build a new operator for a new size");
  }
  if (!at) return points_ ? compute(nodes, *points_) : compute(nodes, std::nullopt);
  if (!points_) {
    fail(ErrorCode::invalid_argument,
         "the operator is evaluated on its nodes; update it with the nodes alone");
  }
  if (at->size() != layout().rows) {
    fail(ErrorCode::shape_mismatch, "the operator has ", layout().rows,
         " evaluation points, but the update has ", at->size(),
         "; build a new operator for a new size");
  }
  compute(nodes, at);
  std::copy(at->begin(), at->end(), points_->begin());
}

void StencilTable::compute(std::span<const double> nodes,
                           std::optional<std::span<const double>> at) {
  const FloatingPointScope scope;
  const Mesh mesh(nodes, period_);
  if (at) require_finite(*at, "evaluation point");
  const std::span<const double> points = at.value_or(nodes);

  lay_out(spare_.layout, rule_, mesh, at);
  spare_.loose_weights.resize(spare_.layout.loose_entries);
  for (auto& [i, footprint, offset] : spare_.layout.loose) {
    row_weights(std::span(spare_.loose_weights).subspan(offset, footprint.width), mesh,
                footprint.first, points[i], order(), rounding_);
    footprint.first = static_cast<NodeIndex>(mesh.column(footprint.first));
  }
  band_.assign(spare_.layout, mesh, points, order(), rounding_);
  std::swap(current_, spare_);
}

}  // namespace fdw::detail
