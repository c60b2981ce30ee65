#include "operators/solve/matrix_free.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <random>
#include <utility>

#include "operators/boundary/row_algebra.hpp"
#include "operators/factor/lu.hpp"
#include "operators/solve/gmres.hpp"
#include "operators/solve/vectors.hpp"

namespace fdw::detail {
namespace {

/// A residual of this size, over its row's and the solution's, needs no correction.
constexpr double settled_residual = 32 * entry_roundoff;
/// If a separable solve leaves less than this, only rounding can be the cause.
constexpr double rounding_residual = 0x1p-40;
/// If it leaves more than this, the operator is another one.
constexpr double foreign_residual = 1e-5;
/// In between, the share of the error that each correction may leave.
constexpr double slowest_contraction = 0.01;
/// GMRES is asked for no more at a time, since its own residual drifts from the true one.
constexpr double deepest_reduction = 1e-10;
/// For the solves of an estimate. It is small enough to bring out a mode that the data barely hold.
constexpr double estimate_reduction = 1e-5;
constexpr std::size_t most_corrections = 12;

}  // namespace

void refuse_unconverged() {
  fail(ErrorCode::limit_exceeded, "the iterative solver does not converge in ", max_gmres_steps,
       " steps: the operator is singular, or far from any sum of one operator for each axis. Use ",
       "the direct solver if it fits, or a preconditioner from PETSc as in examples/petsc");
}

template <MatrixEntry T>
MatrixFreeMethod<T>::MatrixFreeMethod(std::shared_ptr<const GridMap<T>> a,
                                      std::unique_ptr<const SeparableInverse<T>> inverse,
                                      const Constraints& grid, Displacement displacement)
    : SolveMethod<T>(std::move(displacement)), k_(std::move(a), std::move(inverse), grid) {}

template <MatrixEntry T>
bool MatrixFreeMethod<T>::become_separable() {
  double residual = 0;
  {
    // Borrowed arrays would stay with the factors, which need fewer.
    const std::size_t nodes = k_.grid().nodes();
    std::vector<T> right(nodes), r(nodes), z(nodes);
    std::minstd_rand random;
    for (std::size_t i = 0; i < r.size(); ++i) {
      right[i] = k_.row_sizes()[i] * 0x1p-31 * static_cast<double>(random());
    }
    k_.clear_boundary(right);
    std::copy(right.begin(), right.end(), r.begin());
    k_.invert(z, r, false);
    k_.apply(r, z, false);
    const double size = largest_entry<T>(z);
    residual = std::isinf(size) ? HUGE_VAL : take_residual(r, right) / size;
  }
  if (!(residual < foreign_residual)) return false;
  find_condition();
  if (residual > rounding_residual && !(condition_ * residual < slowest_contraction)) return false;
  // The condition number is that of the separable operator, which is off by the residual.
  feedback_ = condition_ * (entry_roundoff + residual / 2);
  return find_balance();
}

template <MatrixEntry T>
bool MatrixFreeMethod<T>::become_iterative(const SeparableSum<T>& nearest) {
  solver_ = Solver::iterative;
  // A smooth coefficient of the highest derivative is then all but divided out.
  scales_ = k_.plain_row_sizes();
  for (std::size_t node = 0; node < scales_.size(); ++node) {
    double size = 0;
    for (const LineConditions& axis : k_.grid().axes()) {
      size += nearest.sizes[axis.layout().number][axis.layout().index(node)];
    }
    scales_[node] = std::isnormal(size / scales_[node]) ? size / scales_[node] : 1;
  }
  if (!find_condition()) return false;
  feedback_ = condition_ * entry_roundoff;
  return find_balance();
}

template <MatrixEntry T>
bool MatrixFreeMethod<T>::find_condition() {
  std::vector<double> sizes(k_.row_sizes().begin(), k_.row_sizes().end());
  for (const std::size_t node : k_.grid().boundary()) sizes[node] = 0;
  const WorkArray<T> right = k_.borrow();
  bool converged = true;
  const auto inverse = [&](std::span<T> x, bool transposed) {
    if (transposed) k_.extend(x, true);
    std::copy(x.begin(), x.end(), right.begin());
    converged = converged && correct(x, right, transposed, estimate_reduction) > 0;
    if (!transposed) k_.extend(x, false);
  };
  condition_ = weighted_inverse_norm<T>(inverse, sizes, rounding_scatter);
  return converged;
}

// Inside, y solves K' y = 1. A constraint's entry cancels what those rows put on its node.
template <MatrixEntry T>
bool MatrixFreeMethod<T>::find_balance() {
  if (!has_free_constant()) return true;
  const WorkArray<T> work = k_.borrow();
  std::ranges::fill(work, 1);
  k_.clear_boundary(work);
  balance_.resize(work.size());
  if (correct(balance_, work, true, estimate_reduction) == 0) return false;
  k_.apply_equations(work, balance_, true);
  const std::vector<std::size_t>& boundary = k_.grid().boundary();
  std::vector<T> by_rank(boundary.size());
  for (std::size_t rank = 0; rank < boundary.size(); ++rank) {
    spread_row<T>(by_rank, -work[boundary[rank]], k_.grid().elimination().from_values, rank);
  }
  for (std::size_t rank = 0; rank < boundary.size(); ++rank)
    balance_[boundary[rank]] = by_rank[rank];
  return true;
}

template <MatrixEntry T>
std::size_t MatrixFreeMethod<T>::correct(std::span<T> result, std::span<T> x, bool transposed,
                                         double reduction) const {
  if (solver_ == Solver::separable) {
    k_.invert(result, x, transposed);
    return 1;
  }
  // GMRES sees each residual over its row's size, and is preconditioned from the right.
  const std::span<const double> sizes = k_.row_sizes();
  const WorkArray<T> work = k_.borrow();
  const auto precondition = [&](std::span<const T> v) {
    for (std::size_t i = 0; i < v.size(); ++i) {
      work[i] = transposed ? v[i] : v[i] * (sizes[i] * scales_[i]);
    }
    k_.invert(result, work, transposed);
    for (std::size_t i = 0; i < v.size() && transposed; ++i) result[i] *= scales_[i];
  };
  const auto weigh = [&](std::span<T> r) {
    for (std::size_t i = 0; i < r.size() && !transposed; ++i) r[i] /= sizes[i];
  };
  weigh(x);
  const auto step = [&](std::span<T> product, std::span<const T> v) {
    precondition(v);
    k_.apply(product, result, transposed);
    weigh(product);
  };
  const GmresOutcome outcome = gmres<T>(step, x, reduction);
  precondition(x);
  return outcome.converged ? outcome.steps + 1 : 0;
}

template <MatrixEntry T>
double MatrixFreeMethod<T>::take_residual(std::span<T> r, std::span<const T> right) const {
  for (const std::size_t node : k_.grid().boundary()) r[node] = right[node];
  const std::span<const double> sizes = k_.row_sizes();
  return largest_of(r.size(), [&](std::size_t i) {
    r[i] = right[i] - r[i];
    return std::abs(r[i]) / sizes[i];
  });
}

template <MatrixEntry T>
Estimate MatrixFreeMethod<T>::solve(std::span<T> u, std::span<const T> right,
                                    double /*good_enough*/) const {
  const Constraints& grid = k_.grid();
  std::vector<T> values(grid.boundary().size());
  for (std::size_t rank = 0; rank < values.size(); ++rank)
    values[rank] = right[grid.boundary()[rank]];
  const WorkArray<T> r = k_.borrow();
  Estimate found;
  T defect = 0;
  const auto residual_of_u = [&] {
    grid.runs().impose<T, T>(u, values);
    k_.apply_equations(r, u, false);
    if (has_free_constant()) k_.add_inside(r, defect);
    return take_residual(r, right);
  };
  if (largest_entry<T>(values) == 0) {
    std::copy(right.begin(), right.end(), r.begin());
  } else {
    std::ranges::fill(u, 0);
    residual_of_u();
  }
  const auto find_correction = [&](std::span<T> z, double reduction) {
    const std::size_t steps = correct(z, r, false, std::max(reduction, deepest_reduction));
    if (steps == 0) refuse_unconverged();
    found.steps += steps;
    if (has_free_constant()) defect += k_.defect(z);
  };

  find_correction(u, 0);
  double residual = HUGE_VAL;
  double size = 0;
  for (std::size_t pass = 1;; ++pass) {
    const double before = std::exchange(residual, residual_of_u());
    size = largest_entry<T>(u);
    if (residual <= settled_residual * size || !(residual < before / 2) ||
        pass == most_corrections) {
      break;
    }
    const WorkArray<T> z = k_.borrow();
    find_correction(z, settled_residual * size / residual / 8);
    add_multiple<T>(u, 1, z);
  }
  if (has_free_constant()) {
    const T mean = total_of<T>(u) / static_cast<double>(u.size());
    for (T& value : u) value -= mean;
    found.defect = defect;
  }
  // One unit is for the entries, and one for the rounding of the residual itself.
  if (size != 0) found.error = condition_ * (residual / size + 2 * entry_roundoff);
  return found;
}

template class MatrixFreeMethod<double>;
template class MatrixFreeMethod<ComplexEntry>;

}  // namespace fdw::detail
