// The derivative of unevenly sampled data: the time for a sample must not grow with their number.
#include <fmt/format.h>

#include <cmath>
#include <fdweights/schemes/sampled_data.hpp>
#include <vector>

#include "timing.hpp"

int main() {
  fmt::print("\nThe first derivative of uneven samples\n");
  fmt::print("width degree | ns a sample, of 1e4  of 1e6 | seconds for 1e6\n");
  std::vector<double> x(1'000'000);
  std::vector<double> y(x.size());
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = static_cast<double>(i) + 0.4 * std::sin(static_cast<double>(i));
    y[i] = std::sin(x[i] / 100);
  }
  for (const auto& window : {std::pair{3, 2}, {9, 8}, {11, 2}, {51, 4}}) {
    const auto on_first = [&](std::size_t count) {
      return [&, count] {
        fdw::differentiate(std::span(result).first(count), std::span(x).first(count),
                           std::span(y).first(count), 1,
                           {.width = window.first, .degree = window.second});
      };
    };
    const auto [few, all] = fdw::bench::best_seconds(on_first(10'000), on_first(x.size()));
    fmt::print("{:5} {:6} | {:19.0f} {:7.0f} | {:15.2f}\n", window.first, window.second, few * 1e5,
               all * 1e3, all);
  }
}
