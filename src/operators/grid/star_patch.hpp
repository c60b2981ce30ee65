// One star on one patch of a plane: the choice of kernels, and the taps that they are given.
#pragma once

#include <complex>
#include <concepts>
#include <cstddef>

#include "operators/grid/sweep.hpp"

namespace fdw::detail {

struct IndexRange {
  std::size_t first;
  std::size_t last;  ///< one past the end

  [[nodiscard]] std::size_t size() const { return last - first; }
};

/// Where in the result to set result = scale * (star + shift) values + keep * result.
struct Patch {
  IndexRange points;
  IndexRange lines;
  std::size_t plane;
  double shift;  ///< 0 for complex data
  std::complex<double> keep;
};

template <std::floating_point T>
void apply_to_patch(const Star& star, const SweepJob<T>& job, const Patch& patch);

}  // namespace fdw::detail
