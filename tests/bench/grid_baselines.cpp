#include "grid_baselines.hpp"

#include <algorithm>
#include <array>

namespace fdw::bench {
namespace {

using Index = std::ptrdiff_t;

/// One pass, with the middle axis in blocks that keep a stencil's planes in the cache, and one
/// multiplication for each distance.
template <Index Radius, bool Step>
[[gnu::noinline]] void sweep_cube(double* __restrict out, const double* __restrict u,
                                  const double* __restrict speeds, const CubeProblem& problem) {
  constexpr Index block = 16;
  std::array<double, Radius + 1> w{};
  std::ranges::copy(problem.weights, w.begin());
  const double centre = 3 * w[0];
  const Index row = problem.side;
  const Index plane = row * row;
  const Index stop = row - Radius;
  for (Index low = Radius; low < stop; low += block) {
    for (Index z = Radius; z < stop; ++z) {
      for (Index y = low; y < std::min(low + block, stop); ++y) {
        const Index start = y * row + z * plane;
        for (Index at = start + Radius; at < start + stop; ++at) {
          double total = centre * u[at];
#pragma GCC unroll 4
          for (Index d = 1; d <= Radius; ++d) {
            total += w[d] * (u[at - d] + u[at + d] + u[at - d * row] + u[at + d * row] +
                             u[at - d * plane] + u[at + d * plane]);
          }
          if constexpr (Step) total = 2 * u[at] + speeds[at] * total - out[at];
          out[at] = total;
        }
      }
    }
  }
}

template <bool Step>
void sweep_any_cube(double* result, const CubeProblem& problem, const double* speeds) {
  const std::size_t radius = problem.weights.size() - 1;
  const auto loop = radius == 1   ? sweep_cube<1, Step>
                    : radius == 2 ? sweep_cube<2, Step>
                                  : sweep_cube<4, Step>;
  loop(result, problem.values, speeds, problem);
}

}  // namespace

void laplacian_loop(double* result, const CubeProblem& problem) {
  sweep_any_cube<false>(result, problem, nullptr);
}

void leapfrog_loop(double* result, const CubeProblem& problem, const double* speeds) {
  sweep_any_cube<true>(result, problem, speeds);
}

void compact_loop(double* __restrict result, const double* __restrict values,
                  std::span<const double> pivots, std::size_t lines) {
  // A strip is still in the cache when the substitution comes back up it.
  constexpr std::size_t strip = 128;
  const std::size_t stop = pivots.size() - 2;
  for (std::size_t left = 0; left < lines; left += strip) {
    const std::size_t right = std::min(left + strip, lines);
    for (std::size_t i = 2; i < stop; ++i) {
      const double pivot = pivots[i];
      for (std::size_t at = i * lines + left; at < i * lines + right; ++at) {
        const double near = values[at + lines] - values[at - lines];
        const double far = values[at + 2 * lines] - values[at - 2 * lines];
        result[at] = pivot * (near * (7.0 / 9) + far * (1.0 / 36) - result[at - lines] * (1.0 / 3));
      }
    }
    for (std::size_t i = stop; i-- > 2;) {
      const double multiplier = pivots[i] / 3;
      for (std::size_t at = i * lines + left; at < i * lines + right; ++at) {
        result[at] -= multiplier * result[at + lines];
      }
    }
  }
}

}  // namespace fdw::bench
