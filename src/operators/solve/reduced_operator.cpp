#include "operators/solve/reduced_operator.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/boundary/row_algebra.hpp"
#include "operators/solve/vectors.hpp"

namespace fdw::detail {

template <MatrixEntry T>
ReducedOperator<T>::ReducedOperator(std::shared_ptr<const GridMap<T>> a,
                                    std::unique_ptr<const SeparableInverse<T>> inverse,
                                    const Constraints& grid)
    : a_(std::move(a)),
      inverse_(std::move(inverse)),
      grid_(grid),
      no_values_(grid.boundary().size()) {
  find_row_sizes();
  find_free_constant();
}

template <MatrixEntry T>
void ReducedOperator<T>::find_row_sizes() {
  const EntryRows<ComplexEntry>& solved = grid_.elimination().from_interior;
  std::vector<double> reach(grid_.nodes(), 1);
  for (std::size_t rank = 0; rank < solved.rows(); ++rank) {
    double size = 0;
    for (const ComplexEntry& value : row_entries(solved, rank))
      size += std::abs(entry_as<T>(value));
    reach[grid_.boundary()[rank]] = std::max(size, 1.0);
  }
  sizes_ = a_->magnitudes(reach);
  grid_.fold<double>(sizes_, WeakEnd::Form::magnitudes);
  for (const std::size_t node : grid_.boundary()) sizes_[node] = 1;
  for (std::size_t i = 0; i < sizes_.size(); ++i) {
    if (std::isnormal(sizes_[i])) continue;
    if (!std::isfinite(sizes_[i])) {
      fail(ErrorCode::not_finite, "row ", i, " of the matrix is not finite");
    }
    fail(ErrorCode::singular, "row ", i, " of the matrix is zero; give that node an equation");
  }
}

template <MatrixEntry T>
void ReducedOperator<T>::find_free_constant() {
  if (!std::ranges::all_of(grid_.sums(), [](const ComplexEntry& sum) { return sum == 0.0; }))
    return;
  const WorkArray<T> ones = borrow();
  const WorkArray<T> sums = borrow();
  std::ranges::fill(ones, 1);
  apply_equations(sums, ones, false);
  // As in RowTotals::cancels.
  const double units = 16 + 4 * a_->entries() / static_cast<double>(grid_.nodes());
  double least = HUGE_VAL;
  for (const std::size_t node : grid_.interior()) {
    if (std::abs(sums[node]) > units * entry_roundoff * sizes_[node]) return;
    least = std::min(least, sizes_[node]);
  }
  pull_ = least;

  // The inverse multiplies the null vector by the reciprocal of a rounding error.
  balance_.assign(grid_.nodes(), 1);
  clear_boundary(balance_);
  for (int step = 0; step < 2; ++step) {
    inverse_->solve(sums, balance_, true);
    const T total = total_of<T>(sums);
    std::ranges::transform(sums, balance_.begin(), [&](const T& value) { return value / total; });
  }
}

template <MatrixEntry T>
void ReducedOperator<T>::apply_equations(std::span<T> result, std::span<const T> u,
                                         bool transposed) const {
  if (transposed) {
    const WorkArray<T> unfolded = borrow();
    std::copy(u.begin(), u.end(), unfolded.begin());
    grid_.fold<T>(unfolded, WeakEnd::Form::transposed);
    a_->apply(result, unfolded, true);
  } else {
    a_->apply(result, u, false);
    grid_.fold(result);
  }
}

template <MatrixEntry T>
void ReducedOperator<T>::apply(std::span<T> result, std::span<T> x, bool transposed) const {
  if (!transposed) extend(x, false);
  apply_equations(result, x, transposed);
  if (transposed) extend(result, true);
  clear_boundary(x);
  clear_boundary(result);
  if (has_free_constant()) add_inside(result, defect(x));
}

// With the mean m and the separable inverse P, this is (I - 1 m') P (I - 1 y') + 1 y' / pull.
template <MatrixEntry T>
void ReducedOperator<T>::invert(std::span<T> result, std::span<T> x, bool transposed) const {
  if (!has_free_constant()) return inverse_->solve(result, x, transposed);
  const auto count = static_cast<double>(grid_.interior().size());
  const T excess = transposed ? total_of<T>(x) : inner_product_of<false, T>(balance_, x);
  add_inside(x, transposed ? -excess / count : -excess);
  inverse_->solve(result, x, transposed);
  if (transposed) {
    add_multiple<T>(result, excess / pull_ - total_of<T>(result), balance_);
  } else {
    add_inside(result, excess / pull_ - total_of<T>(result) / count);
  }
}

template <MatrixEntry T>
void ReducedOperator<T>::extend(std::span<T> x, bool transposed) const {
  if (!transposed) return grid_.runs().impose<T, double>(x, no_values_);
  const EntryRows<ComplexEntry>& solved = grid_.elimination().from_interior;
  for (std::size_t rank = 0; rank < solved.rows(); ++rank) {
    spread_row(x, std::exchange(x[grid_.boundary()[rank]], 0), solved, rank);
  }
}

template <MatrixEntry T>
void ReducedOperator<T>::clear_boundary(std::span<T> x) const {
  for (const std::size_t node : grid_.boundary()) x[node] = 0;
}

template <MatrixEntry T>
void ReducedOperator<T>::add_inside(std::span<T> x, T constant) const {
  for (T& value : x) value += constant;
  clear_boundary(x);
}

template <MatrixEntry T>
T ReducedOperator<T>::defect(std::span<const T> x) const {
  return pull_ * total_of(x) / static_cast<double>(grid_.interior().size());
}

template class ReducedOperator<double>;
template class ReducedOperator<ComplexEntry>;

}  // namespace fdw::detail
