#include "operators/solve/free_constant.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fdw::detail {

template <MatrixEntry T>
FreeConstant<T>::FreeConstant(std::optional<RefinedSystem<T>>& pinned,
                              const SquareSystem<T>& system, const Constraints& grid) {
  std::size_t row = grid.axes().empty() ? grid.interior()[grid.interior().size() / 2] : 0;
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
  response_error_ = pinned->solve(response_, 0).error;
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

template class FreeConstant<double>;
template class FreeConstant<ComplexEntry>;

}  // namespace fdw::detail
