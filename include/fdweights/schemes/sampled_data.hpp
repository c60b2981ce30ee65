// The derivative of sampled data, from a polynomial on a window that slides along the samples.
#pragma once

#include <fdweights/export.h>

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace fdw {

/// The most that samples * width * (degree + 1) may be in one call.
inline constexpr double max_sliding_work = 2e10;

struct DifferentiateOptions {
  /// The samples in each window. Give this or the accuracy; with neither, the accuracy is 2.
  std::optional<int> width = std::nullopt;
  /// The order of accuracy on any spacing, for which a window takes order + accuracy samples.
  std::optional<int> accuracy = std::nullopt;
  /// Smooths: fits this degree to `width` samples by least squares, rather than interpolating them.
  std::optional<int> degree = std::nullopt;
  /// Told now and then, on the caller's thread, what share of the work is done.
  std::function<void(double)> progress = {};
};

/// result[i] is the derivative of y at x[i]. x must strictly ascend or strictly descend. A window
/// is centred on its sample, with the odd one out at greater x, and keeps its size at the ends.
FDW_API void differentiate(std::span<double> result, std::span<const double> x,
                           std::span<const double> y, int order,
                           const DifferentiateOptions& options = {});

inline std::vector<double> differentiate(const std::vector<double>& x, const std::vector<double>& y,
                                         int order, const DifferentiateOptions& options = {}) {
  std::vector<double> result(x.size());
  differentiate(std::span(result), x, y, order, options);
  return result;
}

}  // namespace fdw
