// An equation and its conditions, assembled into one system and factored.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <variant>

#include "operators/boundary/free_constant.hpp"
#include "operators/boundary/grid_conditions.hpp"
#include "operators/boundary/refined_system.hpp"

namespace fdw::detail {

template <MatrixEntry T>
class BoundaryProblem {
 public:
  /// `derivative` promises that the rows of a would sum to zero but for rounding.
  BoundaryProblem(const SparseRows<T>& a, bool derivative,
                  std::shared_ptr<const GridConditions> grid);

  [[nodiscard]] const GridConditions& grid() const { return *grid_; }

  /// Turns f into u, given the value of the condition at each boundary node.
  void solve(std::span<ComplexEntry> f, std::span<const ComplexEntry> values,
             const SolveOptions& options) const;

 private:
  /// The node whose equation stands in the system's row for this interior node.
  [[nodiscard]] std::size_t source(std::size_t node) const { return node + forward_ - back_; }
  [[nodiscard]] SquareSystem<T> assemble(const SparseRows<T>& a, bool derivative) const;
  void require_options(const SolveOptions& options) const;
  SolveReport solve_part(std::span<T> x, double good_enough) const;
  [[noreturn]] void refuse(double error, double tolerance) const;

  std::shared_ptr<const GridConditions> grid_;
  std::size_t forward_ = 0;
  std::size_t back_ = 0;
  std::optional<RefinedSystem<T>> system_;
  std::optional<FreeConstant<T>> free_constant_;
  double trial_error_ = 0;
};

/// Real, unless the matrix or a condition's coefficient is complex.
struct FactoredProblem {
  std::variant<BoundaryProblem<double>, BoundaryProblem<ComplexEntry>> problem;
};

}  // namespace fdw::detail
