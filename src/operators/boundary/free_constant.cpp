#include "operators/boundary/free_constant.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <utility>

namespace fdw::detail {
namespace {

/// The size of v's differences along an axis, of the order up to `accuracy` at which they are
/// least, over the size of v. For a wave it is about (k h)^accuracy, as a truncation error is.
double grid_roughness(std::span<const ComplexEntry> v, const GridConditions& grid,
                      const LineConditions& axis, std::size_t accuracy) {
  const AxisLayout& layout = axis.layout();
  const std::size_t end = layout.size - axis.count(End::last);
  std::vector<ComplexEntry> differences(v.begin(), v.end());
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

template <MatrixEntry T>
FreeConstant<T>::FreeConstant(std::optional<RefinedSystem<T>>& pinned,
                              const SquareSystem<T>& system, const GridConditions& grid,
                              std::vector<std::size_t> accuracies)
    : accuracies_(std::move(accuracies)) {
  std::size_t row = 0;
  for (const LineConditions& axis : grid.axes()) {
    row += axis.layout().size / 2 * axis.layout().stride;
  }
  // The pin holds only as firmly as its row counts in the balance. With strong advection the
  // middle one hardly does, and the first attempt shows a better one.
  const auto weight = [&](std::size_t i) {
    return std::abs(balance_[i]) * RowTotals<T>(row_entries(system.rows, i)).size;
  };
  for (int attempt = 0; attempt < 2; ++attempt) {
    SquareSystem<T> copy = system;
    column_ = copy.pin(row);
    pinned.emplace(std::move(copy));
    if (std::isinf(pinned->general_error())) return;
    balance_.assign(grid.nodes(), 0);
    balance_[column_] = 1;
    pinned->solve_transposed(balance_);
    const std::size_t firmest = std::ranges::max(grid.interior(), {}, weight);
    if (weight(firmest) < 1e4 * weight(row)) break;
    row = firmest;
  }
  response_.resize(grid.nodes());
  for (const std::size_t node : grid.interior()) response_[node] = 1;
  response_error_ = pinned->solve(response_, 0);
}

template <MatrixEntry T>
T FreeConstant<T>::settle(std::span<T> z, double& error) const {
  const T defect = z[column_] / response_[column_];
  double before = 0;
  double taken = 0;
  AccurateDot<T> total;
  for (std::size_t i = 0; i < z.size(); ++i) {
    before = std::max(before, std::abs(z[i]));
    taken = std::max(taken, std::abs(defect * response_[i]));
    z[i] -= defect * response_[i];
    total.add(z[i], 1);
  }
  const T mean = total.value() / static_cast<double>(z.size());
  for (T& value : z) value -= mean;
  if (before > 0) error += response_error_ * (taken / before);
  if (!is_finite(defect)) error = HUGE_VAL;
  return defect;
}

template <MatrixEntry T>
void FreeConstant<T>::require_balance(const GridConditions& grid, std::span<const ComplexEntry> r,
                                      std::span<const ComplexEntry> u, const SolveReport& report,
                                      std::optional<double> allowed) const {
  double gross = 0;
  for (std::size_t i = 0; i < r.size(); ++i) gross += std::abs(balance_[i] * r[i]);
  if (gross == 0) return;
  ComplexEntry net = 0;
  double balanced = gross;
  for (const std::size_t i : grid.interior()) {
    net += balance_[i] * report.defect;
    balanced += std::abs(balance_[i]) * (std::abs(r[i] - report.defect) - std::abs(r[i]));
  }
  const double imbalance = std::min(std::abs(net) / gross, 1.0);

  if (!allowed) {
    double explained = report.error;
    for (const LineConditions& axis : grid.axes()) {
      const std::size_t accuracy = accuracies_[axis.layout().number];
      // The last term is for a coefficient or a lesser term that is only of second order.
      explained += grid_roughness(r, grid, axis, accuracy) +
                   grid_roughness(u, grid, axis, accuracy) * balanced / gross +
                   std::pow(2 / static_cast<double>(axis.layout().size), 2);
    }
    allowed = std::min(explained, 0.5);
  }
  if (imbalance <= *allowed) return;
  fail(ErrorCode::singular,
       "these data admit no solution: f and the conditions' values are out of ", "balance by ",
       std::round(1e6 * imbalance) / 1e4, "% of their size; make the sources match ",
       "the fluxes at the ends, or pass {.imbalance = 1} to take the difference from f");
}

template class FreeConstant<double>;
template class FreeConstant<ComplexEntry>;

}  // namespace fdw::detail
