// What every solver does: it solves the square system S u = r, whose rows are the constraints at
// the nodes that they take over, and the displaced equations at the others.
#pragma once

#include <span>
#include <utility>

#include "operators/solve/dropped_rows.hpp"
#include "operators/solve/estimate.hpp"

namespace fdw::detail {

/// It may refer to the Constraints that it was made for. Threads may share one.
template <MatrixEntry T>
class SolveMethod {
 public:
  SolveMethod(const SolveMethod&) = delete;
  SolveMethod& operator=(const SolveMethod&) = delete;
  virtual ~SolveMethod() = default;

  [[nodiscard]] const Displacement& displacement() const { return displacement_; }

  [[nodiscard]] virtual Solver solver() const = 0;
  /// Estimate::error for the most sensitive solution. Infinite if S is singular.
  [[nodiscard]] virtual double feedback() const = 0;
  /// Whether a constant solves S u = 0.
  [[nodiscard]] virtual bool has_free_constant() const = 0;
  /// If so, the y with y' S = 0.
  [[nodiscard]] virtual std::span<const T> balance() const = 0;

  /// A free constant is chosen to make the mean zero. An estimate below `good_enough` is not worth
  /// the solves that would sharpen it.
  [[nodiscard]] virtual Estimate solve(std::span<T> u, std::span<const T> right,
                                       double good_enough) const = 0;

 protected:
  explicit SolveMethod(Displacement displacement) : displacement_(std::move(displacement)) {}

 private:
  Displacement displacement_;
};

}  // namespace fdw::detail
