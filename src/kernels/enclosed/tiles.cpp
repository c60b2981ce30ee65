#include "kernels/enclosed/tiles.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/methods/factor_order.hpp>
#include <limits>

#include "numbers/double_word.hpp"

namespace fdw::detail {

double nearest_double(const Enclosure& enclosure) {
  constexpr double doubt = std::numeric_limits<double>::quiet_NaN();
  const auto [high, low, radius, exponent] = enclosure;
  const double upper = high + (low + radius);
  const double lower = high + (low - radius);
  if (!std::isfinite(upper - lower)) return doubt;
  const auto power = static_cast<long>(exponent);
  const long size = exponent_of(std::max(std::abs(upper), std::abs(lower))) + power;
  if (size < -1076) return 0;
  const auto scaled = [&](double x) {
    return std::ldexp(x, static_cast<int>(std::min(power, 4000L)));
  };
  if (size >= -1022) {
    const double nearest = scaled(upper);
    return nearest == scaled(lower) && std::abs(nearest) > 0x1p-1022 ? nearest : doubt;
  }
  // On top of the least normal number, sums round to the subnormals' grid, and only once.
  const DoubleWord value(high, low);
  const double base = std::copysign(std::ldexp(1.0, static_cast<int>(-1022 - power)), value.high);
  const DoubleWord based(base, value.high);
  const double rest = based.low + value.low;
  const double reach = radius * (1 + 0x1p-50) + std::abs(base) * 0x1p-100;
  const double end = based.high + (rest + reach);
  const bool one_sign = std::abs(value.high) > 2 * reach;
  return one_sign && end == based.high + (rest - reach) ? scaled(end - base) + 0.0 : doubt;
}

double centre(const Enclosure& enclosure, double& slack) {
  const auto [high, low, radius, exponent] = enclosure;
  // A narrow enclosure with a tie inside most likely holds that very tie. Its ends round to the
  // tie's two neighbours, and their mean to the even one.
  const double value = (high + (low - radius)) / 2 + (high + (low + radius)) / 2;
  if (!std::isfinite(value + radius)) return std::numeric_limits<double>::quiet_NaN();
  const int power = static_cast<int>(std::clamp(exponent, -4000.0, 4000.0));
  slack = std::max(slack, std::ldexp(2 * radius, power));
  return std::abs(value) <= radius ? 0 : std::ldexp(value, power) + 0.0;
}

EnclosedNodes::EnclosedNodes(std::span<const double> values, std::span<const std::size_t> ascending,
                             bool symmetric, Memory memory)
    : nodes(permuted(values, ascending, memory)),
      column(ascending),
      weights(values, ascending, symmetric, Arithmetic::double_word, memory) {
  if (weights.in_range) exponents = std::ranges::minmax(weights.exponent);
}

Neighbourhood::Neighbourhood(std::span<const double> nodes, double point, std::size_t order)
    : first(static_cast<std::size_t>(std::ranges::lower_bound(nodes, point) - nodes.begin())),
      end(first) {
  // Halved, so that none overflows.
  const auto distance = [&](std::size_t rank) { return std::abs(point / 2 - nodes[rank] / 2); };
  // At order 0 the nearest node may be the point itself, and give no scale.
  const std::size_t count = std::min(std::max<std::size_t>(order, 1) + 1, nodes.size());
  double reach = 0;
  while (end - first < count) {
    const bool leftward = end == nodes.size() || (first > 0 && distance(first - 1) < distance(end));
    reach = distance(leftward ? --first : end++);
  }
  exponent = std::clamp(-1 - exponent_of(reach), -1022L, 1022L);
  const long bits = exponent_of(std::max(distance(0), distance(nodes.size() - 1))) + 2 + exponent;
  period = static_cast<std::size_t>(std::max(900 / std::max(bits, 1L), 1L));
  usable = reach >= 0x1p-1000 || nodes.size() == 1;
}

}  // namespace fdw::detail
