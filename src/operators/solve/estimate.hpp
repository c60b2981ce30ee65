// The one estimate of a solution's error, whichever solver found it.
#pragma once

#include <algorithm>
#include <cstddef>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// Computed weights are off by several units of roundoff. Over many rows such errors cancel, but
/// not where a few rows settle the matter, so this multiple of their root sum of squares is added.
inline constexpr double rounding_scatter = 3;

/// What a solver knows of its solution x.
struct Estimate {
  /// To first order: what the residual, and a unit of roundoff in each entry of the matrix, can do
  /// to x, over the largest entry of x.
  double error = 0;
  std::size_t steps = 0;
  ComplexEntry defect = 0;
};

/// The estimate above is taken about the computed x, which may happen to vanish just where the
/// system is sensitive. The rounded entries act on the error too, and return the share `feedback`
/// of it, so the whole is a geometric series. If that may not converge, the true system may be
/// singular, and no x is worth anything.
inline double whole_error(double first_order, double feedback) {
  // Margins for the norms, which are themselves estimates.
  constexpr double error_margin = 2;
  constexpr double feedback_margin = 4;
  const double ratio = feedback_margin * feedback;
  const double error = error_margin * first_order;
  return ratio < 0.5 ? error / (1 - ratio) : 2 * std::max(ratio, error);
}

}  // namespace fdw::detail
