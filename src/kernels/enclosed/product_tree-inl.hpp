// Partial products by halves, in balls. Each half takes every other node, so its factors have both
// signs, and an error meets only products that have already cancelled. That keeps the radii within
// a few bits of the true errors, at any order.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_PRODUCT_TREE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_PRODUCT_TREE_INL
#undef FDWEIGHTS_PRODUCT_TREE_INL
#else
#define FDWEIGHTS_PRODUCT_TREE_INL
#endif

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <span>

#include "kernels/enclosed/balls-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

class ProductTree {
 public:
  /// For up to `most_nodes` factors.
  HWY_INLINE ProductTree(std::size_t most_nodes, std::size_t order, Memory memory)
      : order_(order),
        depth_(std::bit_width(most_nodes - 1)),
        products_(2 * std::bit_ceil(most_nodes), memory),
        balls_(most_nodes * (depth_ + 3) + depth_ * (order + 1), memory) {}

  /// The product of the factors t + z - scale x_k.
  HWY_INLINE const BallSeries& build(Vector z, Vector scale, std::span<const double> x) {
    x_ = x;
    z_ = z;
    scale_ = scale;
    free_ = balls_.data() + depth_ * (order_ + 1);
    ascend(1, 0, 1);
    return products_.data()[1];
  }

  /// Calls take(k, c, e), where 2^e c is the highest coefficient of `seed` times all factors but
  /// the k-th.
  template <std::invocable<std::size_t, Ball, Vector> Take>
  HWY_INLINE void cofactors(const BallSeries& seed, const Take& take) const {
    descend(1, 0, 1, seed, take);
  }

 private:
  /// So few factors stay in range, unless they differ enormously; then the row is left in doubt.
  static constexpr std::size_t unnormalised_factors = 7;

  [[nodiscard]] std::size_t count(std::size_t first, std::size_t stride) const {
    return ((x_.size() - 1 - first) >> std::countr_zero(stride)) + 1;
  }

  /// Branch `index` has the nodes first, first + stride, ...
  void ascend(std::size_t index, std::size_t first, std::size_t stride) {
    BallSeries* const products = products_.data();
    if (first + stride >= x_.size()) {
      free_[0] = Ball::around(DoubleWords::difference(z_, splat(x_[first]) * scale_));
      free_[1] = Ball::one();
      products[index] = {free_, 2, splat(0)};
    } else {
      ascend(2 * index, first, 2 * stride);
      ascend(2 * index + 1, first + stride, 2 * stride);
      products[index] = multiply(free_, products[2 * index], products[2 * index + 1], 0, order_);
      if (count(first, stride) > unnormalised_factors) products[index].normalise();
    }
    free_ += products[index].terms;
  }

  /// Of `outside`, the product of all else, a branch needs only as many coefficients as it has
  /// nodes.
  template <class Take>
  void descend(std::size_t index, std::size_t first, std::size_t stride, const BallSeries& outside,
               const Take& take) const {
    if (first + stride >= x_.size()) return take(first, outside.c[order_], outside.exponent);
    Ball* const room = balls_.data() + std::countr_zero(stride) * (order_ + 1);
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t start = first + side * stride;
      const std::size_t needed = std::min(count(start, 2 * stride), order_ + 1);
      const BallSeries& sibling = products_.data()[2 * index + 1 - side];
      descend(2 * index + side, start, 2 * stride,
              multiply(room, outside, sibling, order_ + 1 - needed, order_), take);
    }
  }

  std::size_t order_;
  std::size_t depth_;
  Workspace<BallSeries> products_;
  Workspace<Ball> balls_;  ///< a series for each level of the descent, and then the products
  Ball* free_ = nullptr;
  std::span<const double> x_;
  Vector z_, scale_;
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
