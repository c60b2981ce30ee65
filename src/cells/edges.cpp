#include "cells/edges.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/weights/options.hpp>
#include <utility>

#include "numbers/double_word.hpp"
#include "operators/stencil/uniform.hpp"

namespace fdw::detail::cells {
namespace {

/// An edge that misses the period by this part of a cell does so by rounding.
constexpr double period_slack = 1e-3;

}  // namespace

void require_cell_order(int order, std::size_t cells) {
  if (order < 0) {
    fail(ErrorCode::invalid_argument, "the order is ", order, "; it must be 0 (the value) or more");
  }
  if (order >= max_order) {
    fail(ErrorCode::limit_exceeded, "order ", order, " is past the limit of ", max_order - 1,
         " for cell averages");
  }
  if (std::cmp_greater_equal(order, cells)) {
    fail(ErrorCode::too_few_nodes, "order ", order, " needs at least ", order + 1,
         " cells, but the edges bound ", cells, "; add edges or lower the order");
  }
}

Mesh edge_mesh(std::span<const double> edges, std::optional<double> period) {
  require_edges(edges);
  const Mesh open(edges, std::nullopt);
  if (!period) return open;
  require_period(*period);
  const double span = std::abs(edges.back() - edges[0]);
  const double slack = period_slack * std::abs(edges.back() - edges[edges.size() - 2]);
  if (span - *period > slack) {
    fail(ErrorCode::invalid_argument, "the period ", *period, " is shorter than the edges' span ",
         span, "; give the edges of one period");
  }
  return {edges.first(edges.size() - (*period - span <= slack ? 1 : 0)), period};
}

std::size_t cell_count(const Uniform& edges, std::optional<double> period) {
  require_uniform(edges, 0, {});
  const std::size_t between = std::max<std::size_t>(edges.points, 1) - 1;
  if (!period) return between;
  require_period(*period);
  const double width = std::abs(edges.spacing);
  for (const std::size_t count : {between, edges.points}) {
    if (std::abs(*period / width - static_cast<double>(count)) <= period_slack) return count;
  }
  fail(ErrorCode::invalid_argument, "the period is ", *period, ", but ", between,
       " cells of width ", width, " span ", static_cast<double>(between) * width,
       "; correct the period or the spacing");
}

double edge_offset(const Mesh& edges, NodeIndex edge, double origin) {
  const double stored = edges.nodes()[edges.column(edge)];
  // The difference is kept whole, since the turns may cancel all its leading digits.
  const DoubleWord apart(stored, -origin);
  return std::fma(static_cast<double>(edges.turns(edge)), edges.turn(), apart.high) + apart.low;
}

}  // namespace fdw::detail::cells
