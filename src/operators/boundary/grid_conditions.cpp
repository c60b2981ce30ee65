#include "operators/boundary/grid_conditions.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>

namespace fdw::detail {

std::size_t grid_size(std::size_t face, std::size_t axis) {
  if (axis > max_grid_nodes / face) {
    fail(ErrorCode::limit_exceeded, face, " x ", axis, " nodes are past the limit of ",
         max_grid_nodes, " for an assembled problem; apply the operators along each axis instead");
  }
  return face * axis;
}

GridConditions::GridConditions(std::span<const AxisConditions> axes) {
  if (axes.empty() || axes.size() > 3) {
    fail(ErrorCode::invalid_argument, "there are conditions for ", axes.size(),
         " axes; give them for one, two or three");
  }
  for (std::size_t a = 0; a < axes.size(); ++a) {
    if (axes[a].nodes == 0) fail(ErrorCode::too_few_nodes, "axis ", a, " has no nodes; add nodes");
    nodes_ = grid_size(nodes_, axes[a].nodes);
  }
  std::size_t stride = 1;
  for (const AxisConditions& axis : axes) {
    axes_.emplace_back(axis, AxisLayout{axes_.size(), axis.nodes, stride, nodes_});
    slots_.emplace_back(axes_.back().count());
    stride *= axis.nodes;
  }
  find_equations();
  if (!unsolvable_axis_) find_extension();
}

const GridConditions::Extension& GridConditions::extension() const {
  if (unsolvable_axis_) {
    fail(ErrorCode::singular, "the conditions (", axes_[*unsolvable_axis_].census(),
         ") cannot be solved for the values at the ends; change their coefficients or the grid, ",
         "or use solve, replace_rows or project");
  }
  return extension_;
}

std::pair<const LineConditions*, std::size_t> GridConditions::owner(std::size_t node) const {
  for (std::size_t a = axes_.size(); a-- > 0;) {
    if (const auto equation = axes_[a].equation_at(axes_[a].layout().index(node))) {
      return {&axes_[a], *equation};
    }
  }
  return {};
}

void GridConditions::find_equations() {
  interior_.reserve(nodes_);
  for (std::size_t node = 0; node < nodes_; ++node) {
    const auto [axis, equation] = owner(node);
    if (axis == nullptr) {
      interior_.push_back(node);
      continue;
    }
    const AxisLayout& layout = axis->layout();
    const std::size_t line = layout.line(node);
    const LineEquations& on_line = axis->on_line(line);
    for (std::size_t k = 0; k < axis->support().size(); ++k) {
      const ComplexEntry value = on_line.rows[equation][k];
      equations_.add(layout.node(line, axis->support()[k]), value);
      complex_ = complex_ || value.imag() != 0;
    }
    equations_.end_row();
    sums_.push_back(on_line.sums[equation]);
    slots_[layout.number][equation].push_back({line, boundary_.size()});
    boundary_.push_back(node);
    if (on_line.solved.empty()) unsolvable_axis_ = layout.number;
  }
}

void GridConditions::find_extension() {
  const auto append = [](SparseRows<ComplexEntry>& matrix, const Combination& row) {
    for (const auto& [column, value] : row) matrix.add(column, value);
    matrix.end_row();
  };
  for (const std::size_t node : boundary_) {
    Combination interior;
    Combination values;
    express(interior, values, node, 1);
    append(extension_.from_interior, interior);
    append(extension_.from_values, values);
  }
}

// Adds `times` u[node]. A solved equation holds only nodes that are interior or that earlier axes
// own, so the recursion ends.
void GridConditions::express(Combination& interior, Combination& values, std::size_t node,
                             ComplexEntry times) const {
  const auto [axis, equation] = owner(node);
  if (axis == nullptr) {
    interior[node] += times;
    return;
  }
  const AxisLayout& layout = axis->layout();
  const std::size_t line = layout.line(node);
  const std::span<const std::size_t> support = axis->support();
  const LineEquations::Row& solved = axis->on_line(line).solved[equation];
  for (std::size_t k = 0; k < support.size(); ++k) {
    if (solved[k] == 0.0 || axis->equation_at(support[k])) continue;
    express(interior, values, layout.node(line, support[k]), -times * solved[k]);
  }
  for (std::size_t k = 0; k < axis->count(); ++k) {
    const auto rank = std::ranges::lower_bound(boundary_, layout.node(line, axis->taken(k)));
    values[static_cast<std::size_t>(rank - boundary_.begin())] +=
        times * solved[support.size() + k];
  }
}

}  // namespace fdw::detail
