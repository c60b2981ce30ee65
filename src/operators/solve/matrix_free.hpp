// The separable and the iterative solver. Both correct a solution until its residual, with the true
// operator, is of the size of rounding. A correction is one separable solve, or GMRES around it.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "operators/solve/method.hpp"
#include "operators/solve/reduced_operator.hpp"

namespace fdw::detail {

template <MatrixEntry T>
class MatrixFreeMethod final : public SolveMethod<T> {
 public:
  /// It cannot solve until one of the next two has succeeded.
  MatrixFreeMethod(std::shared_ptr<const GridMap<T>> a,
                   std::unique_ptr<const SeparableInverse<T>> inverse, const Constraints& grid,
                   Displacement displacement);

  /// False unless a trial shows that the operator is the separable one, as near as matters.
  bool become_separable();
  /// False if GMRES does not converge on the solves that estimate the error.
  bool become_iterative(const SeparableSum<T>& nearest);

  [[nodiscard]] Solver solver() const override { return solver_; }
  [[nodiscard]] double feedback() const override { return feedback_; }
  [[nodiscard]] bool has_free_constant() const override { return k_.has_free_constant(); }
  [[nodiscard]] std::span<const T> balance() const override { return balance_; }
  [[nodiscard]] Estimate solve(std::span<T> u, std::span<const T> right,
                               double good_enough) const override;

 private:
  /// result = K^-1 x, and x is overwritten. Returns the steps, or 0 if GMRES fails to reduce the
  /// residual by this factor.
  std::size_t correct(std::span<T> result, std::span<T> x, bool transposed, double reduction) const;
  /// r = right - r inside, and 0 at the boundary. Returns its largest entry over its row's size.
  double take_residual(std::span<T> r, std::span<const T> right) const;
  bool find_condition();
  bool find_balance();

  ReducedOperator<T> k_;
  Solver solver_ = Solver::separable;
  /// For each row, what makes it the size of the separable operator's.
  std::vector<double> scales_;
  double condition_ = 0;  ///< Skeel's: the largest entry of |E K^-1| times the rows' sizes
  double feedback_ = 0;
  std::vector<T> balance_;
};

[[noreturn]] void refuse_unconverged();

}  // namespace fdw::detail
