#include "operators/stencil/stencil_table.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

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

void require_diffusivity(std::span<const double> coefficient, std::size_t points) {
  if (coefficient.size() != points) {
    fail(ErrorCode::shape_mismatch, "the coefficient has ", coefficient.size(),
         " values, but there are ", points, " nodes; give one value for each node");
  }
  require_finite(coefficient, "coefficient");
  const auto negative = std::ranges::find_if(coefficient, [](double a) { return a < 0; });
  if (negative == coefficient.end()) return;
  fail(ErrorCode::invalid_argument, "the coefficient at index ", negative - coefficient.begin(),
       " is ", *negative, "; it must not be negative, or diffusion would run backwards");
}

/// Leaves each footprint starting at a column, however it wrapped round the period.
template <std::invocable<std::span<double>, std::size_t, Footprint> Formula>
void weigh_loose_rows(Layout& layout, std::vector<double>& weights, const Mesh& mesh,
                      const Formula& formula) {
  weights.resize(layout.loose_entries);
  for (auto& [i, footprint, offset] : layout.loose) {
    formula(std::span(weights).subspan(offset, footprint.width), i, footprint);
    footprint.first = static_cast<NodeIndex>(mesh.column(footprint.first));
  }
}

}  // namespace

StencilTable::StencilTable(int order, const StencilOptions& options, std::size_t points,
                           std::optional<std::span<const double>> coefficient)
    : sbp_(sbp_rule_for(order, options)),
      rule_(order, options),
      period_(options.period),
      rounding_(options.rounding) {
  if (sbp_) sbp_->require_nodes(points, period_.has_value());
  if (!sbp_ && points == 0) rule_.require_nodes(0, rule_.full_width());
  if (!coefficient) return;
  require_diffusivity(*coefficient, points);
  coefficient_.assign(coefficient->begin(), coefficient->end());
}

StencilTable::StencilTable(std::span<const double> nodes, int order, const StencilOptions& options,
                           std::optional<std::span<const double>> coefficient)
    : StencilTable(order, options, nodes.size(), coefficient) {
  compute(nodes, options.at);
  if (options.at) points_.emplace(options.at->begin(), options.at->end());
}

StencilTable::StencilTable(const Uniform& grid, int order, const StencilOptions& options,
                           std::optional<std::span<const double>> coefficient)
    : StencilTable(order, options, grid.points, coefficient) {
  const FloatingPointScope scope;
  const MpfrScope mpfr_scope;
  require_uniform(grid, order, options);
  const bool shared = !coefficient;
  const std::vector<double> nodes = model_nodes(grid, shared ? rule_.full_width() : grid.points);
  const Mesh model(nodes, period_ ? std::optional<double>(nodes.size()) : std::nullopt);
  if (sbp_) {
    stage_sbp(model, std::abs(grid.spacing), shared);
  } else {
    lay_out(spare_.layout, rule_, model, std::nullopt);
    stage_rows(model, shared, uniform_rows(grid.spacing, order));
  }
  lengthen(spare_.layout, grid.points);
  std::swap(current_, spare_);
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
  if (sbp_) {
    const MpfrScope mpfr_scope;
    stage_sbp(mesh, 1, false);
  } else {
    stage_one_sided(mesh, at);
  }
  std::swap(current_, spare_);
}

void StencilTable::stage_one_sided(const Mesh& mesh, std::optional<std::span<const double>> at) {
  if (at) require_finite(*at, "evaluation point");
  const std::span<const double> points = at.value_or(mesh.nodes());

  lay_out(spare_.layout, rule_, mesh, at);
  weigh_loose_rows(spare_.layout, spare_.loose_weights, mesh,
                   [&](std::span<double> weights, std::size_t i, Footprint footprint) {
                     row_weights(weights, mesh, footprint.first, points[i], order(), rounding_);
                   });
  spare_.band.reset();
  band_.assign(spare_.layout, mesh, points, order(), rounding_);
}

void StencilTable::stage_sbp(const Mesh& mesh, double scale, bool shared) {
  const bool exact = shared || rounding_ == Rounding::correct;
  SbpRows rows = sbp_rows(*sbp_, mesh, scale, coefficient_, exact);
  spare_.layout = sbp_->layout(mesh);
  spare_.norm = std::move(rows.norm);
  stage_rows(mesh, shared, rows.formula);
}

void StencilTable::stage_rows(const Mesh& mesh, bool shared, const RowFormula& formula) {
  const auto checked = [&](std::span<double> weights, std::size_t i, Footprint footprint) {
    formula(weights, i, footprint);
    if (std::ranges::all_of(weights, [](double weight) { return std::isfinite(weight); })) return;
    fail(ErrorCode::out_of_range, "the weights of row ", i, " overflow; rescale the grid",
         coefficient_.empty() ? "" : " or the coefficient");
  };
  weigh_loose_rows(spare_.layout, spare_.loose_weights, mesh, checked);
  spare_.band.emplace(spare_.layout, shared, checked);
}

std::vector<double> StencilTable::norm() const {
  if (!sbp_) {
    fail(ErrorCode::invalid_argument,
         "an operator with the one-sided closure has no norm; build it with Closure::sbp");
  }
  std::vector<double> whole = current_.norm;
  const auto middle = whole.begin() + std::ssize(whole) / 2;
  const double inner = *middle;
  whole.insert(middle, layout().rows - whole.size(), inner);
  return whole;
}

RowRange StencilTable::shared_rows() const {
  if (!current_.band || !current_.band->shared()) return {};
  return {layout().band_begin, layout().band_rows};
}

void StencilTable::multiply_band(double* result, const double* values) const {
  if (current_.band) return current_.band->multiply(result, values, layout().band_rows);
  apply_band(result, band_.view(), values);
}

}  // namespace fdw::detail
