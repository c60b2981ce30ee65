#include <algorithm>
#include <cmath>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/schemes/sampled_data.hpp>
#include <fdweights/weights.hpp>
#include <utility>

#include "numbers/checked_by_double.hpp"
#include "numbers/double_word.hpp"
#include "schemes/polynomial_fit.hpp"
#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"
#include "support/parallel.hpp"

namespace fdw {
namespace detail::schemes {
namespace {

struct Window {
  std::size_t width;
  std::size_t order;
  std::size_t degree;

  [[nodiscard]] std::size_t work() const { return width * (degree + 1); }
};

Window checked_window(std::size_t samples, int order, const DifferentiateOptions& options) {
  require_order(order, max_nodes);
  if (options.width && options.accuracy) {
    fail(ErrorCode::invalid_argument, "a width and an accuracy cannot be combined; give one");
  }
  if (options.degree && !options.width) {
    fail(ErrorCode::invalid_argument, "a degree needs a width: how many samples to fit it to");
  }
  const int size = options.width.value_or(options.accuracy.value_or(2));
  if (size < 1) {
    fail(ErrorCode::invalid_argument, options.width ? "the width is " : "the accuracy is ", size,
         "; it must be 1 or more");
  }
  const auto m = static_cast<std::size_t>(order);
  std::size_t width = static_cast<std::size_t>(size) + (options.width ? 0 : m);
  if (!options.width && !options.accuracy) width = std::clamp(samples, m + 1, width);
  if (width > samples) {
    fail(ErrorCode::too_few_nodes, "each window takes ", width, " samples, but the data have ",
         samples, "; lower the ",
         options.width                     ? "width"
         : options.accuracy && samples > m ? "accuracy"
                                           : "order");
  }
  require_order(order, width);
  if (options.degree) require_fit(order, *options.degree, width);
  const Window window{width, m,
                      options.degree ? static_cast<std::size_t>(*options.degree) : width - 1};
  if (static_cast<double>(samples) * static_cast<double>(window.work()) > max_sliding_work) {
    fail(ErrorCode::limit_exceeded, samples, " samples * width ", width, " * (degree ",
         window.degree, " + 1) is past the limit of ", max_sliding_work,
         "; lower the width or the degree, or thin the data");
  }
  return window;
}

void require_monotone_samples(std::span<const double> x) {
  require_finite(x, "x value");
  for (std::size_t j = 1; j < x.size(); ++j) {
    if (x[j] == x[j - 1]) {
      fail(ErrorCode::duplicate_nodes, "x is ", x[j], " at both indices ", j - 1, " and ", j,
           "; remove one of the samples, or average them");
    }
    if ((x[j] > x[j - 1]) != (x[1] > x[0])) {
      fail(ErrorCode::invalid_argument, "x turns back from ", x[j - 1], " to ", x[j], " at index ",
           j, "; sort the samples");
    }
  }
}

/// Whether double-word weights are good to a double's roundoff: whether long double, of some 40
/// bits fewer, kept the rest.
bool confirmed_by_long_double(std::span<const long double> fine,
                              std::span<const long double> coarse) {
  long double size = 0;
  long double difference = 0;
  for (std::size_t j = 0; j < fine.size(); ++j) {
    size = std::max(size, std::abs(fine[j]));
    difference += std::abs(fine[j] - coarse[j]);
  }
  return difference < size * 0x1p-20L;
}

/// The weights of one window after another, each in the least precision that keeps its digits.
class WindowWeights {
 public:
  explicit WindowWeights(const Window& window)
      : window_(window),
        factorial_(factorial(static_cast<int>(window.order), 1.0L)),
        in_double_(window),
        in_long_double_(window),
        in_double_word_(window),
        plain_(window.width),
        coarse_(window.width),
        fine_(window.width) {}

  std::span<const long double> operator()(std::span<const double> x, double at) {
    const int order = static_cast<int>(window_.order);
    if (window_.degree + 1 == window_.width) {
      weights(std::span(plain_), x, order, {.at = at});
    } else if (fit_in_hardware(x, at)) {
      return fine_;
    } else {
      plain_ = fitted_stencil(x, order, static_cast<int>(window_.degree), at);
    }
    std::ranges::copy(plain_, fine_.begin());
    return fine_;
  }

 private:
  template <class T>
  struct Rung {
    explicit Rung(const Window& window)
        : fit(window.width, window.order, window.degree), offsets(window.width) {}

    bool fill(std::span<long double> result, std::span<const double> x, double at, double scale) {
      for (std::size_t j = 0; j < x.size(); ++j) offsets[j] = (T(x[j]) - T(at)) * T(scale);
      const std::span<const T> found = fit(offsets);
      std::ranges::transform(found, result.begin(), [](const T& value) { return extended(value); });
      return !found.empty();
    }

    PolynomialFit<T> fit;
    std::vector<T> offsets;
  };

  static long double extended(long double value) { return value; }
  static long double extended(const DoubleWord& value) { return extended(value.high) + value.low; }

  /// Rounding errors scale with the roundoff, so each precision is judged by the one below it.
  bool fit_in_hardware(std::span<const double> x, double at) {
    // On a window 2 to 4 long, monic polynomials stay in range longest.
    const int shift = 1 - std::ilogb(std::abs(extended(x.back()) - x.front()));
    const double scale = std::ldexp(1.0, shift);
    const bool has_coarse = in_double_.fill(coarse_, x, at, scale);
    if (!in_long_double_.fill(fine_, x, at, scale)) return false;
    if (!has_coarse || !confirmed_by_double(fine_, coarse_)) {
      coarse_.swap(fine_);
      if (!in_double_word_.fill(fine_, x, at, scale)) return false;
      if (!confirmed_by_long_double(fine_, coarse_)) return false;
    }
    const long double factor = std::ldexp(factorial_, shift * static_cast<int>(window_.order));
    for (long double& weight : fine_) weight *= factor;
    return std::isnormal(factor);
  }

  Window window_;
  long double factorial_;
  Rung<double> in_double_;
  Rung<long double> in_long_double_;
  Rung<DoubleWord> in_double_word_;
  std::vector<double> plain_;
  std::vector<long double> coarse_;
  std::vector<long double> fine_;
};

double derivative_at(std::size_t i, std::span<const double> x, std::span<const double> y,
                     const Window& window, WindowWeights& weights_of) {
  const std::size_t before = (x.front() < x.back() ? window.width - 1 : window.width) / 2;
  const std::size_t first = std::min(i - std::min(i, before), x.size() - window.width);
  const std::span<const long double> w = weights_of(x.subspan(first, window.width), x[i]);
  // The weights sum to 1 or 0. Taking that as known keeps an offset in y from costing digits.
  const long double level = y[i];
  long double sum = window.order == 0 ? level : 0;
  for (std::size_t j = 0; j < w.size(); ++j) sum += w[j] * (y[first + j] - level);
  const auto derivative = static_cast<double>(sum);
  if (!std::isfinite(derivative)) {
    fail(ErrorCode::out_of_range, "the derivative at ", x[i], " overflows; rescale x or y");
  }
  return derivative + 0.0;
}

bool share_storage(std::span<const double> a, std::span<const double> b) {
  return std::less()(a.data(), b.data() + b.size()) && std::less()(b.data(), a.data() + a.size());
}

void slide_window(std::span<double> result, std::span<const double> x, std::span<const double> y,
                  const Window& window, const std::function<void(double)>& progress) {
  // A thread takes a run of samples at a time, and progress is reported after a round of runs.
  const std::size_t run = 1 + 100'000 / window.work();
  const std::size_t round = 256 * run;
  for (std::size_t start = 0; start < x.size(); start += round) {
    const std::size_t end = std::min(start + round, x.size());
    parallel_for((end - start + run - 1) / run, true, [&](std::size_t k) {
      const FloatingPointScope scope;
      const MpfrScope mpfr_scope;
      WindowWeights weights_of(window);
      for (std::size_t i = start + k * run; i < std::min(start + (k + 1) * run, end); ++i) {
        result[i] = derivative_at(i, x, y, window, weights_of);
      }
    });
    if (progress) progress(static_cast<double>(end) / static_cast<double>(x.size()));
  }
}

}  // namespace
}  // namespace detail::schemes

void differentiate(std::span<double> result, std::span<const double> x, std::span<const double> y,
                   int order, const DifferentiateOptions& options) {
  using namespace detail::schemes;
  const detail::FloatingPointScope scope;
  if (y.size() != x.size() || result.size() != x.size()) {
    detail::fail(ErrorCode::shape_mismatch, "x has ", x.size(), " values, y has ", y.size(),
                 " and the result has ", result.size(), "; give all three the same length");
  }
  const Window window = checked_window(x.size(), order, options);
  require_monotone_samples(x);
  detail::require_finite(y, "y value");
  if (share_storage(result, x) || share_storage(result, y)) {
    std::vector<double> apart(x.size());
    slide_window(apart, x, y, window, options.progress);
    std::ranges::copy(apart, result.begin());
  } else {
    slide_window(result, x, y, window, options.progress);
  }
}

}  // namespace fdw
