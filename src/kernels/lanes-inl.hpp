// What the kernels share: vectors of doubles, and powers of two.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_LANES_INL
#undef FDWEIGHTS_LANES_INL
#else
#define FDWEIGHTS_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "kernels/lanes.hpp"
#include "support/workspace.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
inline constexpr Tag tag;
inline constexpr std::size_t lanes = hn::MaxLanes(tag);

HWY_INLINE Vector splat(double value) { return hn::Set(tag, value); }

/// Added to an exponent e, it leaves the exponent field of 2^e in the sum's last bits.
inline constexpr double exponent_bias = 0x1p52 + 1023;

/// The power of two that brings `size` into [1, 2), or as near as a double can. What it takes out
/// is added to `exponent`.
HWY_INLINE Vector normaliser(Vector size, Vector& exponent) {
  const hn::RebindToUnsigned<Tag> bits;
  const auto biased = hn::ShiftRight<52>(hn::BitCast(bits, hn::Min(size, splat(0x1p1022))));
  const Vector offset = hn::BitCast(tag, hn::Or(biased, hn::BitCast(bits, splat(0x1p52))));
  exponent = exponent + (offset - splat(exponent_bias));
  return hn::BitCast(tag, hn::ShiftLeft<52>(hn::Set(bits, std::uint64_t{2046}) - biased));
}

/// 2^e from e + exponent_bias, for an e from -1023 to 1024.
HWY_INLINE Vector power_of_biased(Vector biased) {
  return hn::BitCast(tag, hn::ShiftLeft<52>(hn::BitCast(hn::RebindToUnsigned<Tag>(), biased)));
}

/// 2^exponent; zero or infinity where that is not a normal double.
HWY_INLINE Vector power_of(Vector exponent) {
  return power_of_biased(hn::Min(hn::Max(exponent, splat(-1023)), splat(1024)) +
                         splat(exponent_bias));
}

HWY_INLINE std::array<double, lanes> lanes_of(Vector vector) {
  std::array<double, lanes> values;
  hn::StoreU(vector, tag, values.data());
  return values;
}

template <std::invocable<std::size_t> Value>
HWY_INLINE Vector from_lanes(const Value& value) {
  std::array<double, lanes> values;
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < lanes; ++lane) values[lane] = value(lane);
  return hn::LoadU(tag, values.data());
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
