// Constraints B u = g without their values g, and the matrices that follow from them.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "operators/boundary/boundary_runs.hpp"
#include "operators/boundary/constraint_rows.hpp"
#include "operators/boundary/elimination.hpp"
#include "operators/boundary/faces.hpp"
#include "operators/boundary/projection.hpp"
#include "operators/boundary/row_algebra.hpp"
#include "support/lazy.hpp"

namespace fdw::detail {

/// The caller of a template makes sure that a real T loses nothing.
class Constraints {
 public:
  /// From conditions on faces.
  explicit Constraints(std::vector<LineConditions> axes);
  /// From a caller's rows, which are checked.
  Constraints(std::span<const std::size_t> nodes, const EntryRows<ComplexEntry>& rows,
              const Extents& extents);

  [[nodiscard]] const Extents& extents() const { return rows_.extents; }
  [[nodiscard]] std::size_t nodes() const { return interior_.size() + rows_.nodes.size(); }
  [[nodiscard]] const std::vector<std::size_t>& interior() const { return interior_; }
  /// The nodes taken over, by rank.
  [[nodiscard]] const std::vector<std::size_t>& boundary() const { return rows_.nodes; }
  [[nodiscard]] const EntryRows<ComplexEntry>& equations() const { return rows_.rows; }
  /// Of each equation's row, without its rounding errors. Empty if they are not known.
  [[nodiscard]] std::span<const ComplexEntry> sums() const { return rows_.sums; }
  [[nodiscard]] bool complex() const { return complex_; }

  /// Empty if the rows are a caller's.
  [[nodiscard]] std::span<const LineConditions> axes() const { return axes_; }
  /// A caller's rows count as equation 0 of axis 0.
  [[nodiscard]] std::span<const ValueSlot> slots(std::size_t axis, std::size_t equation) const {
    return slots_[axis][equation];
  }
  /// How many conditions there are, and where, for a message.
  [[nodiscard]] std::string description() const;

  /// Whether the constraints fix the values at their nodes. If not, the next four throw.
  [[nodiscard]] bool solvable() const { return !elimination_.get(rows_).unsolved; }
  [[nodiscard]] const Elimination& elimination() const;
  [[nodiscard]] const BoundaryRuns& runs() const;
  /// E, such that E u[interior] is u for every u that meets the constraints with zero values.
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> extension() const;
  /// R a E.
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> eliminate(const EntryRows<T>& a) const;

  /// P, which takes u to the nearest vector that meets the constraints with zero values, in the
  /// norm with this diagonal.
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> projector(std::span<const double> norm) const {
    return rows_as<T>(projection_onto(equations(), norm));
  }
  /// P a P.
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> project(const EntryRows<T>& a, std::span<const double> norm) const {
    const EntryRows<T> p = projector<T>(norm);
    return rows_product(p, rows_product(a, p, nodes()), nodes());
  }

  /// R: the folds of the weak ends, and then the interior rows.
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> restriction() const;
  [[nodiscard]] bool has_weak_ends() const;
  /// The folds alone, on a value for each node.
  template <MatrixEntry T>
  void fold(std::span<T> r, WeakEnd::Form form = WeakEnd::Form::plain) const;
  /// The folds alone, on a matrix with a row for each node.
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> folded(EntryRows<T> a) const;

 private:
  void find_interior();
  template <MatrixEntry T>
  [[nodiscard]] EntryRows<T> interior_rows(const EntryRows<T>& a) const;

  std::vector<LineConditions> axes_;
  FaceSlots slots_;
  ConstraintRows rows_;
  std::vector<std::size_t> interior_;
  bool complex_ = false;
  Lazy<Elimination> elimination_;
  Lazy<BoundaryRuns> runs_;
};

}  // namespace fdw::detail
