#include "weno_baselines.hpp"

namespace fdw::bench {
namespace {

double squared(double x) { return x * x; }

void fifth_order(double* __restrict edge, const double* __restrict u, std::size_t size,
                 std::size_t s, double epsilon) {
  for (std::size_t i = 2 * s; i < size - 2 * s; ++i) {
    const double far_below = u[i - 2 * s], below = u[i - s], own = u[i];
    const double above = u[i + s], far_above = u[i + 2 * s];
    const auto roughness = [&](double slope, double bend) {
      return squared(epsilon + 0.25 * squared(slope) + 13.0 / 12 * squared(bend));
    };
    const double low = roughness(far_below - 4 * below + 3 * own, far_below - 2 * below + own);
    const double middle = roughness(above - below, below - 2 * own + above);
    const double high = roughness(far_above - 4 * above + 3 * own, own - 2 * above + far_above);
    // Over a common denominator, the weights need one division.
    const double w0 = middle * high, w1 = 6 * low * high, w2 = 3 * low * middle;
    edge[i] = (w0 * (2 * far_below - 7 * below + 11 * own) + w1 * (5 * own - below + 2 * above) +
               w2 * (2 * own + 5 * above - far_above)) /
              (6 * (w0 + w1 + w2));
  }
}

}  // namespace

void written_weno(std::span<double> result, std::span<const double> averages, std::size_t stride,
                  double epsilon) {
  fifth_order(result.data(), averages.data(), averages.size(), stride, epsilon);
}

}  // namespace fdw::bench
