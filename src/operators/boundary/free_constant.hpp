// A system S u = r that a constant solves with r = 0: all Neumann, or periodic.
//
// It has a solution only if y' r = 0, where y' S = 0: the sources must balance the fluxes. Sampled
// data never do exactly, so a constant, the defect, is taken from f. Pinning one entry in place of
// adding a row for the mean keeps a band a band.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "operators/boundary/grid_conditions.hpp"
#include "operators/boundary/refined_system.hpp"

namespace fdw::detail {

template <MatrixEntry T>
class FreeConstant {
 public:
  /// Pins the system and factors it into `pinned`. `accuracies` has the most that each axis's
  /// order of accuracy can be.
  FreeConstant(std::optional<RefinedSystem<T>>& pinned, const SquareSystem<T>& system,
               const GridConditions& grid, std::vector<std::size_t> accuracies);

  /// Turns z, the pinned system's solution, into one of S u = r - defect with mean zero. Returns
  /// the defect, and adds what that step may cost to the relative error.
  T settle(std::span<T> z, double& error) const;

  /// Refuses data that are further from balance than `allowed`, or than the grid can explain.
  void require_balance(const GridConditions& grid, std::span<const ComplexEntry> r,
                       std::span<const ComplexEntry> u, const SolveReport& report,
                       std::optional<double> allowed) const;

 private:
  std::vector<std::size_t> accuracies_;
  std::size_t column_ = 0;   ///< of the pinned entry
  std::vector<T> balance_;   ///< y
  std::vector<T> response_;  ///< of the pinned system to f = 1
  double response_error_ = 0;
};

}  // namespace fdw::detail
