// What a matrix on a whole grid does along one line, to functions that vary only along that axis.
#pragma once

#include <cstddef>
#include <functional>
#include <map>

#include "operators/boundary/constraints.hpp"

namespace fdw::detail {

template <MatrixEntry T>
class LineOperator {
 public:
  /// Entries by their index along the axis.
  using Row = std::map<std::size_t, T>;

  /// The line lies so many quarters of the way across the interior of every other axis.
  LineOperator(const EntryRows<T>& a, const Constraints& grid, const LineConditions& axis,
               std::size_t quarters = 2)
      : a_(a), axis_(axis), layout_(axis.layout()) {
    std::size_t node = 0;
    for (const LineConditions& other : grid.axes()) {
      const std::size_t inside = other.layout().size - other.count();
      node += (other.count(End::first) + inside * quarters / 4) * other.layout().stride;
    }
    line_ = axis.layout().line(node);
  }

  /// From a matrix on this axis alone, with the conditions of one of its lines.
  LineOperator(const EntryRows<T>& a, const LineConditions& axis)
      : a_(a), axis_(axis), layout_{0, size(), 1, size(), {size()}, 0}, line_(0) {}

  [[nodiscard]] const LineConditions& axis() const { return axis_; }
  [[nodiscard]] std::size_t size() const { return axis_.layout().size; }
  [[nodiscard]] const LineEquations& conditions() const { return axis_.on_line(line_); }

  [[nodiscard]] Row row(std::size_t index) const {
    const std::size_t node = layout_.node(line_, index);
    Row result;
    for (std::size_t k = a_.starts[node]; k < a_.starts[node + 1]; ++k) {
      result[layout_.index(a_.columns[k])] += a_.values[k];
    }
    return result;
  }

  /// How many nodes the middle row reaches towards each end.
  struct Reach {
    std::size_t back;
    std::size_t forward;
    [[nodiscard]] std::size_t width() const { return back + forward + 1; }
  };
  [[nodiscard]] Reach reach() const {
    const std::size_t middle = size() / 2;
    Row entries = row(middle);
    entries.try_emplace(middle);
    return {middle - entries.begin()->first, entries.rbegin()->first - middle};
  }

 private:
  const EntryRows<T>& a_;
  const LineConditions& axis_;
  AxisLayout layout_;
  std::size_t line_;
};

/// Gives an equation's operator on the line of an axis that lies so many quarters across the grid.
template <MatrixEntry T>
using LineSource = std::function<LineOperator<T>(const LineConditions&, std::size_t)>;

}  // namespace fdw::detail
