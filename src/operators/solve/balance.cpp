#include "operators/solve/balance.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <vector>

namespace fdw::detail {
namespace {

/// The size of v's differences along an axis, of the order up to `accuracy` at which they are
/// least, over the size of v. For a wave it is about (k h)^accuracy, as a truncation error is.
template <MatrixEntry X>
double grid_roughness(std::span<const X> v, const Constraints& grid, const LineConditions& axis,
                      std::size_t accuracy) {
  const AxisLayout& layout = axis.layout();
  const std::size_t end = layout.size - axis.count(End::last);
  std::vector<X> differences(v.begin(), v.end());
  double size = 0;
  for (const std::size_t node : grid.interior()) size += std::abs(v[node]);
  double least = size;
  for (std::size_t order = 1; order <= accuracy && order + axis.count() < layout.size; ++order) {
    double total = 0;
    for (const std::size_t node : grid.interior()) {
      if (layout.index(node) + order >= end) continue;
      differences[node] = differences[node + layout.stride] - differences[node];
      total += std::abs(differences[node]);
    }
    least = std::min(least, total);
  }
  return size == 0 ? 0 : least / size;
}

}  // namespace

template <MatrixEntry T, MatrixEntry X>
void require_balance(const Constraints& grid, std::span<const std::size_t> accuracies,
                     std::span<const T> y, std::span<const X> r, std::span<const X> u,
                     const SolveReport& report, std::optional<double> allowed) {
  double gross = 0;
  for (std::size_t i = 0; i < r.size(); ++i) gross += std::abs(y[i] * r[i]);
  if (gross == 0) return;
  ComplexEntry net = 0;
  double balanced = gross;
  for (const std::size_t i : grid.interior()) {
    net += y[i] * report.defect;
    balanced += std::abs(y[i]) * (std::abs(r[i] - report.defect) - std::abs(r[i]));
  }
  const double imbalance = std::min(std::abs(net) / gross, 1.0);

  if (!allowed) {
    double explained = report.error;
    for (const LineConditions& axis : grid.axes()) {
      const std::size_t accuracy = accuracies[axis.layout().number];
      // The last term is for a coefficient or a lesser term that is only of second order.
      explained += grid_roughness(r, grid, axis, accuracy) +
                   grid_roughness(u, grid, axis, accuracy) * balanced / gross +
                   std::pow(2 / static_cast<double>(axis.layout().size), 2);
    }
    // Without a grid there is no telling how much it explains.
    allowed = grid.axes().empty() ? 0.5 : std::min(explained, 0.5);
  }
  if (imbalance <= *allowed) return;
  fail(ErrorCode::singular,
       "these data admit no solution: f and the conditions' values are out of ", "balance by ",
       std::round(1e6 * imbalance) / 1e4, "% of their size; make the sources match ",
       "the fluxes at the ends, or pass {.imbalance = 1} to take the difference from f");
}

template void require_balance(const Constraints&, std::span<const std::size_t>,
                              std::span<const double>, std::span<const double>,
                              std::span<const double>, const SolveReport&, std::optional<double>);
template void require_balance(const Constraints&, std::span<const std::size_t>,
                              std::span<const double>, std::span<const ComplexEntry>,
                              std::span<const ComplexEntry>, const SolveReport&,
                              std::optional<double>);
template void require_balance(const Constraints&, std::span<const std::size_t>,
                              std::span<const ComplexEntry>, std::span<const ComplexEntry>,
                              std::span<const ComplexEntry>, const SolveReport&,
                              std::optional<double>);

}  // namespace fdw::detail
