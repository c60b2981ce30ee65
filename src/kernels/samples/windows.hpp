// Kernels for a window that slides along sampled data.
//
// A window's weights sum to 1 or 0. The sums here take that as known, and weigh each sample's
// difference from the window's own sample, so that an offset in the data costs no digits.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/stencil/band.hpp"

namespace fdw::detail {

/// Writes every panel of the weights that differentiate a least-squares fit of this degree. A row
/// whose recurrence may have lost digits gets NaN as its first weight.
void fit_panels(double* weights, const BandProblem& problem, std::size_t degree);

/// Where the samples of window r are: the k-th is values[r + k * stride].
struct WindowSamples {
  const double* values;
  std::size_t stride;
  std::size_t own;  ///< which of them the result belongs to
  bool smooths;     ///< whether the weights sum to 1
};

/// Every window has these weights. Returns whether all the results are finite.
bool weigh_alike(std::span<double> result, std::span<const double> weights,
                 const WindowSamples& samples);

/// Window r has row r of the panels. Returns whether all the results are finite.
bool weigh_by_panels(double* result, const double* weights, BandShape shape,
                     const WindowSamples& samples);

}  // namespace fdw::detail
