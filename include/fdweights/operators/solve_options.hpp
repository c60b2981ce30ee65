// How a boundary problem is to be solved, and what the solve found out.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <complex>
#include <cstddef>
#include <optional>
#include <string_view>

namespace fdw {

/// A way to solve a boundary problem.
enum class Solver {
  automatic,  ///< whichever of the others suits the problem
  direct,     ///< Gaussian elimination of a banded, dense or sparse matrix
  separable,  ///< diagonalisation of a sum of one operator for each axis
  iterative,  ///< GMRES, with the nearest separable operator as its preconditioner
};

/// Every solver.
inline constexpr std::array all_solvers{Solver::automatic, Solver::direct, Solver::separable,
                                        Solver::iterative};

/// Its name, such as "direct".
FDW_API std::string_view name(Solver solver);
/// The solver of that name. The error for any other text lists the names.
FDW_API Solver solver_named(std::string_view text);

/// What a solve found out.
struct SolveReport {
  /// An estimate of the largest error that rounding can have caused, that of the matrix's own
  /// entries included, over the largest |u|. It leaves out the error of the discretisation.
  double error = 0;
  /// In a problem with a free constant, the constant taken from f to make the data fit exactly.
  std::complex<double> defect = 0;
  /// The solver that ran, which is never Solver::automatic.
  Solver solver = Solver::automatic;
  /// How often the factors, or the preconditioner, were applied to find u.
  std::size_t steps = 0;
};

/// The choices of Boundary::factor.
struct FactorOptions {
  /// A solver that cannot take the problem is refused.
  Solver solver = Solver::automatic;
};

/// The choices of Boundary::solve.
struct SolveOptions {
  /// Fixes the free constant of a problem that has one: the mean of the solution's entries.
  std::optional<std::complex<double>> mean = std::nullopt;
  /// A solution whose estimated error is larger than this is refused.
  double tolerance = 0.1;
  /// With a mean, the fraction of the data by which sources and fluxes may fail to balance; 1
  /// accepts anything. By default, what the error of the discretisation can explain.
  std::optional<double> imbalance = std::nullopt;
  /// Filled in, unless it is null.
  SolveReport* report = nullptr;
  /// As in FactorOptions. With Factors it must be automatic, or the solver that made them.
  Solver solver = Solver::automatic;
};

}  // namespace fdw
