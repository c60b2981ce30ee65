// Stencils that are designed for the waves that they carry, and not for polynomials alone.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace fdw {

/// The most nodes in a designed stencil.
inline constexpr std::size_t max_design_nodes = 33;

/// The speed whose relative error a tolerance bounds.
enum class Speed {
  phase,  ///< that of a wave's crests
  group,  ///< that of a pulse, and of its energy
};

/// Every Speed, for loops.
inline constexpr std::array all_speeds{Speed::phase, Speed::group};

/// The name that the command uses, such as "group".
FDW_API std::string_view name(Speed speed);
/// The speed of that name. The error for any other text lists the names.
FDW_API Speed speed_named(std::string_view text);

/// What wave_weights() designs for. Give a band or a tolerance.
struct WaveOptions {
  /// Where the derivative is wanted. With a tolerance it must be the middle of the nodes.
  double at = 0;
  /// The formal order of accuracy to keep, from 0. Symmetry rounds an odd one up.
  int accuracy = 2;
  /// Least squares, over all waves up to this wavenumber times the spacing: at most pi.
  std::optional<double> band = std::nullopt;
  /// The widest band in which the speed's relative error stays within this: from 1e-14 to 0.1.
  std::optional<double> tolerance = std::nullopt;
  /// The speed that the tolerance is for.
  Speed speed = Speed::phase;
};

/// One weight for each node, for a derivative of order 1 or 2. The nodes must be evenly spaced, in
/// any order. Throws if the accuracy needs more weights than there are, and if the design does not
/// converge.
FDW_API std::vector<double> wave_weights(std::span<const double> nodes, int order,
                                         const WaveOptions& options);

}  // namespace fdw
