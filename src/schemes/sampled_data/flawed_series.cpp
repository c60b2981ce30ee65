#include "schemes/sampled_data/flawed_series.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fdweights/support/error.hpp>
#include <limits>
#include <variant>
#include <vector>

#include "schemes/sampled_data/slide.hpp"

namespace fdw::detail::schemes {
namespace {

template <class T>
bool has_allowed_flaws_in(std::span<const T> x, const DifferentiateOptions& options) {
  return (options.gaps == GapRule::skip &&
          std::ranges::any_of(x, [](T value) { return is_missing(value); })) ||
         (options.repeats == RepeatRule::average && std::ranges::adjacent_find(x) != x.end());
}

/// One series without its gaps, and with each run of repeats as one sample.
template <class T>
class MendedSeries {
 public:
  /// The samples are y[0], y[stride], and so on.
  MendedSeries(std::span<const T> x, const double* y, std::size_t stride,
               const DifferentiateOptions& options)
      : place_(x.size(), left_out) {
    std::size_t before = 0;
    long double sum = 0;
    long double count = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (is_missing(x[i]) && options.gaps == GapRule::refuse) refuse_position(i, "missing");
      if (is_missing(x[i]) || is_missing(y[i * stride])) continue;
      if (std::isinf(static_cast<double>(x[i]))) refuse_position(i, "infinite");
      if (x_.empty() || x[i] != x_.back() || options.repeats == RepeatRule::refuse) {
        if (!x_.empty())
          require_next_in_order(x, before, i, (x_.size() > 1 ? x_[1] : x[i]) > x_[0]);
        x_.push_back(x[i]);
        y_.emplace_back();
        sum = count = 0;
      }
      sum += y[i * stride];
      y_.back() = static_cast<double>(sum / ++count);
      place_[i] = y_.size() - 1;
      before = i;
    }
  }

  [[nodiscard]] std::span<const T> x() const { return x_; }
  [[nodiscard]] std::span<const double> y() const { return y_; }

  /// Gives each original sample its result, or NaN if it has none.
  void spread(double* result, std::size_t stride, std::span<const double> found) const {
    for (std::size_t i = 0; i < place_.size(); ++i) {
      result[i * stride] =
          place_[i] < found.size() ? found[place_[i]] : std::numeric_limits<double>::quiet_NaN();
    }
  }

 private:
  static constexpr std::size_t left_out = std::numeric_limits<std::size_t>::max();

  [[noreturn]] static void refuse_position(std::size_t i, const char* fault) {
    fail(ErrorCode::not_finite, "the x value at index ", i, " is ", fault,
         "; remove the sample, or make it NaN and set gaps to \"skip\"");
  }

  std::vector<T> x_;
  std::vector<double> y_;
  std::vector<std::size_t> place_;
};

/// `as_positions` says what a list of the kept x means.
template <class T, class AsPositions>
void differentiate_each(std::span<double> result, std::span<const T> x, std::span<const double> y,
                        const SeriesLayout& layout, int order, const DifferentiateOptions& options,
                        const AsPositions& as_positions) {
  const std::size_t count = layout.inner * layout.outer;
  const auto differentiate_one = [&](std::size_t k, const std::function<void(double)>& progress) {
    const std::size_t start = k % layout.inner + k / layout.inner * layout.inner * layout.samples;
    const MendedSeries<T> series(x, &y[start], layout.inner, options);
    const std::size_t samples = series.y().size();
    std::vector<double> found;
    // A lone series that is too short is refused. Among many, it is a pond in the land.
    if (samples >= (count == 1 ? 1 : fewest_samples(order, options))) {
      const Window window = checked_window(samples, order, options);
      const Positions positions(as_positions(series.x()), samples);
      require_sliding_work(window, samples, positions.even());
      found.resize(samples);
      slide_window(found, positions, series.y(), {.samples = samples}, window, progress);
    }
    series.spread(&result[start], layout.inner, found);
  };
  if (count == 1) return differentiate_one(0, options.progress);
  run_in_rounds(
      count, [&](std::size_t k) { differentiate_one(k, {}); }, options.progress);
}

}  // namespace

bool has_allowed_flaws(const SamplePositions& x, std::span<const double> y,
                       const DifferentiateOptions& options) {
  if (has_allowed_flaws_in(y, {.gaps = options.gaps})) return true;
  if (const auto* stamps = std::get_if<TimeStamps>(&x)) {
    return has_allowed_flaws_in(stamps->ticks, options);
  }
  const auto* nodes = std::get_if<std::span<const double>>(&x);
  return nodes != nullptr && has_allowed_flaws_in(*nodes, options);
}

void differentiate_flawed(std::span<double> result, const SamplePositions& x,
                          std::span<const double> y, const SeriesLayout& layout, int order,
                          const DifferentiateOptions& options) {
  require_samples(y, layout, options.gaps);
  if (const auto* nodes = std::get_if<std::span<const double>>(&x)) {
    return differentiate_each(result, *nodes, y, layout, order, options,
                              [](std::span<const double> kept) { return kept; });
  }
  // With a spacing, the indices are the time stamps.
  std::vector<std::int64_t> indices;
  TimeStamps stamps;
  if (const auto* spacing = std::get_if<double>(&x)) {
    for (std::size_t i = 0; i < layout.samples; ++i) {
      indices.push_back(static_cast<std::int64_t>(i) * (*spacing > 0 ? 1 : -1));
    }
    stamps = {indices, 1 / std::abs(*spacing)};
  } else {
    stamps = std::get<TimeStamps>(x);
  }
  differentiate_each(result, stamps.ticks, y, layout, order, options,
                     [&](std::span<const std::int64_t> kept) {
                       return TimeStamps{kept, stamps.ticks_per_unit};
                     });
}

}  // namespace fdw::detail::schemes
