// The longest time step at which a method amplifies no mode of a spectrum.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <fdweights/analysis/spectrum.hpp>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

namespace fdw {

/// An explicit method of stepping in time.
enum class Integrator {
  euler,  ///< forward Euler
  rk2,    ///< any Runge-Kutta method of two stages and order 2
  rk3,    ///< any of three stages and order 3
  rk4,    ///< any of four stages and order 4, such as the classical one
  /// The central difference in time: the first for u' = A u, and the second for u'' = A u. The
  /// latter is also what stepping two fields in turn, half a step apart, comes to.
  leapfrog,
};

/// Every Integrator, for loops.
inline constexpr std::array all_integrators{Integrator::euler, Integrator::rk2, Integrator::rk3,
                                            Integrator::rk4, Integrator::leapfrog};

/// The name that the command uses, such as "rk3".
FDW_API std::string_view name(Integrator integrator);
/// The integrator of that name. The error for any other text lists the names.
FDW_API Integrator integrator_named(std::string_view text);

/// The step up to which the method amplifies no mode. It is 0 if every step amplifies one, as
/// Euler's does an undamped wave, and infinite if all eigenvalues are 0.
FDW_API double max_step(const Spectrum& spectrum, Integrator integrator);
/// The same for a method whose step multiplies a mode by this polynomial in the step times the
/// eigenvalue. The coefficients run from the constant term, which must be 1, to degree 64 at most.
FDW_API double max_step(const Spectrum& spectrum, std::span<const double> polynomial);
/// The same for coefficients in braces, such as {1, 1, 0.5}.
inline double max_step(const Spectrum& spectrum, std::initializer_list<double> polynomial) {
  return max_step(spectrum, std::span(polynomial.begin(), polynomial.size()));
}

/// That polynomial for an integrator. Throws for leapfrog, which spans two steps and has none.
FDW_API std::vector<double> stability_polynomial(Integrator integrator);

}  // namespace fdw
