#include "schemes/settle.hpp"

#include <algorithm>
#include <limits>
#include <utility>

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
  long bits = target.bits() + 2 * agreeing_bits + guard_bits;
  const long most_bits = std::clamp(16 * bits, 1L << 15, Precision::max_bits);
  std::vector<Mpfr> coarse = compute(Precision::from_bits(bits));
  std::vector<std::size_t> unsettled_before;
  for (; 2 * bits <= most_bits; bits *= 2) {
    std::vector<Mpfr> fine = compute(Precision::from_bits(2 * bits));
    if (!coarse.empty() && !fine.empty()) {
      Comparison found = compare(coarse, fine, bits);
      if (found.unsettled.empty() ||
          (found.rest_is_negligible && found.unsettled == unsettled_before)) {
        for (const std::size_t k : found.unsettled) fine[k] = 0;
        std::replace(fine.begin(), fine.end(), Mpfr(0), Mpfr(0));  // -0 becomes 0
        return with_precision(fine, target);
      }
      unsettled_before = std::move(found.unsettled);
    }
    coarse = std::move(fine);
  }
  return std::nullopt;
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
