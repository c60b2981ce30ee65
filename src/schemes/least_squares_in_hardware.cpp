#include "schemes/least_squares_in_hardware.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>

#include "numbers/checked_by_double.hpp"

namespace fdw::detail::schemes {
namespace {

long double as_long_double(long double value) { return value; }
long double as_long_double(const DoubleWord& value) {
  return as_long_double(value.high) + value.low;
}

/// Whether double-word weights are good to a double's roundoff: whether long double, of some 40
/// bits fewer, kept the rest.
bool confirmed_by_long_double(std::span<const long double> fine,
                              std::span<const long double> coarse) {
  long double size = 0;
  long double difference = 0;
  for (std::size_t j = 0; j < fine.size(); ++j) {
    size = std::max(size, std::abs(fine[j]));
    difference += std::abs(fine[j] - coarse[j]);
  }
  return difference < size * 0x1p-20L;
}

}  // namespace

HardwareFit::HardwareFit(std::size_t nodes, std::size_t order, std::size_t degree)
    : order_(static_cast<int>(order)),
      factorial_(factorial(order_, 1.0L)),
      in_double_(nodes, order, degree),
      in_long_double_(nodes, order, degree),
      in_double_word_(nodes, order, degree),
      coarse_(nodes) {}

template <class T>
bool HardwareFit::Rung<T>::fill(std::span<long double> result, std::span<const double> x, double at,
                                double scale) {
  for (std::size_t j = 0; j < x.size(); ++j) offsets[j] = (T(x[j]) - T(at)) * T(scale);
  const std::span<const T> found = fit(offsets);
  std::ranges::transform(found, result.begin(),
                         [](const T& value) { return as_long_double(value); });
  return !found.empty();
}

/// Rounding errors scale with the roundoff, so each precision is judged by the one below it.
bool HardwareFit::operator()(std::span<long double> weights, std::span<const double> x, double at) {
  if (x.size() < 2) return false;
  // On a window 2 to 4 long, monic polynomials stay in range longest.
  const int shift = 1 - std::ilogb(std::abs(as_long_double(x.back()) - x.front()));
  const double scale = std::ldexp(1.0, shift);
  const bool has_coarse = in_double_.fill(coarse_, x, at, scale);
  if (!in_long_double_.fill(weights, x, at, scale)) return false;
  if (!has_coarse || !confirmed_by_double(weights, coarse_)) {
    std::ranges::copy(weights, coarse_.begin());
    if (!in_double_word_.fill(weights, x, at, scale)) return false;
    if (!confirmed_by_long_double(weights, coarse_)) return false;
  }
  const long double factor = std::ldexp(factorial_, shift * order_);
  for (long double& weight : weights) weight *= factor;
  return std::isnormal(factor);
}

}  // namespace fdw::detail::schemes
