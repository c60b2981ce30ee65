// What products and systems of grid operators are timed against: plain loops on a cube of unit
// spacing, compiled for this very CPU. They leave out the points near the faces.
#pragma once

#include <array>
#include <cstddef>

namespace fdw::bench {

/// The divergence of a times the gradient, by forward and then backward differences.
void flux_loop(double* result, const double* values, const double* a, std::ptrdiff_t side);

/// The velocity times the gradient, at accuracy 4.
void advection_loop(double* result, const double* values,
                    const std::array<const double*, 3>& velocity, std::ptrdiff_t side);

/// The stresses xx, yy, zz, xy, xz and yz, and what changes them.
struct StressStep {
  std::array<double*, 6> stresses;
  std::array<const double*, 3> velocity;
  const double* stiffness;  ///< lambda + 2 mu
  const double* lambda;
  const double* mu;
  double dt;
  std::ptrdiff_t side;
};

/// Hooke's law on a staggered grid, at accuracy 4.
void stress_loop(const StressStep& step);

}  // namespace fdw::bench
