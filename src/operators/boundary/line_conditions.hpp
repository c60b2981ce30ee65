// The conditions at the two ends of one axis, as equations in the values on each line along it.
#pragma once

#include <cstddef>
#include <fdweights/operators/conditions.hpp>
#include <fdweights/support/extents.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "operators/boundary/entries.hpp"
#include "operators/boundary/weak_end.hpp"

namespace fdw::detail {

/// What a BasicEnds holds.
struct AxisConditions {
  std::size_t nodes = 0;
  Condition first;
  Condition last;
  std::optional<Axis> axis = std::nullopt;
  Csr<> slopes = {};  ///< the first and the last row of a matrix that stands in for an Axis
};

/// Whether an array holds the entries of one of the `wanted` extents in their order. It may run
/// neighbouring axes together.
bool lays_out(const Extents& given, const Extents& wanted);

/// An axis within a grid whose first index runs fastest.
struct AxisLayout {
  std::size_t number;
  std::size_t size;
  std::size_t stride;
  std::size_t grid_nodes;
  Extents grid;
  std::size_t label;  ///< the axis's number in messages

  [[nodiscard]] std::size_t lines() const { return grid_nodes / size; }
  [[nodiscard]] std::size_t index(std::size_t node) const { return node / stride % size; }
  [[nodiscard]] std::size_t line(std::size_t node) const {
    return node % stride + node / (stride * size) * stride;
  }
  [[nodiscard]] std::size_t node(std::size_t on_line, std::size_t at_index) const {
    return on_line % stride + (on_line / stride * size + at_index) * stride;
  }

  /// As in "the first node of axis 0".
  [[nodiscard]] std::string place(End end) const;
  /// Refuses numbers that are not finite or that do not fit the face. `noun` names one of them.
  void require_fit(const BoundaryValues& numbers, End end, std::string_view noun) const;
  [[nodiscard]] ComplexEntry on_face(const BoundaryValues& numbers, End end,
                                     std::size_t on_line) const;
};

/// The equations on one line. Their rows have an entry for each index of the support.
struct LineEquations {
  using Row = std::vector<ComplexEntry>;
  std::vector<Row> rows;
  std::vector<ComplexEntry> sums;  ///< of each row, without its rounding errors
};

/// Equations are numbered from those of the first end, each end's in the order given.
class LineConditions {
 public:
  LineConditions(const AxisConditions& conditions, const AxisLayout& layout);

  /// The same on a grid of this axis alone. Coefficients that vary are averaged over the face.
  [[nodiscard]] LineConditions alone() const;

  [[nodiscard]] const AxisLayout& layout() const { return layout_; }
  /// Empty if the axis was given without them.
  [[nodiscard]] std::span<const double> nodes() const;
  [[nodiscard]] std::size_t count() const { return at_first_ + at_last_; }
  [[nodiscard]] std::size_t count(End end) const {
    return end == End::first ? at_first_ : at_last_;
  }
  /// As in "1 at the first node of axis 0 and 2 at the last".
  [[nodiscard]] std::string census() const;
  /// As in "axis 0 has 1 condition at its first node and 2 conditions at its last".
  [[nodiscard]] std::string description() const;
  [[nodiscard]] bool varies() const { return lines_.size() > 1; }
  /// The ends that keep their own equations.
  [[nodiscard]] std::span<const WeakEnd> weak_ends() const { return weak_ends_; }

  /// The index that this equation takes over, and the reverse.
  [[nodiscard]] std::size_t taken(std::size_t equation) const;
  [[nodiscard]] std::optional<std::size_t> equation_at(std::size_t index) const;

  /// The indices that any equation holds or takes over, ascending.
  [[nodiscard]] std::span<const std::size_t> support() const { return support_; }
  [[nodiscard]] const LineEquations& on_line(std::size_t line) const {
    return lines_[lines_.size() == 1 ? 0 : line];
  }
  /// The fewest nodes in any derivative that a condition holds, or the axis's size.
  [[nodiscard]] std::size_t narrowest_derivative() const { return narrowest_derivative_; }

 private:
  struct Term {
    std::size_t equation;
    int order;
    BoundaryValues coefficient;
    Csr<> weights;
    double sum;
  };

  [[nodiscard]] End end_of(std::size_t equation) const {
    return equation < at_first_ ? End::first : End::last;
  }
  void add_terms(std::vector<Term>& terms, const AxisConditions& given, std::size_t equation);
  void find_weak_end(std::span<const Term> terms, const Condition& condition, End end);
  [[nodiscard]] Csr<> derivative(const AxisConditions& given, End end, int order,
                                 std::optional<double> position) const;
  [[nodiscard]] std::size_t place_in_support(std::size_t index) const;
  [[nodiscard]] LineEquations combine(std::span<const Term> terms, std::size_t line) const;
  void require_independent(const std::vector<LineEquations::Row>& rows, std::size_t line) const;

  AxisLayout layout_;
  std::shared_ptr<const AxisDerivatives> axis_;
  std::size_t at_first_;
  std::size_t at_last_;
  std::size_t narrowest_derivative_;
  std::vector<std::size_t> support_;
  std::vector<WeakEnd> weak_ends_;
  std::vector<LineEquations> lines_;  ///< one for all, unless a coefficient varies along a face
};

}  // namespace fdw::detail
