// The k-th moment of row i, sum_j a_ij (x_j - x_i)^k / k!, is the coefficient of the k-th
// derivative in the equation at x_i. Past the equation's order it is zero, as far as the row is
// exact. Indices stand in for nodes that are not known.
#include "operators/solve/equation_order.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <optional>
#include <vector>

namespace fdw::detail {
namespace {

template <MatrixEntry T>
struct RowMoments {
  /// In units of the row's mean gap, and zero where rounding could be all there is.
  std::vector<T> values;
  std::size_t width = 1;

  RowMoments(const LineOperator<T>& line, std::size_t i, std::size_t count) : values(count) {
    const std::span<const double> nodes = line.axis().nodes();
    const auto x = [&](std::size_t j) { return nodes.empty() ? static_cast<double>(j) : nodes[j]; };
    auto row = line.row(i);
    row.try_emplace(i);
    const std::size_t first = row.begin()->first;
    const std::size_t last = row.rbegin()->first;
    width = last - first + 1;
    const double gap = width == 1 ? 1 : (x(last) - x(first)) / static_cast<double>(width - 1);

    std::vector<double> sizes(count);
    for (const auto& [j, entry] : row) {
      T term = entry;
      for (std::size_t k = 0; k < count; ++k) {
        values[k] += term;
        sizes[k] += std::abs(term);
        term *= (x(j) - x(i)) / gap / static_cast<double>(k + 1);
      }
    }
    // Even nodes differ from their indices by a rounding of the whole axis's length.
    const double units = 256 + (nodes.empty() ? 8 * static_cast<double>(line.size()) : 0);
    for (std::size_t k = 0; k < count; ++k) {
      if (std::abs(values[k]) <= units * entry_roundoff * sizes[k]) values[k] = 0;
    }
  }

  /// The lowest derivative that matters on the scale of the grid.
  [[nodiscard]] std::size_t leading() const {
    double peak = 0;
    for (const T& value : values) peak = std::max(peak, std::abs(value));
    std::size_t k = 0;
    while (std::abs(values[k]) < peak / 20) ++k;
    return k;
  }
};

/// The order, if it is above the number of conditions. Every row must show the same one, with one
/// sign: an end that is singular or that has a condition built in needs none, nor does an outflow.
template <MatrixEntry T>
std::optional<std::size_t> order_above_conditions(const LineOperator<T>& line) {
  const std::size_t count = line.axis().count();
  const std::size_t moments = count + 5;
  const RowMoments<T> first(line, 0, moments);
  const std::size_t order = first.leading();
  const bool may_be_periodic = count == 0 && first.width == line.size();
  if (order <= count || may_be_periodic) return std::nullopt;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const RowMoments<T> row(line, i, moments);
    if (row.leading() != order || std::real(row.values[order] / first.values[order]) <= 0) {
      return std::nullopt;
    }
  }
  return order;
}

/// The order, if it is below the number of conditions: no interior row holds that derivative.
template <MatrixEntry T>
std::optional<std::size_t> order_below_conditions(const LineOperator<T>& line) {
  const LineConditions& axis = line.axis();
  const std::size_t count = axis.count();
  std::size_t order = 0;
  for (std::size_t i = axis.count(End::first); i < line.size() - axis.count(End::last); ++i) {
    const RowMoments<T> row(line, i, count + 1);
    if (row.width > count && row.values[count] != T(0)) return std::nullopt;
    for (std::size_t k = order + 1; k < std::min(count, row.width); ++k) {
      if (row.values[k] != T(0)) order = k;
    }
  }
  return order > 0 ? std::optional(order) : std::nullopt;
}

}  // namespace

template <MatrixEntry T>
void require_matching_order(const LineSource<T>& lines, const Constraints& grid) {
  for (const LineConditions& axis : grid.axes()) {
    const auto order_on_line = [&](std::size_t quarters) {
      const LineOperator<T> line = lines(axis, quarters);
      const std::optional<std::size_t> above = order_above_conditions(line);
      return above ? above : order_below_conditions(line);
    };
    // A coefficient may vanish on one line.
    const std::optional<std::size_t> order = order_on_line(2);
    if (!order || order_on_line(1) != order || order_on_line(3) != order) continue;
    const bool few = *order > axis.count();
    fail(few ? ErrorCode::singular : ErrorCode::invalid_argument, "there are too ",
         few ? "few" : "many", " conditions for an equation of order ", *order, ": ", axis.census(),
         "; give ", *order, " in all");
  }
}

template void require_matching_order(const LineSource<double>&, const Constraints&);
template void require_matching_order(const LineSource<ComplexEntry>&, const Constraints&);

}  // namespace fdw::detail
