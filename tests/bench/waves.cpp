// The costliest designs, with and without their closures: each must take under a second.
#include <fmt/format.h>

#include <fdweights/waves.hpp>
#include <numeric>
#include <string_view>
#include <vector>

#include "timing.hpp"

using namespace fdw;

int main() {
  fmt::print("\nStencils for waves\n{:44} | {:>8}\n", "", "ms");
  const auto report = [](std::string_view what, auto work) {
    fmt::print("{:44} | {:8.1f}\n", what, bench::best_seconds(work)[0] * 1e3);
  };
  std::vector<double> nodes(max_design_nodes);
  std::iota(nodes.begin(), nodes.end(), -16.0);
  report("33 nodes, a band of 2", [&] { wave_weights(nodes, 1, {.band = 2}); });
  report("33 nodes, off centre, a band of 1e-12",
         [&] { wave_weights(nodes, 1, {.at = 0.3, .accuracy = 30, .band = 1e-12}); });
  report("33 nodes, order 2, group speed within 1e-14", [&] {
    wave_weights(nodes, 2, {.accuracy = 0, .tolerance = 1e-14, .speed = Speed::group});
  });
  report("a pair of 32 nodes that sums by parts", [] {
    basic_staggered(Uniform{1000},
                    {.width = 32, .accuracy = 8, .closure = Closure::sbp, .tolerance = 1e-3});
  });
  const std::vector<double> weights = wave_weights(nodes, 1, {.band = 2});
  report("judging 33 weights", [&] { judge(nodes, weights, 1); });
}
