// A system S u = r that a constant solves with r = 0: all Neumann, or periodic.
//
// Sampled data never balance exactly, so a constant, the defect, is taken from f. Pinning one entry
// in place of adding a row for the mean keeps a band a band.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "operators/boundary/constraints.hpp"
#include "operators/solve/refined_system.hpp"

namespace fdw::detail {

template <MatrixEntry T>
class FreeConstant {
 public:
  /// Pins the system and factors it into `pinned`.
  FreeConstant(std::optional<RefinedSystem<T>>& pinned, const SquareSystem<T>& system,
               const Constraints& grid);

  /// Turns z, the pinned system's solution, into one of S u = r - defect with mean zero. Returns
  /// the defect, and adds what that step may cost to the relative error.
  T settle(std::span<T> z, double& error) const;

  [[nodiscard]] std::span<const T> balance() const { return balance_; }

 private:
  std::size_t column_ = 0;   ///< of the pinned entry
  std::vector<T> balance_;   ///< y, where y' S = 0
  std::vector<T> response_;  ///< of the pinned system to f = 1
  double response_error_ = 0;
};

}  // namespace fdw::detail
