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

class FarProduct {
 public:
  HWY_INLINE FarProduct(std::size_t nodes, std::size_t order, Memory memory)
      : order_(order), reciprocals_(nodes, memory), balls_(2 * (order + 1), memory) {}

  HWY_INLINE void start() {
    constant_ = {splat(1), splat(0)};
    exponent_ = total_ = largest_ = splat(0);
    count_ = chunks_ = 0;
    for (std::size_t i = 1; i <= order_; ++i) sums()[i].value = {splat(0), splat(0)};
  }

  /// Takes in the nodes from `first` up to `end`. `period` of their distances must have a product
  /// that stays in range.
  void take(Vector z, Vector scale, const double* x, std::size_t first, std::size_t end,
            std::size_t period) {
    count_ += end - first;
    for (; first < end; first += std::min(period, chunk), ++chunks_) {
      const std::size_t size = std::min({period, chunk, end - first});
      DoubleWords* const s = reciprocals_.data() + first;
      DoubleWords product = constant_;
      Vector total = total_;
      Vector largest = largest_;
      for (std::size_t k = 0; k < size; ++k) {
        const DoubleWords offset = DoubleWords::difference(splat(x[first + k]) * scale, z);
        const DoubleWords reciprocal = s[k] = offset.reciprocal();
        product = product * offset;
        total = total + hn::Abs(reciprocal.high);
        largest = hn::Max(largest, hn::Abs(reciprocal.high));
      }
      constant_ = product.tidied().normalised(exponent_);
      total_ = total;
      largest_ = largest;
      add_powers(s, size);
    }
  }

  /// factor * prod (z - x_k) * G, where the first two count as exact.
  BallSeries series(const DoubleWords& factor, Vector factor_exponent) {
    Ball* const g = balls_.data();
    const Vector sign = splat(count_ % 2 == 0 ? 1 : -1);
    g[0] = Ball::around((constant_ * factor).tidied().scaled(sign));
    const std::size_t terms = std::min(order_, count_) + 1;
    Vector size = total_;
    for (std::size_t k = 1; k < terms; ++k, size = size * largest_) {
      const double roundings = as_double(6 * k * k + 107 * k + 1023 + 3 * chunks_);
      sums()[k].radius = hn::MulAdd(size, splat(roundings * u_squared), splat(underflow_floor));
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
  /// Sums are tidied after this many terms. The radius of P_i depends on it.
  static constexpr std::size_t chunk = 32;

  [[nodiscard]] Ball* sums() const { return balls_.data() + order_ + 1; }

  HWY_INLINE void add_powers(const DoubleWords* s, std::size_t size) {
    std::array<DoubleWords, chunk> powers;
    for (std::size_t i = 1; i <= order_; ++i) {
      DoubleWords sum{splat(0), splat(0)};
      if (i == 1) {
        for (std::size_t k = 0; k < size; ++k) sum = sum + s[k];
      } else {
        const DoubleWords* const lower = i == 2 ? s : powers.data();
        for (std::size_t k = 0; k < size; ++k) {
          const DoubleWords power = lower[k] * s[k];
          powers[k] = power;
          sum = sum + power;
        }
      }
      sums()[i].value = (sums()[i].value + sum.tidied()).tidied();
    }
  }

  std::size_t order_;
  Workspace<DoubleWords> reciprocals_;
  Workspace<Ball> balls_;  ///< the series, and then the power sums
  std::size_t count_ = 0;
  std::size_t chunks_ = 0;
  DoubleWords constant_;
  Vector exponent_;
  Vector total_, largest_;  ///< of |s_k|
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
