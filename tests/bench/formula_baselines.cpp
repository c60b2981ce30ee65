#include "formula_baselines.hpp"

#include <algorithm>

namespace fdw::bench {
namespace {

/// Visits each point that is `margin` from every face, in blocks of lines that suit the cache.
template <class Visit>
[[gnu::flatten]] void for_inner_points(std::ptrdiff_t side, std::ptrdiff_t margin, Visit visit) {
  constexpr std::ptrdiff_t block = 16;
  const std::ptrdiff_t end = side - margin;
  for (std::ptrdiff_t first = margin; first < end; first += block) {
    for (std::ptrdiff_t k = margin; k < end; ++k) {
      for (std::ptrdiff_t j = first; j < std::min(first + block, end); ++j) {
        const std::ptrdiff_t line = side * (j + side * k);
#if defined(__clang__)
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
        for (std::ptrdiff_t p = line + margin; p < line + end; ++p) visit(p);
      }
    }
  }
}

double centred_slope(const double* f, std::ptrdiff_t s) {
  return 2.0 / 3 * (f[s] - f[-s]) - 1.0 / 12 * (f[2 * s] - f[-2 * s]);
}

/// Half a step beyond f[0].
double staggered_slope(const double* f, std::ptrdiff_t s) {
  return 9.0 / 8 * (f[s] - f[0]) - 1.0 / 24 * (f[2 * s] - f[-s]);
}

}  // namespace

void flux_loop(double* result, const double* values, const double* a, std::ptrdiff_t side) {
  for_inner_points(side, 1, [=](std::ptrdiff_t p) {
    const auto net = [=](std::ptrdiff_t s) {
      return a[p] * (values[p + s] - values[p]) - a[p - s] * (values[p] - values[p - s]);
    };
    result[p] = net(1) + net(side) + net(side * side);
  });
}

void advection_loop(double* result, const double* values,
                    const std::array<const double*, 3>& velocity, std::ptrdiff_t side) {
  for_inner_points(side, 2, [=](std::ptrdiff_t p) {
    result[p] = velocity[0][p] * centred_slope(values + p, 1) +
                velocity[1][p] * centred_slope(values + p, side) +
                velocity[2][p] * centred_slope(values + p, side * side);
  });
}

void stress_loop(const StressStep& step) {
  for_inner_points(step.side, 2, [step](std::ptrdiff_t p) {
    const std::array<std::ptrdiff_t, 3> s{1, step.side, step.side * step.side};
    const auto slope = [&](std::size_t field, std::size_t axis, std::ptrdiff_t back) {
      return step.dt * staggered_slope(step.velocity[field] + p - back, s[axis]);
    };
    const double x = slope(0, 0, s[0]), y = slope(1, 1, s[1]), z = slope(2, 2, s[2]);
    step.stresses[0][p] += step.stiffness[p] * x + step.lambda[p] * (y + z);
    step.stresses[1][p] += step.stiffness[p] * y + step.lambda[p] * (x + z);
    step.stresses[2][p] += step.stiffness[p] * z + step.lambda[p] * (x + y);
    step.stresses[3][p] += step.mu[p] * (slope(0, 1, 0) + slope(1, 0, 0));
    step.stresses[4][p] += step.mu[p] * (slope(0, 2, 0) + slope(2, 0, 0));
    step.stresses[5][p] += step.mu[p] * (slope(1, 2, 0) + slope(2, 1, 0));
  });
}

}  // namespace fdw::bench
