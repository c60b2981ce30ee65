// The window that slides along sampled data, and its weights with every digit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fdweights/schemes/sampled_data.hpp>
#include <span>
#include <vector>

#include "schemes/least_squares_in_hardware.hpp"
#include "schemes/sampled_data/positions.hpp"

namespace fdw::detail::schemes {

struct Window {
  std::size_t width;
  std::size_t order;
  std::size_t degree;

  [[nodiscard]] bool interpolates() const { return degree + 1 == width; }
  /// The steps that one window's weights take.
  [[nodiscard]] std::size_t work() const { return width * (degree + 1); }
  /// How many samples come before the window's own, away from the ends.
  [[nodiscard]] std::size_t before(const Positions& x) const {
    return (x.ascends() ? width - 1 : width) / 2;
  }
  /// Where the window of sample i starts.
  [[nodiscard]] std::size_t first(const Positions& x, std::size_t i) const {
    return std::min(i - std::min(i, before(x)), x.size() - width);
  }
};

/// Refuses options that have no meaning, and a window that is wider than the samples.
Window checked_window(std::size_t samples, int order, const DifferentiateOptions& options);
/// The fewest samples that will do, for options that have been checked.
std::size_t fewest_samples(int order, const DifferentiateOptions& options);
/// Refuses work past max_sliding_work.
void require_sliding_work(const Window& window, std::size_t samples, bool even);

/// The weights of one window after another, each in the least precision that keeps its digits.
class WindowWeights {
 public:
  WindowWeights(const Window& window, const Positions& x);

  /// Those of sample i, in the caller's unit. They last until the next call.
  std::span<const long double> operator()(std::size_t i);

 private:
  Window window_;
  const Positions& positions_;
  long double unit_factor_;
  HardwareFit fit_;
  std::vector<double> nodes_;
  std::vector<double> plain_;
  std::vector<long double> fine_;
};

}  // namespace fdw::detail::schemes
