// Whether a scheme stays bounded when it is stepped in time, and how long the step may be.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

namespace fdw {

/// The time to find a spectrum grows as the cube of the nodes.
inline constexpr std::size_t max_spectrum_nodes = 2'000;

/// Each eigenvalue belongs to a mode that goes as exp(eigenvalue * t).
struct Spectrum {
  std::vector<std::complex<double>> eigenvalues;  ///< the fastest to grow first
  double growth_rate = 0;                         ///< the greatest real part
  double radius = 0;                              ///< the greatest modulus
  /// The longest step at which the classical Runge-Kutta method amplifies no mode. It is 0 if one
  /// grows, and infinite if all eigenvalues are 0. fdw::max_step gives other methods' steps.
  double max_step = 0;
  /// Rounding can hide a growth rate up to this, so one that it may have caused is given as 0.
  double resolution = 0;
  /// 1 for u' = A u, and 2 for u'' = A u.
  int time_order = 1;

  /// Whether no mode grows.
  [[nodiscard]] bool stable() const { return growth_rate <= 0; }
};

/// That of u' = A u, or at a time order of 2 that of u'' = A u, with two modes for each row. The
/// boundary conditions must be in the matrix already, as Boundary::eliminate and project put them.
FDW_API Spectrum spectrum(MatrixView<const double> matrix, int time_order = 1);
/// The same for a square operator of any kind, such as a periodic one.
FDW_API Spectrum spectrum(const BasicAxisOperator& d, int time_order = 1);

/// An equation on which to try a scheme.
enum class ModelEquation {
  advection,  ///< u_t + u_x = 0, with u = 0 where the flow comes in
  wave,       ///< u_tt = u_xx
  heat,       ///< u_t = u_xx
};

/// What holds at the ends of the grid.
enum class EndCondition {
  dirichlet,  ///< u = 0
  neumann,    ///< u_x = 0
};

/// An equation with its boundary conditions.
struct ModelProblem {
  ModelEquation equation = ModelEquation::advection;  ///< at unit speed or diffusivity
  EndCondition ends = EndCondition::dirichlet;        ///< a periodic grid has none
};

/// That of a model problem, with the stencil operators that the options give. The conditions are
/// projected if those sum by parts, and eliminated if not.
FDW_API Spectrum spectrum(std::span<const double> nodes, const StencilOptions& stencil,
                          const ModelProblem& problem);
/// That of the wave or the heat equation under a staggered pair. With Dirichlet ends u lies on the
/// nodes, and with Neumann ends on the midpoints; what lies on the nodes is 0 at the walls.
FDW_API Spectrum spectrum(const BasicAxisOperator& up, const BasicAxisOperator& down,
                          const ModelProblem& problem);

/// The factor by which one step of the classical Runge-Kutta method multiplies a mode, where z is
/// the step times the eigenvalue.
inline std::complex<double> runge_kutta_factor(std::complex<double> z) {
  return 1.0 + z * (1.0 + z / 2.0 * (1.0 + z / 3.0 * (1.0 + z / 4.0)));
}

namespace detail {

/// Refuses a matrix that is empty, not square, or past the limit.
FDW_API void require_spectrum_shape(std::size_t rows, std::size_t columns);

}  // namespace detail
}  // namespace fdw
