// What any stencil's weights are worth: their true accuracy, and how well they carry waves.
#pragma once

#include <fdweights/export.h>

#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// The options of judge().
struct JudgeOptions {
  /// Where the stencil gives the derivative.
  double at = 0;
  /// The relative errors of speed for which to count points a wavelength: from 1e-14 to below 1.
  std::vector<double> tolerances = {1e-2, 1e-3, 1e-4};
  /// The significant digits to which the weights are right. If left out, it is read from the
  /// shortest decimals that give them, and whole numbers count as exact.
  std::optional<int> digits = std::nullopt;
};

/// The fewest points a wavelength from which on a speed stays within a tolerance. A count is 2 if
/// every wave does, and infinite if not even the longest does.
struct PointsNeeded {
  double tolerance = 0;     ///< the speed's relative error
  double phase_points = 0;  ///< for the phase speed
  double group_points = 0;  ///< for the group speed
};

/// The result of judge(). Wavenumbers and points refer to the mean spacing of the nodes.
struct Judgement {
  /// The true order of accuracy. At 0 the stencil converges to something else, and below 0 it
  /// diverges as the spacing shrinks.
  int accuracy = 0;
  /// The error is about this times the derivative of order `order + accuracy`, as in
  /// leading_error().
  double error_constant = 0;
  std::vector<PointsNeeded> points = {};  ///< one for each tolerance
  std::vector<double> wavenumbers = {};   ///< times the spacing, in even steps up to pi
  std::vector<double> phase_errors = {};  ///< the phase speed's relative error at each of them
  std::vector<double> group_errors = {};  ///< the group speed's
};

/// Judges one weight for each of up to 256 nodes, in any order, as a derivative of order 1 or more.
/// The speeds come from the real part of the modified wavenumber, and so leave damping out.
FDW_API Judgement judge(std::span<const double> nodes, std::span<const double> weights, int order,
                        const JudgeOptions& options = {});

}  // namespace fdw
