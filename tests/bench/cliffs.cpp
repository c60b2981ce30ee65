// Sweeps sizes, orders and grids on one thread, and prints the worst steps in time.
#include <fmt/format.h>
#include <omp.h>

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "cases.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

std::vector<double> sweep_nodes(std::string_view grid, std::size_t n) {
  if (grid == "Chebyshev") return chebyshev_nodes(n);
  if (grid == "arbitrary") return arbitrary_nodes(n);
  std::vector<double> x(n);
  const double spacing = grid == "tenths" ? 0.1 : 1;
  for (std::size_t j = 0; j < n; ++j) {
    const double step = spacing * static_cast<double>(j);
    x[j] = grid == "graded" ? 100 * std::exp(2 * step / static_cast<double>(n)) : step;
  }
  return x;
}

/// The least time of a few calls, or nothing if the weights are out of range.
std::optional<double> least_seconds(const std::vector<double>& x, int order, bool stencil,
                                    Rounding rounding) {
  using Clock = std::chrono::steady_clock;
  Matrix<double> result(stencil ? 1 : x.size(), x.size());
  double least = std::numeric_limits<double>::infinity();
  try {
    for (double total = 0; total < 0.01;) {
      const auto start = Clock::now();
      if (stencil) {
        weights(std::span(result.view().data, x.size()), x, order,
                {.at = x[x.size() / 2], .rounding = rounding});
      } else {
        diffmat(result.view(), x, order, {.rounding = rounding});
      }
      const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
      least = std::min(least, seconds);
      total += seconds;
    }
  } catch (const Error& error) {
    if (error.code() != ErrorCode::out_of_range) throw;
    return std::nullopt;
  }
  return least;
}

struct WorstStep {
  void take(double found, const std::string& place) {
    if (found <= ratio) return;
    ratio = found;
    where = place;
  }
  double ratio = 0;
  std::string where;
};

void sweep_inputs(bool stencil, Rounding rounding) {
  // Both sides of every size and order at which the code changes its route, and their tens.
  const std::vector<std::size_t> sizes{
      9,   10,  16,  17,  31,  32,  33,  51,  52,  64,  65,   90,   100,  128,  129,  160,  170,
      300, 320, 330, 500, 640, 800, 850, 900, 950, 980, 1000, 1010, 1020, 1100, 1280, 3000, 5000};
  const std::vector<int> orders{1, 2, 3, 4, 5, 8, 9, 16, 17, 32, 64};
  WorstStep neighbours;
  WorstStep decades;
  for (const std::string_view grid : {"Chebyshev", "arbitrary", "integers", "tenths", "graded"}) {
    std::map<std::pair<std::size_t, int>, double> times;
    std::size_t smaller = 0;
    for (const std::size_t n : sizes) {
      const std::vector<double> x = sweep_nodes(grid, n);
      for (const int order : orders) {
        if (static_cast<std::size_t>(order) >= n || (n > 2000 && order > 32)) continue;
        const std::optional<double> time = least_seconds(x, order, stencil, rounding);
        if (!time) continue;
        times[{n, order}] = *time;
        const auto step = [&](WorstStep& worst, std::size_t nodes, int other) {
          const auto found = times.find({nodes, other});
          if (found == times.end()) return;
          worst.take(
              std::max(*time / found->second, found->second / *time),
              fmt::format("{}, {} nodes at order {} to {} at {}", grid, nodes, other, n, order));
        };
        if (8 * smaller >= 7 * n) step(neighbours, smaller, order);
        step(neighbours, n, order - 1);
        if (n % 10 == 0) step(decades, n / 10, order);
      }
      smaller = n;
    }
  }
  fmt::print("{}, {}\n  neighbours {:5.1f} ({})\n  ten times  {:5.0f} ({})\n",
             stencil ? "One stencil" : "A matrix",
             rounding == Rounding::correct ? "correctly rounded" : "by default", neighbours.ratio,
             neighbours.where, decades.ratio, decades.where);
}

}  // namespace

int main() {
  omp_set_num_threads(1);
  fmt::print(
      "\nThe worst ratio of times between neighbouring inputs, and for ten times the nodes\n");
  for (const bool stencil : {false, true}) {
    for (const Rounding rounding : {Rounding::standard, Rounding::correct})
      sweep_inputs(stencil, rounding);
  }
}
