#include "grids/even_nodes.hpp"

#include <cmath>
#include <cstddef>
#include <fdweights/detail/weights/node_set.hpp>

namespace fdw::detail {

void fill_evenly(std::span<double> result, double first, const Rational& spacing) {
  const double high = to_double(spacing);
  const double low = std::isfinite(high) ? to_double(Rational(spacing - high)) : 0;
  for (std::size_t k = 0; k < result.size(); ++k) {
    const auto count = static_cast<double>(k);
    const double product = count * high;
    const auto [sum, sum_error] = sum_and_error(first, product);
    const double tail = sum_error + (std::fma(count, high, -product) + count * low);
    // sum + tail is within 8 u^2 (|first| + product) of the node, and underflow adds k 2^-1074.
    const double doubt = 0x1p-100 * (std::abs(first) + product) + 0x1p-1020;
    const double node = sum + (tail + doubt);
    // Ties, zeros and overflow (which gives NaN) are left to exact arithmetic.
    const bool decided = node == sum + (tail - doubt);
    result[k] = decided ? node : to_double(Rational(first + count * spacing)) + 0.0;
  }
}

}  // namespace fdw::detail
