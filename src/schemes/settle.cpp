#include "schemes/settle.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "numbers/ladder.hpp"

namespace fdw::detail::schemes {
namespace {

/// Where the coarse value has this many bits right, the fine one has all that were asked for.
constexpr long agreeing_bits = 32;

struct Comparison {
  std::vector<std::size_t> unsettled;
  bool rest_is_negligible = false;
};

Comparison compare(std::span<const Mpfr> coarse, std::span<const Mpfr> fine, long coarse_bits) {
  Comparison found;
  Mpfr largest_settled = 0;
  Mpfr largest_unsettled = 0;
  for (std::size_t k = 0; k < fine.size(); ++k) {
    const Mpfr size = abs(fine[k]);
    const bool settled = ldexp(abs(fine[k] - coarse[k]), agreeing_bits) <= size;
    Mpfr& largest = settled ? largest_settled : largest_unsettled;
    if (!(size <= largest)) largest = size;
    if (!settled) found.unsettled.push_back(k);
  }
  found.rest_is_negligible = ldexp(largest_unsettled, coarse_bits) < largest_settled;
  return found;
}

}  // namespace

std::optional<std::vector<Mpfr>> settle(const Computation& compute, Precision target,
                                        long guard_bits) {
  const long first = target.bits() + 2 * agreeing_bits + guard_bits;
  const long most_bits = std::clamp(16 * first, 1L << 15, Precision::max_bits);
  // Each rung has twice the bits of the one below, which the test for noise relies on.
  const auto doublings = static_cast<unsigned long>(std::max(most_bits / first, 1L));
  const long last = first * static_cast<long>(std::bit_floor(doublings));
  std::vector<Mpfr> values;
  std::vector<std::size_t> unsettled;
  const bool settled = climb({first, last}, [&](long bits) {
    const std::vector<Mpfr> coarse = std::exchange(values, compute(Precision::from_bits(bits)));
    if (coarse.empty() || values.empty()) return false;
    const Comparison found = compare(coarse, values, bits / 2);
    const bool as_before = std::exchange(unsettled, found.unsettled) == found.unsettled;
    return unsettled.empty() || (found.rest_is_negligible && as_before);
  });
  if (!settled) return std::nullopt;
  for (const std::size_t k : unsettled) values[k] = 0;
  std::replace(values.begin(), values.end(), Mpfr(0), Mpfr(0));  // -0 becomes 0
  return with_precision(values, target);
}

long exponent_spread(std::span<const Mpfr> values) {
  long lowest = std::numeric_limits<long>::max();
  long highest = std::numeric_limits<long>::min();
  for (const Mpfr& value : values) {
    if (mpfr_regular_p(value.get()) == 0) continue;
    lowest = std::min<long>(lowest, mpfr_get_exp(value.get()));
    highest = std::max<long>(highest, mpfr_get_exp(value.get()));
  }
  return lowest < highest ? highest - lowest : 0;
}

long length_spread(std::span<const Mpfr> nodes, std::span<const std::size_t> ascending,
                   std::span<const Mpfr> points) {
  const auto ranked = [&](std::size_t rank) { return nodes[ascending[rank]]; };
  std::vector<Mpfr> lengths{ranked(nodes.size() - 1) - ranked(0)};
  for (const Mpfr& point : points) lengths[0] = std::max(lengths[0], abs(point - ranked(0)));
  for (std::size_t rank = 1; rank < nodes.size(); ++rank) {
    lengths.push_back(ranked(rank) - ranked(rank - 1));
  }
  return exponent_spread(lengths);
}

Precision finest_precision(std::span<const Mpfr> values) {
  Precision finest = Mpfr().precision();
  for (const Mpfr& value : values) finest = std::max(finest, value.precision());
  return finest;
}

std::vector<Mpfr> with_precision(std::span<const Mpfr> values, Precision precision) {
  std::vector<Mpfr> result;
  result.reserve(values.size());
  for (const Mpfr& value : values) result.emplace_back(value, precision);
  return result;
}

Mpfr as_mpfr(double value) {
  return {value, Precision::from_bits(std::numeric_limits<double>::digits)};
}

std::vector<Mpfr> as_mpfr(std::span<const double> values) {
  std::vector<Mpfr> result;
  result.reserve(values.size());
  for (const double value : values) result.push_back(as_mpfr(value));
  return result;
}

}  // namespace fdw::detail::schemes
