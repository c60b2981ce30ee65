// A row differentiates the running integral once more, so it takes the edges that a stencil
// operator of the next order would take as its nodes.
#include <algorithm>
#include <fdweights/cells/cell_operator.hpp>
#include <fdweights/cells/weights.hpp>
#include <fdweights/detail/weights/checks.hpp>
#include <optional>
#include <utility>
#include <vector>

#include "cells/edges.hpp"
#include "operators/stencil/stencil_rows.hpp"
#include "operators/stencil/uniform.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail::cells {
namespace {

/// The rule for the edges, with the refusals worded for cells.
StencilRule edge_rule(int order, StencilOptions options, std::size_t cells) {
  require_cell_order(order, cells);
  if (options.closure != Closure::one_sided || options.degree || options.band ||
      options.tolerance || options.speed != Speed::phase) {
    fail(ErrorCode::invalid_argument,
         "an operator on cell averages takes only a width or an accuracy, a bias, points, a "
         "period and a rounding; leave out the other options");
  }
  const long width = options.width ? *options.width : long{order} + options.accuracy.value_or(2);
  if (options.width && width <= order) {
    fail(ErrorCode::invalid_argument, "the width is ", width, ", but order ", order,
         " needs at least ", order + 1, " cells in a row");
  }
  if (width >= max_width) {
    fail(ErrorCode::limit_exceeded, "rows of ", width, " cells are past the limit of ",
         max_width - 1, "; lower the width or the accuracy");
  }
  if (const long needed = width + (options.period ? 1 : 0); std::cmp_less(cells, needed)) {
    fail(ErrorCode::too_few_nodes, "these rows need a grid of at least ", needed,
         " cells, but the edges bound ", cells, "; add edges, or lower the width or the accuracy");
  }
  if (options.width) ++*options.width;
  return {order + 1, options};
}

Footprint cells_within(Footprint edges) { return {edges.first, edges.width - 1}; }

/// Exact weights, from offset_of(j), which is how far edge j lies beyond the row's point.
template <std::invocable<NodeIndex> Offset>
void round_exact_row(std::span<double> weights, Footprint cells, const Offset& offset_of, int order,
                     double point) {
  std::vector<Rational> offsets;
  for (NodeIndex j = 0; j <= std::ssize(weights); ++j)
    offsets.push_back(offset_of(cells.first + j));
  std::ranges::transform(cell_weights(offsets, order), weights.begin(),
                         [](const Rational& weight) { return to_double(weight) + 0.0; });
  require_in_range(as_row(weights), static_cast<std::size_t>(order), point);
}

AxisFacts cell_facts(std::size_t rows, std::size_t cells, int order, const StencilRule& rule,
                     std::optional<double> period) {
  return {.rows = rows,
          .columns = cells,
          .order = order,
          .accuracy = rule.full_accuracy(),
          .period = period};
}

/// Notes the accuracy of one more row.
void include_row(AxisFacts& facts, std::size_t row, int accuracy) {
  facts.accuracy = row == 0 ? accuracy : std::min(facts.accuracy, accuracy);
  facts.inner_accuracy = std::max(facts.inner_accuracy, accuracy);
}

BasicStencilOperator on_stored_edges(std::span<const double> edges, int order,
                                     const StencilOptions& options) {
  const Mesh mesh = edge_mesh(edges, options.period);
  const StencilRule rule = edge_rule(order, options, cell_count(mesh));
  const std::span<const double> points = options.at.value_or(edges);
  require_finite(points, "evaluation point");

  AxisFacts facts = cell_facts(points.size(), cell_count(mesh), order, rule, options.period);
  std::vector<Footprint> footprints;
  footprints.reserve(points.size());
  Location location;
  for (std::size_t i = 0; i < points.size(); ++i) {
    location = options.at ? mesh.locate(points[i], location.node + 1)
                          : Location{static_cast<NodeIndex>(i)};
    const auto [footprint, accuracy] = rule.choose(mesh, location);
    footprints.push_back(cells_within(footprint));
    include_row(facts, i, accuracy);
  }

  const auto exact_edge = [&](NodeIndex j) -> Rational {
    return mesh.nodes()[mesh.column(j)] + Rational(mesh.turn()) * static_cast<long>(mesh.turns(j));
  };
  const auto formula = [&](std::span<double> weights, std::size_t i, Footprint cells) {
    if (cells.first >= 0 && cells.first + std::ssize(weights) < mesh.size() &&
        (options.at || i < mesh.nodes().size())) {
      const auto own = edges.subspan(static_cast<std::size_t>(cells.first), cells.width + 1);
      std::ranges::copy(cell_stencil(own, order, {points[i], options.rounding}), weights.begin());
      return;
    }
    // An edge of another period is no double.
    const Rational point = options.at ? points[i] : exact_edge(static_cast<NodeIndex>(i));
    const auto offset_of = [&](NodeIndex j) { return Rational(exact_edge(j) - point); };
    round_exact_row(weights, cells, offset_of, order, points[i]);
  };
  return stencil_operator({facts, [&](std::size_t i) { return footprints[i]; }, formula});
}

}  // namespace
}  // namespace detail::cells

BasicStencilOperator cell_operator(std::span<const double> edges, int order,
                                   const StencilOptions& options) {
  const detail::FloatingPointScope scope;
  return detail::cells::on_stored_edges(edges, order, options);
}

BasicStencilOperator detail::uniform_cell_operator(const Uniform& edges, int order,
                                                   const StencilOptions& options) {
  const FloatingPointScope scope;
  const std::size_t count = cells::cell_count(edges, options.period);
  const StencilRule rule = cells::edge_rule(order, options, count);
  require_uniform(edges, order, {.at = options.at});

  // A short grid has a row of every kind, and its middle row stands for all those that it lacks.
  const std::vector<double> nodes = model_nodes(edges, static_cast<std::size_t>(rule.full_width()));
  const Mesh model(nodes, options.period ? std::optional<double>(nodes.size()) : std::nullopt);
  const auto lacking = static_cast<NodeIndex>(edges.points) - model.size();
  const NodeIndex middle = model.size() / 2;
  const auto footprint_of = [&](std::size_t i) {
    const NodeIndex shift = std::clamp(static_cast<NodeIndex>(i) - middle, NodeIndex{0}, lacking);
    const Footprint found = rule.choose(model, {static_cast<NodeIndex>(i) - shift}).footprint;
    return cells::cells_within({found.first + shift, found.width});
  };

  AxisFacts facts = cells::cell_facts(edges.points, count, order, rule, options.period);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    cells::include_row(facts, i, rule.choose(model, {static_cast<NodeIndex>(i)}).accuracy);
  }
  if (lacking > 0) {
    const Footprint inner = footprint_of(static_cast<std::size_t>(middle));
    const auto first = static_cast<std::size_t>(middle - inner.first);
    facts.shared_rows = {first, std::min(count + 1 - inner.width, edges.points - first)};
  }
  const auto formula = [&](std::span<double> weights, std::size_t i, Footprint on) {
    const auto offset_of = [&](NodeIndex j) -> Rational {
      return Rational(edges.spacing) * (j - static_cast<NodeIndex>(i));
    };
    cells::round_exact_row(weights, on, offset_of, order, static_cast<double>(i) * edges.spacing);
  };
  return stencil_operator({facts, footprint_of, formula});
}

}  // namespace fdw
