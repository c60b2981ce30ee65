// The conditions at the two ends of one axis, as equations in the values along it.
#pragma once

#include <cstddef>
#include <fdweights/operators/conditions.hpp>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace fdw::detail {

/// Coefficients by column.
using SparseRow = std::map<std::size_t, double>;

struct EndEquation {
  std::size_t node;  ///< the one that it takes over
  std::size_t end;   ///< the one at which it holds
  SparseRow row;
  std::span<const double> values;

  /// The same solved for its node: u[node] = solved * u + sum_k mixture[k] * (equation k's value).
  SparseRow solved = {};
  std::vector<double> mixture = {};
};

class AxisConstraints {
 public:
  /// Keeps views of the conditions' values.
  AxisConstraints(const AxisConditions& conditions, std::size_t axis);

  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  [[nodiscard]] std::span<const EndEquation> equations() const { return equations_; }
  /// The equation that took this node over, or null.
  [[nodiscard]] const EndEquation* equation_at(std::size_t node) const;
  /// Whether the equations fix the values at the nodes that they took over.
  [[nodiscard]] bool solvable() const { return solvable_; }

 private:
  void add(const AxisEnd& end, bool last, std::size_t axis);
  bool solve();

  std::size_t nodes_;
  std::vector<EndEquation> equations_;
  bool solvable_ = false;
};

}  // namespace fdw::detail
