// The derivative of sampled data, from a polynomial on a window that slides along the samples.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

namespace fdw {

/// The most that samples * width * (degree + 1) may be in one series. On even spacing, where only
/// the windows at the ends differ, it bounds samples * width and width^2 * (degree + 1) instead.
inline constexpr double max_sliding_work = 2e10;

/// What becomes of a sample whose x or y is NaN.
enum class GapRule {
  refuse,  ///< It is an error, with the code `not_finite`.
  skip     ///< Its result is NaN, and the windows take the samples that are left.
};

/// What becomes of neighbouring samples that have the same x.
enum class RepeatRule {
  refuse,  ///< They are an error, with the code `duplicate_nodes`.
  average  ///< They count as one sample with the mean of their y, and all get its result.
};

/// The window of `differentiate`, and what it does with flaws in the data.
struct DifferentiateOptions {
  /// The samples in each window. Give this or the accuracy; with neither, the accuracy is 2.
  std::optional<int> width = std::nullopt;
  /// The order of accuracy on any spacing, for which a window takes order + accuracy samples.
  std::optional<int> accuracy = std::nullopt;
  /// Smooths: fits this degree to `width` samples by least squares, rather than interpolating them.
  std::optional<int> degree = std::nullopt;
  /// Told now and then, on the caller's thread, what share of the work is done.
  std::function<void(double)> progress = {};
  /// Whether missing samples are refused or left out.
  GapRule gaps = GapRule::refuse;
  /// Whether samples with the same x are refused or averaged.
  RepeatRule repeats = RepeatRule::refuse;
};

/// Positions that are counted in whole ticks, such as nanoseconds since 1970. They are subtracted
/// exactly, so they keep digits that doubles would lose.
struct TimeStamps {
  /// The tick that stands for an unknown time, as NaN does among doubles. It is NumPy's NaT.
  static constexpr std::int64_t missing = std::numeric_limits<std::int64_t>::min();

  /// One for each sample. The first and the last must be less than 2^63 apart.
  std::span<const std::int64_t> ticks = {};
  /// The ticks in the derivative's unit of time: 1e9 gives rates per second from nanoseconds.
  double ticks_per_unit = 1;
};

namespace detail {

/// A spacing, the positions themselves, or time stamps.
using SamplePositions = std::variant<double, std::span<const double>, TimeStamps>;

/// Sample i of series (j, k) is at index j + inner * (i + samples * k).
struct SeriesLayout {
  std::size_t inner = 1;
  std::size_t samples = 0;
  std::size_t outer = 1;
};

/// Differentiates every series of y. Among several, one with too many gaps is NaN throughout.
FDW_API void differentiate_series(std::span<double> result, const SamplePositions& x,
                                  std::span<const double> y, const SeriesLayout& layout, int order,
                                  const DifferentiateOptions& options);

/// The length of a second, minute, hour, day or year. A year is 365.2425 days, the calendar's mean.
FDW_API double seconds_in(std::string_view unit);

}  // namespace detail

/// result[i] is the derivative of this order of y at x[i]. All three have one length, and the
/// result may be y itself. x must ascend or descend. A window is centred on its sample, with the
/// odd one out at greater x, and keeps its size at the ends. If x is evenly spaced to within its
/// rounding, it is taken to be so exactly.
///
/// Throws Error for lengths that differ, an x that turns back, fewer samples than a window takes,
/// a gap or a repeat that the options do not allow, infinity, and a result that overflows.
FDW_API void differentiate(std::span<double> result, std::span<const double> x,
                           std::span<const double> y, int order,
                           const DifferentiateOptions& options = {});

/// The same for samples that are `spacing` apart. It is negative if x descends, and not zero.
inline void differentiate(std::span<double> result, double spacing, std::span<const double> y,
                          int order, const DifferentiateOptions& options = {}) {
  detail::differentiate_series(result, spacing, y, {.samples = y.size()}, order, options);
}

/// The same for samples at time stamps, one for each value of y.
inline void differentiate(std::span<double> result, const TimeStamps& x, std::span<const double> y,
                          int order, const DifferentiateOptions& options = {}) {
  detail::differentiate_series(result, x, y, {.samples = y.size()}, order, options);
}

/// Returns the derivative of y at each x.
inline std::vector<double> differentiate(const std::vector<double>& x, const std::vector<double>& y,
                                         int order, const DifferentiateOptions& options = {}) {
  std::vector<double> result(x.size());
  differentiate(std::span(result), x, y, order, options);
  return result;
}

/// Returns the derivative at each of the samples y, which are `spacing` apart.
inline std::vector<double> differentiate(double spacing, const std::vector<double>& y, int order,
                                         const DifferentiateOptions& options = {}) {
  std::vector<double> result(y.size());
  differentiate(std::span(result), spacing, y, order, options);
  return result;
}

/// Returns the derivative of y at each time stamp.
inline std::vector<double> differentiate(const TimeStamps& x, const std::vector<double>& y,
                                         int order, const DifferentiateOptions& options = {}) {
  std::vector<double> result(y.size());
  differentiate(std::span(result), x, y, order, options);
  return result;
}

}  // namespace fdw
