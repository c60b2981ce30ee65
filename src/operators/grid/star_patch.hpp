// Recognises the usual star, and hands its patches to the tuned kernel.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>

#include "kernels/grid/star.hpp"
#include "kernels/grid/window.hpp"
#include "operators/grid/plan.hpp"

namespace fdw::detail {

/// shift + coefficient * (diagonal + one symmetric stencil along each axis), on real data.
template <std::floating_point T>
class StarSweep {
 public:
  /// Nothing if the job is anything else.
  static std::optional<StarSweep> find(const SweepJob& job, bool stream);

  /// Computes those of a plane's whole lines that are far enough from the faces, and says which.
  [[nodiscard]] IndexRange apply(IndexRange lines, std::size_t plane) const;

 private:
  void set_weights(const std::array<double, 3>& factors, double centre);

  StarLines<T> whole_;  ///< at the first point of the arrays
  std::array<const TabledStencil*, 3> arms_{};
};

}  // namespace fdw::detail
