// The product of the far factors, in balls. With s_k = 1 / (x_k - z), at most about 1 in size,
//
//   prod (t + z - x_k) = prod (z - x_k) * G(t),   G = prod (1 - s_k t),
//   k G_k = -(P_1 G_{k-1} + ... + P_k G_0),   P_i = sum s_k^i   (Newton's identities).
//
// The constant's many roundings scale the whole row, so no cancellation can enlarge them; and the
// power sums have cancelled before their radii meet.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_FAR_PRODUCT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_FAR_PRODUCT_INL
#undef FDWEIGHTS_FAR_PRODUCT_INL
#else
#define FDWEIGHTS_FAR_PRODUCT_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "kernels/enclosed/balls-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// Far nodes are taken at most this many at a time.
inline constexpr std::size_t far_chunk = 32;

/// A sum of at most far_chunk terms, whose sizes add up to at most `size`.
class ChunkSum {
 public:
  HWY_INLINE explicit ChunkSum(Vector size)
      : base_(size * splat(65.0 / 32)), sum_(base_, splat(0)) {}

  HWY_INLINE void add(const DoubleWords& term) {
    const Vector high = sum_.high + term.high;
    sum_ = {high, sum_.low + ((term.high - (high - sum_.high)) + term.low)};
  }
  HWY_INLINE void add_product(const DoubleWords& a, const DoubleWords& b) {
    const DoubleWords step = product_on(sum_.high, a.high, b.high);
    sum_ = {step.high, sum_.low + hn::MulAdd(a.low, b.high, hn::MulAdd(a.high, b.low, step.low))};
  }
  [[nodiscard]] HWY_INLINE DoubleWords value() const {
    return DoubleWords::sum(sum_.high - base_, sum_.low);
  }

 private:
  Vector base_;
  DoubleWords sum_;  ///< on top of the base
};

class FarProduct {
 public:
  HWY_INLINE FarProduct(std::size_t nodes, std::size_t order, Memory memory)
      : order_(order), reciprocals_(nodes, memory), balls_(2 * (order + 1), memory) {}

  HWY_INLINE void start() {
    constant_ = {splat(1), splat(0)};
    exponent_ = splat(0);
    count_ = 0;
    for (std::size_t i = 1; i <= order_; ++i) sums()[i] = {{splat(0), splat(0)}, splat(0)};
  }

  /// Takes in the nodes from `first` up to `end`. `period` of their distances must have a product
  /// that stays in range.
  void take(Vector z, Vector scale, const double* x, std::size_t first, std::size_t end,
            std::size_t period) {
    count_ += end - first;
    for (; first < end; first += std::min(period, far_chunk)) {
      const std::size_t size = std::min({period, far_chunk, end - first});
      DoubleWords* const s = reciprocals_.data() + first;
      const auto distance = [&](std::size_t k)
                                HWY_ATTR { return hn::Abs(splat(x[first + k]) * scale - z); };
      const Vector largest = splat(1) / hn::Min(distance(0), distance(size - 1));
      DoubleWords product = constant_;
      const Vector total = largest * splat(as_double(size));
      ChunkSum sum(total);
#pragma GCC unroll 2
      for (std::size_t k = 0; k < size; ++k) {
        const DoubleWords offset = DoubleWords::difference(splat(x[first + k]) * scale, z);
        const DoubleWords reciprocal = offset.reciprocal();
        s[k] = reciprocal;
        product = product * offset;
        sum.add(reciprocal);
      }
      constant_ = product.tidied().normalised(exponent_);
      if (order_ > 0) add_sum(1, sum, total, size);
      add_powers({s, size}, hn::Abs(sum.value().high), largest);
    }
  }

  /// factor * prod (z - x_k) * G, where the first two count as exact.
  BallSeries series(const DoubleWords& factor, Vector factor_exponent) {
    Ball* const g = balls_.data();
    const Vector sign = splat(count_ % 2 == 0 ? 1 : -1);
    g[0] = Ball::around((constant_ * factor).tidied().scaled(sign));
    const std::size_t terms = std::min(order_, count_) + 1;
    for (std::size_t k = 1; k < terms; ++k) {
      sums()[k].radius = hn::MulAdd(sums()[k].radius, splat(u_squared), splat(underflow_floor));
      const DoubleWords inverse = DoubleWords{splat(-as_double(k)), splat(0)}.reciprocal().tidied();
      const Ball share{inverse, hn::Abs(inverse.high) * splat(10 * u_squared)};
      const Ball sum = dot(sums() + 1, g + (k - 1), k);
      g[k] = dot(&sum, &share, 1);
    }
    BallSeries result{g, terms, exponent_ + factor_exponent};
    result.normalise();
    return result;
  }

  /// s_k, for a node that has been taken in.
  [[nodiscard]] const DoubleWords* reciprocals() const { return reciprocals_.data(); }

 private:
  /// Until series() is called, the radii are in units of u^2.
  [[nodiscard]] Ball* sums() const { return balls_.data() + order_ + 1; }

  HWY_INLINE void add_sum(std::size_t i, const ChunkSum& sum, Vector size, std::size_t terms) {
    const double roundings =
        as_double(6 * i * i + (17 + 3 * terms) * i) + 1.6 * as_double((terms + 4) * (terms + 4));
    Ball& total = sums()[i];
    total.radius =
        total.radius + hn::MulAdd(size, splat(roundings), hn::Abs(total.value.high) * splat(3));
    total.value = (total.value + sum.value()).tidied();
  }

  // s^2a is the square of s^a, and s^(2a+1) is that times s^(a+1): half the powers are never
  // formed.
  HWY_INLINE void add_powers(std::span<const DoubleWords> s, Vector total, Vector largest) {
    std::array<DoubleWords, far_chunk> powers;
    const DoubleWords* lower = s.data();
    Vector size = total;
    for (std::size_t i = 2; i <= order_; i += 2, lower = powers.data()) {
      const Vector even_size = size * largest;
      size = even_size * largest;
      ChunkSum even(even_size);
      if (i == order_) {
#pragma GCC unroll 2
        for (std::size_t k = 0; k < s.size(); ++k) even.add_product(lower[k], lower[k]);
      } else {
        ChunkSum odd(size);
#pragma GCC unroll 2
        for (std::size_t k = 0; k < s.size(); ++k) {
          const DoubleWords power = lower[k];
          const DoubleWords next = powers[k] = power * s[k];
          even.add_product(power, power);
          odd.add_product(power, next);
        }
        add_sum(i + 1, odd, size, s.size());
      }
      add_sum(i, even, even_size, s.size());
    }
  }

  std::size_t order_;
  Workspace<DoubleWords> reciprocals_;
  Workspace<Ball> balls_;  ///< the series, and then the power sums
  std::size_t count_ = 0;
  DoubleWords constant_;
  Vector exponent_;
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
