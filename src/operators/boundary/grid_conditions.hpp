// Each axis's conditions, repeated on every line of a tensor-product grid, without their values.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "operators/boundary/line_conditions.hpp"

namespace fdw::detail {

/// A boundary node's rank is its place in boundary(). Each matrix here has a row for each rank.
class GridConditions {
 public:
  /// A line on which an equation holds, and the rank of the node that it takes over there.
  struct Slot {
    std::size_t line;
    std::size_t rank;
  };
  /// u[boundary] = from_interior * u + from_values * (the equations' values, by rank).
  struct Extension {
    SparseRows<ComplexEntry> from_interior;
    SparseRows<ComplexEntry> from_values;
  };

  explicit GridConditions(std::span<const AxisConditions> axes);

  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  [[nodiscard]] std::span<const LineConditions> axes() const { return axes_; }
  [[nodiscard]] const std::vector<std::size_t>& interior() const { return interior_; }
  [[nodiscard]] const std::vector<std::size_t>& boundary() const { return boundary_; }

  [[nodiscard]] const SparseRows<ComplexEntry>& equations() const { return equations_; }
  /// Of each equation's row, without its rounding errors.
  [[nodiscard]] std::span<const ComplexEntry> sums() const { return sums_; }
  [[nodiscard]] bool complex() const { return complex_; }
  [[nodiscard]] std::span<const Slot> slots(std::size_t axis, std::size_t equation) const {
    return slots_[axis][equation];
  }
  /// Refuses conditions that do not fix the values at the nodes that they took over.
  [[nodiscard]] const Extension& extension() const;

 private:
  using Combination = std::map<std::size_t, ComplexEntry>;

  /// The axis and the equation that took this node over, or null.
  [[nodiscard]] std::pair<const LineConditions*, std::size_t> owner(std::size_t node) const;
  void find_equations();
  void find_extension();
  void express(Combination& interior, Combination& values, std::size_t node,
               ComplexEntry times) const;

  std::size_t nodes_ = 1;
  std::vector<LineConditions> axes_;
  std::vector<std::size_t> interior_;
  std::vector<std::size_t> boundary_;
  SparseRows<ComplexEntry> equations_;
  std::vector<ComplexEntry> sums_;
  bool complex_ = false;
  std::vector<std::vector<std::vector<Slot>>> slots_;
  Extension extension_;
  std::optional<std::size_t> unsolvable_axis_;
};

}  // namespace fdw::detail
