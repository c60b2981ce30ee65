#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "operators/boundary/row_algebra.hpp"
#include "operators/solve/grid_map.hpp"

namespace fdw::detail {
namespace {

template <MatrixEntry T>
class MatrixMap final : public GridMap<T> {
 public:
  explicit MatrixMap(EntryRows<T> a) : a_(std::move(a)) {}

  void apply(std::span<T> result, std::span<const T> values, bool transposed) const override {
    if (transposed) std::ranges::fill(result, 0);
    for (std::size_t i = 0; i < a_.rows(); ++i) {
      if (transposed) {
        // The rows that the constraints displace may hold anything.
        if (values[i] != T(0)) spread_row(result, values[i], a_, i);
      } else {
        result[i] = row_times(a_, i, values);
      }
    }
  }

  [[nodiscard]] std::vector<double> magnitudes(std::span<const double> values) const override {
    std::vector<double> result(a_.rows());
    for (std::size_t i = 0; i < a_.rows(); ++i) {
      for (std::size_t k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
        result[i] += std::abs(a_.values[k]) * values[a_.columns[k]];
      }
    }
    return result;
  }

  // Each axis gets rows that sum to zero, and the matrix's own sums are the diagonal part.
  [[nodiscard]] SeparableSum<T> nearest(const Constraints& grid) const override {
    SeparableSum<T> result(grid);
    for (const LineConditions& axis : grid.axes()) {
      result.axes[axis.layout().number] = mean_along(grid, axis.layout());
    }
    for (std::size_t k = 0; k < result.axes.size(); ++k) {
      for (std::size_t i = 0; i < result.axes[k].rows(); ++i) {
        result.sizes[k][i] = RowTotals<T>(row_entries(result.axes[k], i)).size;
      }
    }
    std::vector<T> sums(a_.rows());
    for (std::size_t i = 0; i < a_.rows(); ++i) {
      const RowTotals<T> totals(row_entries(a_, i));
      sums[i] = std::abs(totals.sum) <= 2 * entry_roundoff * totals.size ? 0 : totals.sum;
    }
    const double size = result.add_diagonal(sums, grid);
    for (double& each : result.sizes[0]) each += size;
    return result;
  }

  [[nodiscard]] double entries() const override { return static_cast<double>(a_.values.size()); }

 private:
  /// What the matrix does, on average, to functions that vary along this axis alone.
  [[nodiscard]] EntryRows<T> mean_along(const Constraints& grid, const AxisLayout& layout) const {
    const std::vector<std::size_t> lines = interior_lines(grid, layout);
    EntryRows<T> result;
    RowCollector<T> row(layout.size);
    for (std::size_t i = 0; i < layout.size; ++i) {
      std::map<std::size_t, AccurateDot<T>> totals;
      for (const std::size_t first : lines) {
        const std::size_t node = first + i * layout.stride;
        for (std::size_t k = a_.starts[node]; k < a_.starts[node + 1]; ++k) {
          const std::size_t j = layout.index(a_.columns[k]);
          if (j != i) totals[j].add(a_.values[k], 1);
        }
      }
      for (const auto& [j, total] : totals) {
        const T mean = total.value() / static_cast<double>(lines.size());
        row.add(j, mean);
        row.add(i, -mean);
      }
      row.move_to(result);
    }
    return result;
  }

  EntryRows<T> a_;
};

}  // namespace

template <MatrixEntry T>
std::unique_ptr<const GridMap<T>> matrix_map(EntryRows<T> a) {
  return std::make_unique<const MatrixMap<T>>(std::move(a));
}

template std::unique_ptr<const GridMap<double>> matrix_map(EntryRows<double>);
template std::unique_ptr<const GridMap<ComplexEntry>> matrix_map(EntryRows<ComplexEntry>);

}  // namespace fdw::detail
