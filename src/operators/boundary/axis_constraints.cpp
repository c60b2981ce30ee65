#include "operators/boundary/axis_constraints.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <string>

namespace fdw::detail {

AxisConstraints::AxisConstraints(const AxisConditions& conditions, std::size_t axis)
    : nodes_(conditions.nodes) {
  const std::size_t count =
      conditions.first.condition.equations.size() + conditions.last.condition.equations.size();
  if (nodes_ <= count) {
    fail(ErrorCode::too_few_nodes, "the ", count, " boundary equations on axis ", axis,
         " need at least ", count + 1, " nodes, but it has ", nodes_, "; add nodes");
  }
  add(conditions.first, false, axis);
  add(conditions.last, true, axis);
  solvable_ = solve();
}

const EndEquation* AxisConstraints::equation_at(std::size_t node) const {
  for (const EndEquation& equation : equations_) {
    if (equation.node == node) return &equation;
  }
  return nullptr;
}

void AxisConstraints::add(const AxisEnd& end, bool last, std::size_t axis) {
  const std::string subject = std::string("the condition at the ") + (last ? "last" : "first") +
                              " node of axis " + std::to_string(axis);
  const std::size_t end_node = last ? nodes_ - 1 : 0;
  std::size_t depth = 0;
  for (const auto& [a, b, values] : end.condition.equations) {
    if (!std::isfinite(a) || !std::isfinite(b)) {
      fail(ErrorCode::not_finite, subject, " has coefficients ", a, " and ", b,
           "; they must be finite");
    }
    require_finite(values.values(), "boundary value");
    SparseRow row{{end_node, a}};
    if (b != 0) {
      if (end.slope.starts.empty()) {
        fail(ErrorCode::invalid_argument, subject,
             " involves du/dx; give the axis's first derivative in place of its size");
      }
      require_finite<double>(end.slope.values, "first-derivative weight");
      for (std::size_t k = 0; k < end.slope.values.size(); ++k) {
        row[end.slope.columns[k]] += b * end.slope.values[k];
      }
    }
    std::erase_if(row, [](const auto& entry) { return entry.second == 0; });
    if (row.empty()) {
      fail(ErrorCode::singular, subject, ", ", a, " u + ", b,
           " du/dx, says nothing about u; give a coefficient that is not zero");
    }
    equations_.push_back({last ? end_node - depth : depth, end_node, row, values.values()});
    ++depth;
  }
}

// Gauss-Jordan elimination with row pivoting, on rows scaled to a largest entry of one.
bool AxisConstraints::solve() {
  struct Row {
    SparseRow entries;
    std::vector<double> mixture;

    void divide(double divisor) {
      for (auto& entry : entries) entry.second /= divisor;
      for (double& share : mixture) share /= divisor;
    }
    void subtract(const Row& other, double times) {
      for (const auto& [column, value] : other.entries) entries[column] -= times * value;
      for (std::size_t k = 0; k < mixture.size(); ++k) mixture[k] -= times * other.mixture[k];
    }
  };
  const std::size_t count = equations_.size();
  std::vector<Row> rows(count);
  for (std::size_t k = 0; k < count; ++k) {
    rows[k] = {equations_[k].row, std::vector<double>(count)};
    rows[k].mixture[k] = 1;
    double largest = 0;
    for (const auto& entry : rows[k].entries) largest = std::max(largest, std::abs(entry.second));
    rows[k].divide(largest);
  }

  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t node = equations_[k].node;
    for (std::size_t i = k + 1; i < count; ++i) {
      if (std::abs(rows[i].entries[node]) > std::abs(rows[k].entries[node])) {
        std::swap(rows[i], rows[k]);
      }
    }
    const double pivot = rows[k].entries[node];
    if (!(std::abs(pivot) > 1e-13)) return false;
    rows[k].divide(pivot);
    for (std::size_t i = 0; i < count; ++i) {
      if (i != k) rows[i].subtract(rows[k], rows[i].entries[node]);
    }
  }

  for (std::size_t k = 0; k < count; ++k) {
    for (const auto& [column, value] : rows[k].entries) {
      if (value != 0 && equation_at(column) == nullptr) equations_[k].solved[column] = -value;
    }
    equations_[k].mixture = rows[k].mixture;
  }
  return true;
}

}  // namespace fdw::detail
