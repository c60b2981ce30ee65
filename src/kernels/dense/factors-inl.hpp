// Truncated series times a group's factors (t + d), one series a lane.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_FACTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_FACTORS_INL
#undef FDWEIGHTS_FACTORS_INL
#else
#define FDWEIGHTS_FACTORS_INL
#endif

#include <array>
#include <cstddef>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// out = in * (t + d[0]) ... (t + d[Count - 1]), a coefficient at a time. `out` may be `in`.
template <std::size_t Count>
HWY_INLINE void multiply(const Vector* in, Vector* out, std::size_t terms,
                         const std::array<Vector, Count>& d) {
  std::array<Vector, Count> below;
  Vector value = in[0];
#pragma GCC unroll 4
  for (std::size_t g = 0; g < Count; ++g) {
    below[g] = value;
    value = value * d[g];
  }
  out[0] = value;
#pragma GCC unroll 2
  for (std::size_t k = 1; k < terms; ++k) {
    value = in[k];
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      const Vector next = hn::MulAdd(value, d[g], below[g]);
      below[g] = value;
      value = next;
    }
    out[k] = value;
  }
}

/// The same operations for a length known in advance, a factor at a time: no coefficient then waits
/// for another, and the series stays in registers.
template <std::size_t Terms, std::size_t Count>
HWY_INLINE void multiply_fixed(const Vector* in, Vector* out, const std::array<Vector, Count>& d) {
  std::array<Vector, Terms> series;
#pragma GCC unroll 9
  for (std::size_t k = 0; k < Terms; ++k) series[k] = in[k];
#pragma GCC unroll 4
  for (const Vector& factor : d) {
#pragma GCC unroll 9
    for (std::size_t k = Terms - 1; k > 0; --k) {
      series[k] = hn::MulAdd(series[k], factor, series[k - 1]);
    }
    series[0] = series[0] * factor;
  }
#pragma GCC unroll 9
  for (std::size_t k = 0; k < Terms; ++k) out[k] = series[k];
}

/// The highest coefficients, downward, of left * right cut at `terms`.
template <std::size_t Window>
HWY_INLINE std::array<Vector, Window> highest_terms(const Vector* left, const Vector* right,
                                                    std::size_t terms) {
  std::array<Vector, Window> top;
#pragma GCC unroll 4
  for (Vector& coefficient : top) coefficient = splat(0);
#pragma GCC unroll 9
  for (std::size_t k = 0; k < terms; ++k) {
#pragma GCC unroll 4
    for (std::size_t q = 0; q < Window; ++q) {
      if (k + q < terms) top[q] = hn::MulAdd(left[k], right[terms - 1 - q - k], top[q]);
    }
  }
  return top;
}

/// `top` holds the highest coefficients, downward, of the product of all factors outside d. Sets
/// cofactors[g] to the highest coefficient of that product times all of d's factors but the g-th.
template <std::size_t Count, std::size_t Window>
HWY_INLINE void split(const std::array<Vector, Window>& top, const Vector* d, Vector* cofactors) {
  if constexpr (Count == 1) {
    cofactors[0] = top[0];
  } else {
    constexpr std::size_t half = Count / 2;
#pragma GCC unroll 2
    for (std::size_t side = 0; side < Count; side += half) {
      std::array<Vector, Window> series = top;
#pragma GCC unroll 4
      for (std::size_t g = 0; g < half; ++g) {
        const Vector& factor = d[half - side + g];
        // Each factor uses up the lowest coefficient, unless the window reaches down to t^0.
#pragma GCC unroll 4
        for (std::size_t q = 0; q < Window; ++q) {
          if (q + 1 + g >= Count) break;
          series[q] =
              q + 1 < Window ? hn::MulAdd(series[q], factor, series[q + 1]) : series[q] * factor;
        }
      }
      split<half>(series, d + side, cofactors + side);
    }
  }
}

/// Brings the series' largest coefficient into [1, 2), and returns the factor that did so.
HWY_INLINE Vector normalise(Vector* series, std::size_t terms, Vector& exponent) {
  Vector size = hn::Abs(series[0]);
#pragma GCC unroll 9
  for (std::size_t k = 1; k < terms; ++k) size = hn::Max(size, hn::Abs(series[k]));
  const Vector factor = normaliser(size, exponent);
#pragma GCC unroll 9
  for (std::size_t k = 0; k < terms; ++k) series[k] = series[k] * factor;
  return factor;
}

/// Products are brought back near 1 after this many factors.
inline constexpr std::size_t normalising_period = 64;

/// Sets `power` to 2^exponent, if that is well inside the range in every lane.
HWY_INLINE bool try_power_of(Vector exponent, Vector& power) {
  power = power_of(exponent);
  return hn::AllTrue(tag, hn::Abs(exponent) <= splat(1000));
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
