#include "schemes/sampled_data/window.hpp"

#include <cmath>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/weights.hpp>

namespace fdw::detail::schemes {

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
  std::size_t width = fewest_samples(order, options);
  if (!options.width && !options.accuracy && samples > width) ++width;
  if (width > samples) {
    fail(ErrorCode::too_few_nodes, "each window takes ", width, " samples, but the data have ",
         samples, "; lower the ",
         options.width                     ? "width"
         : options.accuracy && samples > m ? "accuracy"
                                           : "order");
  }
  require_order(order, width);
  if (options.degree) require_fit(order, *options.degree, width);
  return {width, m, options.degree ? static_cast<std::size_t>(*options.degree) : width - 1};
}

std::size_t fewest_samples(int order, const DifferentiateOptions& options) {
  if (options.width) return static_cast<std::size_t>(*options.width);
  return static_cast<std::size_t>(order) + static_cast<std::size_t>(options.accuracy.value_or(1));
}

void require_sliding_work(const Window& window, std::size_t samples, bool even) {
  const std::size_t windows = even ? window.width : samples;
  if (static_cast<double>(windows) * static_cast<double>(window.work()) > max_sliding_work) {
    fail(ErrorCode::limit_exceeded, windows, " windows * width ", window.width, " * (degree ",
         window.degree, " + 1) is past the limit of ", max_sliding_work,
         "; lower the width or the degree, or thin the data");
  }
  if (static_cast<double>(samples) * static_cast<double>(window.width) > max_sliding_work) {
    fail(ErrorCode::limit_exceeded, samples, " samples * width ", window.width,
         " is past the limit of ", max_sliding_work, "; lower the width, or thin the data");
  }
}

WindowWeights::WindowWeights(const Window& window, const Positions& x)
    : window_(window),
      positions_(x),
      unit_factor_(std::pow(x.per_unit(), static_cast<int>(window.order))),
      fit_(window.width, window.order, window.degree),
      plain_(window.width),
      fine_(window.width) {
  if (!std::isnormal(unit_factor_)) {
    fail(ErrorCode::out_of_range, "the weights of order ", window.order, " at a spacing of ",
         1 / x.per_unit(), " are out of range; rescale x");
  }
}

std::span<const long double> WindowWeights::operator()(std::size_t i) {
  const std::size_t first = window_.first(positions_, i);
  const std::span<const double> x = positions_.near(i, first, window_.width, nodes_);
  const double at = x[i - first];
  const int order = static_cast<int>(window_.order);
  if (window_.interpolates()) {
    weights(std::span(plain_), x, order, {.at = at});
    std::ranges::copy(plain_, fine_.begin());
  } else if (!fit_(fine_, x, at)) {
    std::ranges::copy(fitted_stencil(x, order, static_cast<int>(window_.degree), at),
                      fine_.begin());
  }
  for (long double& weight : fine_) weight *= unit_factor_;
  return fine_;
}

}  // namespace fdw::detail::schemes
