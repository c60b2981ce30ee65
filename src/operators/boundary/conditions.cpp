// Each axis's constraints, repeated on every line of a tensor-product grid.
#include <algorithm>
#include <cmath>
#include <fdweights/operators/conditions.hpp>
#include <fdweights/support/error.hpp>
#include <ranges>
#include <utility>

#include "operators/boundary/axis_constraints.hpp"

namespace fdw::detail {
namespace {

/// An axis within a grid whose first index runs fastest.
struct GridAxis {
  AxisConstraints constraints;
  std::size_t stride;

  [[nodiscard]] std::size_t index(std::size_t node) const {
    return node / stride % constraints.nodes();
  }
  /// The node at `new_index` on the same line.
  [[nodiscard]] std::size_t moved(std::size_t node, std::size_t new_index) const {
    return node - index(node) * stride + new_index * stride;
  }
  /// The equation's right-hand side on the line through `node`.
  [[nodiscard]] double value(const EndEquation& equation, std::size_t node,
                             std::size_t grid_nodes) const {
    if (equation.values.size() == 1) return equation.values[0];
    if (equation.values.size() == grid_nodes) return equation.values[moved(node, equation.end)];
    return equation.values[node % stride + node / (stride * constraints.nodes()) * stride];
  }
};

void append_row(Csr<>& matrix, const SparseRow& row) {
  for (const auto& [column, value] : row) {
    if (value == 0) continue;
    matrix.columns.push_back(column);
    matrix.values.push_back(value);
  }
  matrix.starts.push_back(matrix.values.size());
}

class ConstrainedGrid {
 public:
  explicit ConstrainedGrid(std::span<const AxisConditions> axes) {
    if (axes.empty() || axes.size() > 3) {
      fail(ErrorCode::invalid_argument, "there are conditions for ", axes.size(),
           " axes; give them for one, two or three");
    }
    for (const AxisConditions& axis : axes) {
      axes_.push_back({AxisConstraints(axis, axes_.size()), nodes_});
      nodes_ = grid_size(nodes_, axis.nodes);
    }
    for (std::size_t a = 0; a < axes_.size(); ++a) require_value_counts(a);
  }

  void find_equations(Constraints& result) const {
    result.nodes = nodes_;
    result.values.resize(nodes_);
    result.equations.starts = {0};
    for (std::size_t node = 0; node < nodes_; ++node) {
      const auto [axis, equation] = owner(node);
      SparseRow row;
      if (equation != nullptr) {
        for (const auto& [index, value] : equation->row) row[axis->moved(node, index)] = value;
        result.values[node] = axis->value(*equation, node, nodes_);
      }
      append_row(result.equations, row);
      (equation != nullptr ? result.boundary : result.interior).push_back(node);
    }
  }

  void find_extension(Constraints& result) const {
    for (std::size_t a = 0; a < axes_.size(); ++a) {
      if (axes_[a].constraints.solvable()) continue;
      result.obstacle = "the conditions on axis " + std::to_string(a) +
                        " cannot be solved for the boundary values; change their coefficients or "
                        "the grid, or replace rows instead";
      return;
    }
    std::vector<std::size_t> rank(nodes_);
    for (std::size_t k = 0; k < result.interior.size(); ++k) rank[result.interior[k]] = k;
    result.extension.starts = {0};
    for (std::size_t node = 0; node < nodes_; ++node) {
      SparseRow row;
      result.offsets.push_back(express(row, node, 1, rank));
      append_row(result.extension, row);
    }
  }

 private:
  void require_value_counts(std::size_t a) const {
    const std::size_t face = nodes_ / axes_[a].constraints.nodes();
    for (const EndEquation& equation : axes_[a].constraints.equations()) {
      const std::size_t count = equation.values.size();
      if (count == 1 || count == face || count == nodes_) continue;
      fail(ErrorCode::shape_mismatch, "a condition on axis ", a, " has ", count,
           " values; give one, or one for each node of the face (", face, ") or of the grid (",
           nodes_, ")");
    }
  }

  [[nodiscard]] std::pair<const GridAxis*, const EndEquation*> owner(std::size_t node) const {
    for (const GridAxis& axis : std::views::reverse(axes_)) {
      if (const EndEquation* equation = axis.constraints.equation_at(axis.index(node))) {
        return {&axis, equation};
      }
    }
    return {};
  }

  /// Adds `times` u[node], in terms of the interior values, to `row`, and returns the constant
  /// part. A solved equation refers only to nodes that earlier axes own, so the recursion ends.
  double express(SparseRow& row, std::size_t node, double times,
                 std::span<const std::size_t> rank) const {
    const auto [axis, equation] = owner(node);
    if (equation == nullptr) {
      row[rank[node]] += times;
      return 0;
    }
    double constant = 0;
    const std::span<const EndEquation> all = axis->constraints.equations();
    for (std::size_t k = 0; k < all.size(); ++k) {
      constant += times * equation->mixture[k] * axis->value(all[k], node, nodes_);
    }
    for (const auto& [index, weight] : equation->solved) {
      constant += express(row, axis->moved(node, index), times * weight, rank);
    }
    return constant;
  }

  std::vector<GridAxis> axes_;
  std::size_t nodes_ = 1;
};

}  // namespace

std::size_t grid_size(std::size_t face, std::size_t axis) {
  if (axis > max_grid_nodes / face) {
    fail(ErrorCode::limit_exceeded, face, " x ", axis, " nodes are past the limit of ",
         max_grid_nodes, " for an assembled problem; apply the operators along each axis instead");
  }
  return face * axis;
}

Constraints constrain(std::span<const AxisConditions> axes) {
  const ConstrainedGrid grid(axes);
  Constraints result;
  grid.find_equations(result);
  grid.find_extension(result);
  return result;
}

Csr<> slope_row(const BasicStencilOperator& derivative, std::size_t i) {
  if (derivative.order() != 1) {
    fail(ErrorCode::invalid_argument, "boundary conditions take a first derivative, but this ",
         "operator has order ", derivative.order());
  }
  if (derivative.period()) {
    fail(ErrorCode::invalid_argument, "a periodic axis has no ends; leave out its conditions");
  }
  return derivative.csr(i, 1);
}

Csr<> slope_row(std::span<const double> row) {
  SparseRow entries;
  for (std::size_t j = 0; j < row.size(); ++j) {
    if (row[j] != 0) entries[j] = row[j];
  }
  Csr<> result{{0}, {}, {}};
  append_row(result, entries);
  return result;
}

Csr<> row_scaling(std::span<const double> sums, std::span<const double> sizes,
                  std::span<const double> right) {
  Csr<> scaling{{0}, {}, {}};
  bool blind_to_constants = true;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (!std::isfinite(sizes[i]) || !std::isfinite(right[i])) {
      fail(ErrorCode::not_finite, "row ", i, " of the ",
           std::isfinite(sizes[i]) ? "right-hand side" : "matrix", " is not finite");
    }
    if (!std::isnormal(sizes[i])) {
      fail(ErrorCode::singular, "row ", i, " of the matrix is zero; give that node an equation");
    }
    blind_to_constants = blind_to_constants && sums[i] <= 0x1p-50 * sizes[i];
    scaling.starts.push_back(i + 1);
    scaling.columns.push_back(i);
    scaling.values.push_back(std::ldexp(1.0, -std::ilogb(sizes[i])));
  }
  if (blind_to_constants) {
    fail(ErrorCode::singular, "the system is singular, since any constant can be added to its ",
         "solution; fix the value somewhere, with a Dirichlet or Robin condition");
  }
  return scaling;
}

}  // namespace fdw::detail
