// A sum of stars, applied in one pass through memory: tile by tile, on threads.
#pragma once

#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>
#include <span>

#include "operators/grid/formula.hpp"
#include "operators/grid/shape.hpp"

namespace fdw::detail {

/// result = scale * (stars values) + keep * result, on arrays that do not overlap. A complex entry
/// is two parts side by side, and the shapes count entries.
template <std::floating_point T>
struct SweepJob {
  T* result;
  GridShape result_shape;
  const T* values;
  GridShape shape;
  std::size_t parts = 1;
  std::complex<double> scale = 1;
  std::complex<double> keep = 0;
  tuning::GridSweep tuning = {};
};

template <std::floating_point T>
void sweep_stars(std::span<const Star> stars, const SweepJob<T>& job);

}  // namespace fdw::detail
