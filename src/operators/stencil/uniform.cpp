#include "operators/stencil/uniform.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/weights.hpp>
#include <numeric>
#include <optional>

namespace fdw::detail {

void require_uniform(const Uniform& grid, int order, const StencilOptions& options) {
  constexpr std::size_t max_points = 1'000'000'000'000;
  if (grid.points > max_points) {
    fail(ErrorCode::limit_exceeded, "a uniform grid of ", grid.points,
         " points is past the limit of ", max_points, "; give fewer, and no negative number");
  }
  if (!std::isfinite(grid.spacing)) {
    fail(ErrorCode::not_finite, "the spacing is ", grid.spacing, "; it must be finite");
  }
  if (grid.spacing == 0) {
    fail(ErrorCode::duplicate_nodes, "the spacing is 0; give the distance between two nodes");
  }
  require_spacing_in_range(grid.spacing, order);
  if (options.at) {
    fail(ErrorCode::invalid_argument,
         "an operator on a Uniform grid is evaluated on its nodes; to choose the evaluation "
         "points, give the nodes themselves");
  }
  if (!options.period) return;
  require_period(*options.period);
  const double step = std::abs(grid.spacing);
  const double length = static_cast<double>(grid.points) * step;
  if (std::abs(*options.period - length) > 1e-6 * step + 1e-15 * *options.period) {
    fail(ErrorCode::invalid_argument, "the period is ", *options.period, ", but ", grid.points,
         " points at a spacing of ", step, " make a period of ", length,
         "; leave out the point that repeats the first, or correct the spacing");
  }
}

std::vector<double> model_nodes(const Uniform& grid, std::size_t width) {
  std::vector<double> nodes(std::min(grid.points, 2 * width + 32));
  std::iota(nodes.begin(), nodes.end(), 0.0);
  if (grid.spacing < 0) std::ranges::reverse(nodes);
  return nodes;
}

RowFormula uniform_rows(double spacing, int order) {
  Rational power = 1;
  for (int k = 0; k < order; ++k) power *= Rational(spacing);
  return [power, spacing, order, plan = std::optional<Plan<Rational>>()](
             std::span<double> weights, std::size_t row, Footprint footprint) mutable {
    if (!plan || plan->size() != footprint.width) {
      std::vector<Rational> nodes(footprint.width);
      std::iota(nodes.begin(), nodes.end(), 0);
      plan.emplace(nodes);
    }
    const Rational at(static_cast<NodeIndex>(row) - footprint.first);
    std::ranges::transform(plan->weights(order, at), weights.begin(),
                           [&](const Rational& weight) { return to_double(weight / power) + 0.0; });
    require_in_range(as_row(weights), static_cast<std::size_t>(order),
                     static_cast<double>(row) * spacing);
  };
}

void lengthen(Layout& layout, std::size_t points) {
  const std::size_t added = points - layout.rows;
  for (LooseRow& loose : layout.loose) {
    const bool after_band = loose.row >= layout.band_begin;
    const bool starts_at_far_end = loose.footprint.first > static_cast<NodeIndex>(loose.row);
    if (after_band || starts_at_far_end) loose.footprint.first += static_cast<NodeIndex>(added);
    if (after_band) loose.row += added;
  }
  layout.band_rows += added;
  layout.rows = layout.columns = points;
}

}  // namespace fdw::detail
