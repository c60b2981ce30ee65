// One stencil at a time, with every check of its input, against Fornberg's routine.
#include <fmt/format.h>

#include "baselines.hpp"
#include "cases.hpp"
#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

int main() {
  fmt::print("\nOne stencil of uneven nodes, at the middle one\n");
  fmt::print("nodes order | Fornberg ns  ours ns  times as fast\n");
  for (const std::size_t n : {3, 5, 9, 17, 32}) {
    const std::vector<double> x = arbitrary_nodes(n);
    const double at = x[n / 2];
    std::vector<double> result(n);
    for (const int order : {1, 2, 4}) {
      if (order >= static_cast<int>(n)) continue;
      std::vector<double> table((order + 1) * n);
      const auto [theirs, ours] =
          best_seconds([&] { fornberg_stencil(table.data(), x, order, at); },
                       [&] { weights(std::span(result), x, order, {.at = at}); });
      fmt::print("{:5} {:5} | {:11.0f} {:8.0f} {:14.2f}\n", n, order, theirs * 1e9, ours * 1e9,
                 theirs / ours);
    }
  }
}
