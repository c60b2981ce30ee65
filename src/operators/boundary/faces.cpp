#include "operators/boundary/faces.hpp"

#include <fdweights/support/error.hpp>
#include <optional>

namespace fdw::detail {

std::size_t grid_size(std::size_t face, std::size_t axis) {
  if (axis > max_grid_nodes / face) {
    fail(ErrorCode::limit_exceeded, face, " x ", axis, " nodes are past the limit of ",
         max_grid_nodes, " for an assembled problem; apply the operators along each axis instead");
  }
  return face * axis;
}

std::vector<LineConditions> conditions_on_lines(std::span<const AxisConditions* const> axes,
                                                AxisLabels labels) {
  if (axes.empty() || axes.size() > 3) {
    fail(ErrorCode::invalid_argument, "there are conditions for ", axes.size(),
         " axes; give them for one, two or three");
  }
  const auto label = [&](std::size_t a) {
    return labels == AxisLabels::from_fastest ? a : axes.size() - 1 - a;
  };
  Extents extents;
  std::size_t nodes = 1;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    extents[a] = axes[a]->nodes;
    if (extents[a] == 0) {
      fail(ErrorCode::too_few_nodes, "axis ", label(a), " has no nodes; add nodes");
    }
    nodes = grid_size(nodes, extents[a]);
  }
  std::vector<LineConditions> result;
  for (std::size_t a = 0, stride = 1; a < axes.size(); stride *= extents[a++]) {
    result.emplace_back(*axes[a], AxisLayout{a, extents[a], stride, nodes, extents, label(a)});
  }
  return result;
}

ConstraintRows face_rows(std::span<const LineConditions> axes, FaceSlots& slots) {
  ConstraintRows result{axes[0].layout().grid};
  for (const LineConditions& axis : axes) slots.emplace_back(axis.count());
  const auto add_row = [&](std::size_t node, const LineConditions& axis, std::size_t equation) {
    const AxisLayout& layout = axis.layout();
    const std::size_t line = layout.line(node);
    const LineEquations& on_line = axis.on_line(line);
    for (std::size_t k = 0; k < axis.support().size(); ++k) {
      result.rows.add(layout.node(line, axis.support()[k]), on_line.rows[equation][k]);
    }
    result.rows.end_row();
    result.sums.push_back(on_line.sums[equation]);
    result.stages.push_back(layout.number);
    slots[layout.number][equation].push_back({line, result.nodes.size()});
    result.nodes.push_back(node);
  };
  const std::size_t length = result.extents.rows;
  for (std::size_t first = 0; first < axes[0].layout().grid_nodes; first += length) {
    // A later axis claims a whole line along the first, or none of it.
    const LineConditions* later = nullptr;
    std::size_t later_equation = 0;
    for (const LineConditions& axis : axes.subspan(1)) {
      if (const auto equation = axis.equation_at(axis.layout().index(first))) {
        later = &axis;
        later_equation = *equation;
      }
    }
    for (std::size_t i = 0; i < length; ++i) {
      if (later != nullptr) {
        add_row(first + i, *later, later_equation);
      } else if (const std::optional<std::size_t> equation = axes[0].equation_at(i)) {
        add_row(first + i, axes[0], *equation);
      }
    }
  }
  return result;
}

}  // namespace fdw::detail
