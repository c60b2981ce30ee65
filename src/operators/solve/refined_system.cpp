#include "operators/solve/refined_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fdw::detail {
namespace {

/// The place, among all the matrix's entries, of the largest in a row that has some.
template <MatrixEntry T>
std::size_t place_of_largest(const EntryRows<T>& a, std::size_t i) {
  const std::span<const T> row = row_entries(a, i);
  const auto found = std::ranges::max_element(row, {}, [](const T& v) { return std::abs(v); });
  return a.starts[i] + static_cast<std::size_t>(found - row.begin());
}

}  // namespace

template <MatrixEntry T>
bool SquareSystem<T>::has_free_constant() const {
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const RowTotals<T> totals(row_entries(rows, i));
    const bool zero = sums[i].kind == RowSum<T>::known ? sums[i].value == T(0) : totals.cancels();
    if (!zero || totals.entries == 0) return false;
  }
  return true;
}

template <MatrixEntry T>
std::size_t SquareSystem<T>::pin(std::size_t i) {
  const std::size_t place = place_of_largest(rows, i);
  std::ranges::fill(sums, RowSum<T>{RowSum<T>::known, 0});
  sums[i].value = rows.values[place];
  rows.values[place] *= 2;
  return rows.columns[place];
}

template <MatrixEntry T>
RefinedSystem<T>::RefinedSystem(SquareSystem<T> system) : scaled_(std::move(system.rows)) {
  std::vector<double> most_uncertain(scaled_.rows());
  rows_.reserve(scaled_.rows());
  for (std::size_t i = 0; i < scaled_.rows(); ++i) {
    // Conditions and equations differ in size by powers of the spacing, which would mislead the
    // pivoting. Powers of two even that out without rounding anything.
    const RowTotals<T> totals(row_entries(scaled_, i));
    if (!std::isnormal(totals.size)) return;
    const double scale = std::ldexp(1.0, -std::ilogb(totals.size));
    RowSum<T> sum = system.sums[i];
    sum.value *= scale;
    AccurateDot<T> stored;
    for (std::size_t k = scaled_.starts[i]; k < scaled_.starts[i + 1]; ++k) {
      stored.add(scaled_.values[k] *= scale, 1);
    }
    stored.add(sum.value, -1);
    const T excess = sum.kind == RowSum<T>::unknown ? T(0) : stored.value();
    rows_.push_back({scale, scaled_.columns[place_of_largest(scaled_, i)], excess, sum});
    most_uncertain[i] = entry_roundoff * totals.size * scale + std::abs(excess);
  }
  lu_ = lu_factors(scaled_);
  if (lu_->singular()) {
    lu_.reset();
  } else {
    general_error_ = lu_->inverse_norm(most_uncertain);
  }
}

template <MatrixEntry T>
Estimate RefinedSystem<T>::solve(std::span<T> x, double good_enough) const {
  if (!lu_) return {HUGE_VAL};
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= rows_[i].scale;
  if (largest_entry<T>(x) == 0) return {};
  const std::vector<T> right(x.begin(), x.end());
  lu_->solve(x, false);
  Estimate result = refine(x, right);
  const bool sharpen = result.error + general_error_ > good_enough && !std::isinf(result.error);
  result.error += sharpen ? lu_->inverse_norm(uncertainties(x), rounding_scatter) : general_error_;
  return result;
}

template <MatrixEntry T>
void RefinedSystem<T>::solve_transposed(std::span<T> x) const {
  lu_->solve(x, true);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= rows_[i].scale;
}

// With residuals in twice the precision, each correction shrinks the error by a like factor,
// whatever the condition number, until only the rounding of x is left.
template <MatrixEntry T>
Estimate RefinedSystem<T>::refine(std::span<T> x, std::span<const T> right) const {
  constexpr std::size_t most_steps = 100;
  constexpr double slowest_rate = 0.9;
  std::vector<T> correction(x.size());
  double previous = largest_entry<T>(x);
  for (std::size_t step = 1;; ++step) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      AccurateDot<T> residual;
      residual.add(right[i], 1);
      residual.add(rows_[i].excess, x[rows_[i].anchor]);
      for (std::size_t k = scaled_.starts[i]; k < scaled_.starts[i + 1]; ++k) {
        residual.add(-scaled_.values[k], x[scaled_.columns[k]]);
      }
      correction[i] = residual.value();
    }
    lu_->solve(correction, false);
    for (std::size_t i = 0; i < x.size(); ++i) x[i] += correction[i];

    const double size = largest_entry<T>(x);
    if (std::isinf(size) || size == 0) return {HUGE_VAL};
    const double change = largest_entry<T>(correction);
    const double rate = change / previous;
    if (change / size * std::min(rate, 1.0) <= entry_roundoff) return {entry_roundoff, step + 1};
    if ((step > 2 && rate > slowest_rate) || step == most_steps) {
      return {change / size / (1 - slowest_rate), step + 1};
    }
    previous = change;
  }
}

// Each entry may be off by a unit, and the result is relative to the largest entry of x.
template <MatrixEntry T>
std::vector<double> RefinedSystem<T>::uncertainties(std::span<const T> x) const {
  const double size = largest_entry(x);
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Row& row = rows_[i];
    const bool known = row.sum.kind == RowSum<T>::known;
    const T anchor = x[row.anchor];
    double terms = known ? std::abs(row.sum.value * anchor) : 0;
    for (std::size_t k = scaled_.starts[i]; k < scaled_.starts[i + 1]; ++k) {
      terms += std::abs(scaled_.values[k] * (x[scaled_.columns[k]] - (known ? anchor : T(0))));
    }
    // A presumption may be wrong: the excess could be a true term in u.
    result[i] =
        entry_roundoff * (terms / size) + (known ? 0 : std::abs(row.excess * anchor) / size);
  }
  return result;
}

template struct SquareSystem<double>;
template struct SquareSystem<ComplexEntry>;
template class RefinedSystem<double>;
template class RefinedSystem<ComplexEntry>;

}  // namespace fdw::detail
