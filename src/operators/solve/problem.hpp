// An equation and its constraints, made ready to solve, and the checks that all solvers share.
#pragma once

#include <fdweights/operators/boundary.hpp>
#include <memory>
#include <span>
#include <tuple>

#include "operators/solve/method.hpp"
#include "operators/solve/work_arrays.hpp"

namespace fdw::detail {

class FactoredProblem {
 public:
  FactoredProblem(OperatorView a, std::shared_ptr<const Constraints> grid, Solver solver);

  [[nodiscard]] const Constraints& constraints() const { return *grid_; }
  [[nodiscard]] bool complex() const { return complex_ != nullptr; }
  [[nodiscard]] Solver solver() const { return complex_ ? complex_->solver() : real_->solver(); }

  /// X is complex if the problem or the values are. The result may overlap f.
  template <MatrixEntry X>
  void solve(std::span<X> result, std::span<const X> f, const ConstraintValues& values,
             const SolveOptions& options) const;

 private:
  template <MatrixEntry T, MatrixEntry X>
  void solve_by(const SolveMethod<T>& method, std::span<X> result, std::span<const X> f,
                const ConstraintValues& values, const SolveOptions& options) const;

  std::shared_ptr<const Constraints> grid_;
  // One of these is null.
  std::unique_ptr<const SolveMethod<double>> real_;
  std::unique_ptr<const SolveMethod<ComplexEntry>> complex_;
  mutable std::tuple<WorkArrays<double>, WorkArrays<ComplexEntry>> arrays_;
};

}  // namespace fdw::detail
