#include "operators/stencil/stencil_table.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/stencil/fitted_rows.hpp"
#include "operators/stencil/row_weights.hpp"
#include "operators/stencil/sbp_rows.hpp"
#include "operators/stencil/uniform.hpp"
#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"

namespace fdw::detail {
namespace {

std::optional<SbpRule> sbp_rule_for(int order, const StencilOptions& options) {
  if (options.closure == Closure::one_sided) return std::nullopt;
  static_cast<void>(name(options.closure));  // refuses a number that is no closure
  return SbpRule(order, options);
}

}  // namespace

StencilTable::StencilTable(int order, const StencilOptions& options, std::size_t points)
    : StencilRows(AxisFacts{.order = order, .period = options.period, .closure = options.closure}),
      sbp_(sbp_rule_for(order, options)),
      rule_(order, options),
      rounding_(options.rounding) {
  if (sbp_) sbp_->require_nodes(points, facts_.period.has_value());
  if (!sbp_ && points == 0) rule_.require_nodes(0, rule_.full_width());
}

StencilTable::StencilTable(std::span<const double> nodes, int order, const StencilOptions& options)
    : StencilTable(order, options, nodes.size()) {
  compute(nodes, options.at);
  if (options.at) points_.emplace(options.at->begin(), options.at->end());
}

StencilTable::StencilTable(const Uniform& grid, int order, const StencilOptions& options)
    : StencilTable(order, options, grid.points) {
  const FloatingPointScope scope;
  const MpfrScope mpfr_scope;
  require_uniform(grid, order, options);
  const std::vector<double> nodes = model_nodes(grid, rule_.full_width());
  const Mesh model(nodes, facts_.period ? std::optional<double>(nodes.size()) : std::nullopt);
  if (sbp_) {
    stage_sbp(model, std::abs(grid.spacing), true);
  } else {
    lay_out(spare_.layout, rule_, model, std::nullopt);
    weigh_rows(spare_, true,
               options.degree ? fitted_rows(grid.spacing, order, *options.degree)
                              : uniform_rows(grid.spacing, order),
               "the grid");
  }
  lengthen(spare_.layout, grid.points);
  adopt(spare_);
}

void StencilTable::update(std::span<const double> nodes,
                          std::optional<std::span<const double>> at) {
  require_update_fits(nodes, at, points_.has_value());
  if (!at) return points_ ? compute(nodes, *points_) : compute(nodes, std::nullopt);
  compute(nodes, at);
  std::copy(at->begin(), at->end(), points_->begin());
}

void StencilTable::compute(std::span<const double> nodes,
                           std::optional<std::span<const double>> at) {
  const FloatingPointScope scope;
  const Mesh mesh(nodes, facts_.period);
  if (sbp_) {
    const MpfrScope mpfr_scope;
    stage_sbp(mesh, 1, false);
  } else {
    stage_one_sided(mesh, at);
  }
  adopt(spare_);
}

void StencilTable::stage_one_sided(const Mesh& mesh, std::optional<std::span<const double>> at) {
  if (at) require_finite(*at, "evaluation point");
  const std::span<const double> points = at.value_or(mesh.nodes());

  lay_out(spare_.layout, rule_, mesh, at);
  if (const std::optional<int> degree = rule_.degree()) {
    const MpfrScope mpfr_scope;
    return weigh_rows(spare_, false, fitted_rows(mesh, points, facts_.order, *degree, rounding_),
                      "the grid");
  }
  weigh_loose_rows(spare_, [&](std::span<double> weights, std::size_t i, Footprint footprint) {
    row_weights(weights, mesh, footprint.first, points[i], facts_.order, rounding_);
  });
  band_.assign(spare_.layout, mesh, points, facts_.order, rounding_);
}

void StencilTable::stage_sbp(const Mesh& mesh, double scale, bool shared) {
  const bool exact = shared || rounding_ == Rounding::correct;
  SbpRows rows = sbp_rows(*sbp_, mesh, scale, {}, exact);
  spare_.layout = sbp_->layout(mesh);
  spare_.norm = std::move(rows.norm);
  weigh_rows(spare_, shared, rows.formula, "the grid");
}

}  // namespace fdw::detail
