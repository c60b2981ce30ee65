#include "operators/solve/separable_sum.hpp"

#include <algorithm>
#include <cmath>

#include "operators/boundary/row_algebra.hpp"

namespace fdw::detail {

std::vector<std::size_t> interior_lines(const Constraints& grid, const AxisLayout& layout) {
  std::vector<std::size_t> result;
  for (std::size_t line = 0; line < layout.lines(); ++line) {
    const std::size_t node = layout.node(line, 0);
    const auto inside = [&](const LineConditions& other) {
      return other.layout().number == layout.number ||
             !other.equation_at(other.layout().index(node));
    };
    if (std::ranges::all_of(grid.axes(), inside)) result.push_back(node);
  }
  return result;
}

template <MatrixEntry T>
SeparableSum<T>::SeparableSum(const Constraints& grid) {
  for (const LineConditions& axis : grid.axes()) {
    axes.push_back({std::vector<std::size_t>(axis.layout().size + 1)});
    sizes.emplace_back(axis.layout().size);
  }
}

template <MatrixEntry T>
double SeparableSum<T>::add_diagonal(std::span<const T> values, const Constraints& grid) {
  const auto count = static_cast<double>(grid.interior().size());
  AccurateDot<T> total;
  double size = 0;
  for (const std::size_t node : grid.interior()) {
    total.add(values[node], 1);
    size += std::abs(values[node]) / count;
  }
  const T mean = total.value() / count;
  constant += mean;
  for (const LineConditions& axis : grid.axes()) {
    const AxisLayout& layout = axis.layout();
    const std::vector<std::size_t> lines = interior_lines(grid, layout);
    std::vector<T> profile(layout.size);
    for (std::size_t i = 0; i < layout.size; ++i) {
      AccurateDot<T> excess;
      for (const std::size_t first : lines) excess.add(values[first + i * layout.stride] - mean, 1);
      profile[i] = excess.value() / static_cast<double>(lines.size());
    }
    axes[layout.number] = rows_sum<T>(axes[layout.number], 1, diagonal_rows<T>(profile));
  }
  return size;
}

template <MatrixEntry T>
EntryRows<T> SeparableSum<T>::line(std::size_t axis) const {
  T shift = constant;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    if (k != axis) shift += RowTotals<T>(row_entries(axes[k], axes[k].rows() / 2)).sum;
  }
  return rows_sum(axes[axis], shift, diagonal_rows<T>(std::vector<T>(axes[axis].rows(), 1)));
}

template struct SeparableSum<double>;
template struct SeparableSum<ComplexEntry>;

}  // namespace fdw::detail
