// The recurrences of <fdweights/detail/series/recurrences.hpp> for doubles. A block of coefficients
// stays in registers while the earlier terms pass by in order. Nothing is fused or reordered, so
// every target gives the bits of the generic code.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/series/inversion.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/series/inversion.hpp>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

constexpr std::size_t block_vectors = 8;  // enough to hide the latency of a subtraction
constexpr std::size_t block_terms = block_vectors * lanes;

/// The coefficients c[first] to c[last - 1], from which multiples of x^i b(x) are subtracted.
struct Block {
  double* c;
  std::size_t first, last;
  const double* b;
  std::size_t b_terms;

  /// c[k] -= factor * b[k - i], for the k from `from` that b reaches.
  HWY_INLINE void subtract_one(double factor, std::size_t i, std::size_t from) const {
    const std::size_t end = std::min(last, i + b_terms);
    std::size_t k = from;
    for (; k + lanes <= end; k += lanes) {
      const auto product = splat(factor) * hn::LoadU(tag, b + (k - i));
      hn::StoreU(hn::LoadU(tag, c + k) - product, tag, c + k);
    }
    for (; k < end; ++k) c[k] -= factor * b[k - i];
  }

  /// The same with factor sign * a[i], for every i below `count`, which is at most `first`.
  HWY_INLINE void subtract_earlier(double sign, const double* a, std::size_t count) const {
    std::size_t i = first < b_terms ? 0 : first - b_terms + 1;
    const bool whole = last - first == block_terms;
    for (; i < count && (!whole || i + b_terms < last); ++i) subtract_one(sign * a[i], i, first);
    if (i >= count) return;

    std::array<Vector, block_vectors> sums;
#pragma GCC unroll 8
    for (std::size_t v = 0; v < block_vectors; ++v) sums[v] = hn::LoadU(tag, c + first + v * lanes);
    for (; i < count; ++i) {
      const auto factor = splat(sign * a[i]);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < block_vectors; ++v) {
        sums[v] = sums[v] - factor * hn::LoadU(tag, b + (first - i) + v * lanes);
      }
    }
#pragma GCC unroll 8
    for (std::size_t v = 0; v < block_vectors; ++v) hn::StoreU(sums[v], tag, c + first + v * lanes);
  }
};

HWY_INLINE Block block_at(std::size_t first, std::span<double> c, std::span<const double> b) {
  return {c.data(), first, std::min(first + block_terms, c.size()), b.data(), b.size()};
}

void multiply_in_blocks(std::span<double> c, std::span<const double> a, std::span<const double> b) {
  std::fill(c.begin(), c.end(), 0.0);
  for (std::size_t first = 0; first < c.size(); first += block_terms) {
    const Block block = block_at(first, c, b);
    block.subtract_earlier(-1, a.data(), std::min(first, a.size()));
    for (std::size_t i = first; i < std::min(block.last, a.size()); ++i) {
      block.subtract_one(-a[i], i, i);
    }
  }
}

void divide_in_blocks(std::span<double> c, std::span<const double> a, std::span<const double> b) {
  for (std::size_t k = 0; k < c.size(); ++k) c[k] = k < a.size() ? 0.0 + a[k] : 0.0;
  for (std::size_t first = 0; first < c.size(); first += block_terms) {
    const Block block = block_at(first, c, b);
    block.subtract_earlier(1, c.data(), first);
    for (std::size_t k = first; k < block.last; ++k) {
      if (b[0] != 1) c[k] /= b[0];
      if (!std::isfinite(c[k])) return;
      block.subtract_one(c[k], k, k + 1);
    }
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(multiply_in_blocks);
HWY_EXPORT(divide_in_blocks);

void multiply_doubles(std::span<double> result, Values<double> a, Values<double> b) {
  HWY_DYNAMIC_DISPATCH(multiply_in_blocks)(result, a, b);
}

void divide_doubles(std::span<double> result, Values<double> a, Values<double> b) {
  HWY_DYNAMIC_DISPATCH(divide_in_blocks)(result, a, b);
}

}  // namespace fdw::detail
#endif
