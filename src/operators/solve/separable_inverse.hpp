// The inverse of a sum of one operator for each axis, with its conditions eliminated (Lynch, Rice
// and Thomas, "Direct solution of partial difference equations by tensor product methods").
#pragma once

#include <memory>
#include <span>

#include "operators/solve/separable_sum.hpp"

namespace fdw::detail {

/// Threads may share one.
template <MatrixEntry T>
class SeparableInverse {
 public:
  SeparableInverse() = default;
  SeparableInverse(const SeparableInverse&) = delete;
  SeparableInverse& operator=(const SeparableInverse&) = delete;
  virtual ~SeparableInverse() = default;

  /// result = (R A E)^-1 right, or the same with the plain transpose. Both have a value for each
  /// node, which is zero at the boundary ones, and they do not overlap. An eigenvalue of zero is
  /// taken for one of the size of a rounding error.
  virtual void solve(std::span<T> result, std::span<const T> right, bool transposed) const = 0;
};

/// Null if the axes are too long to diagonalise, or their conditions cannot be eliminated.
template <MatrixEntry T>
std::unique_ptr<const SeparableInverse<T>> separable_inverse(const SeparableSum<T>& sum,
                                                             const Constraints& grid);

}  // namespace fdw::detail
