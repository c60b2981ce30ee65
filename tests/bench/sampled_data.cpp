// The derivative of sampled data: the time for a sample must not grow with their number.
#include <fmt/format.h>

#include <cmath>
#include <fdweights/schemes/sampled_data.hpp>
#include <span>
#include <utility>
#include <vector>

#include "timing.hpp"

int main() {
  constexpr std::size_t lines = 1'000;
  std::vector<double> x(lines * lines);
  std::vector<double> y(x.size());
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = static_cast<double>(i) + 0.4 * std::sin(static_cast<double>(i));
    y[i] = std::sin(x[i] / 100);
  }
  fmt::print("\nThe first derivative of samples, in ns a sample\n");
  fmt::print("spacing width degree | of 1e4  of 1e6 | 1000 columns  1000 rows\n");
  for (const bool even : {true, false}) {
    for (const auto& window : {std::pair{3, 2}, {9, 8}, {11, 2}, {31, 3}, {51, 4}}) {
      const auto job = [&](fdw::detail::SeriesLayout layout) {
        return [&, layout] {
          const std::size_t count = layout.inner * layout.samples * layout.outer;
          fdw::detail::SamplePositions at = 1.0;
          if (!even) at = std::span<const double>(x).first(layout.samples);
          fdw::detail::differentiate_series(std::span(result).first(count), at,
                                            std::span(y).first(count), layout, 1,
                                            {.width = window.first, .degree = window.second});
        };
      };
      const auto [few, all, columns, rows] =
          fdw::bench::best_seconds(job({1, 10'000, 1}), job({1, x.size(), 1}),
                                   job({1, lines, lines}), job({lines, lines, 1}));
      fmt::print("{:7} {:5} {:6} | {:6.1f} {:7.1f} | {:12.1f} {:10.1f}\n", even ? "even" : "uneven",
                 window.first, window.second, few * 1e5, all * 1e3, columns * 1e3, rows * 1e3);
    }
  }
}
