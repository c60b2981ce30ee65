// The products p_j = prod_{k != j} (x_j - x_k), one node j a lane, in any lane arithmetic.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_NODE_PRODUCTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_NODE_PRODUCTS_INL
#undef FDWEIGHTS_NODE_PRODUCTS_INL
#else
#define FDWEIGHTS_NODE_PRODUCTS_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/dense/sweeps.hpp"
#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// The factor (coarse - other) + fine.
struct Gap {
  Vector coarse, fine, other;

  /// 1 in the lanes where a node meets itself.
  [[nodiscard]] HWY_INLINE Gap unless_zero() const {
    const auto same = coarse + fine == other;
    return {hn::IfThenElse(same, splat(1), coarse), hn::IfThenZeroElse(same, fine),
            hn::IfThenZeroElse(same, other)};
  }
};

/// A few vectors of products, which advance side by side so that none waits for its last factor.
template <Number N>
class ProductBlock {
 public:
  static constexpr std::size_t chains = NodeProducts::block / max_lanes;

  HWY_INLINE ProductBlock(std::span<const double> nodes, std::span<const std::size_t> wanted,
                          double rounder) {
    std::array<double, chains * lanes> own{};
    for (std::size_t k = 0; k < own.size(); ++k) own[k] = nodes[wanted[k < wanted.size() ? k : 0]];
#pragma GCC unroll 4
    for (std::size_t c = 0; c < chains; ++c) {
      const Vector x = hn::LoadU(tag, &own[c * lanes]);
      const Vector coarse = (x + splat(rounder)) - splat(rounder);
      chains_[c] = {coarse, x - coarse, splat(0), N::of(splat(1), splat(0))};
    }
  }

  template <bool MayMeetItself>
  HWY_INLINE void take_pair(double a, double b) {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      const Gap first{chain.coarse, chain.fine, splat(a)};
      const Gap second{chain.coarse, chain.fine, splat(b)};
      chain.product = MayMeetItself
                          ? times_gaps(chain.product, first.unless_zero(), second.unless_zero())
                          : times_gaps(chain.product, first, second);
    }
  }

  HWY_INLINE void take_one(double a) {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      const Gap gap{chain.coarse, chain.fine, splat(a)};
      chain.product = times_gaps(chain.product, gap.unless_zero(), {splat(1), splat(0), splat(0)});
    }
  }

  HWY_INLINE void tidy() {
#pragma GCC unroll 4
    for (Chain& chain : chains_) chain.product = chain.product.tidied();
  }

  HWY_INLINE void normalise() {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      chain.product = chain.product.scaled(normaliser(chain.product.size(), chain.exponent));
    }
  }

  HWY_INLINE void store(const NodeProducts& products, std::size_t first) const {
#pragma GCC unroll 4
    for (const Chain& chain : chains_) {
      chain.product.store(products.high + first, products.low + first);
      hn::StoreU(chain.exponent, tag, products.exponent + first);
      first += lanes;
    }
  }

 private:
  struct Chain {
    Vector coarse, fine, exponent;
    N product;
  };

  std::array<Chain, chains> chains_;
};

template <Number N>
void node_products(std::span<const double> nodes, const NodeProducts& products) {
  static_assert(group_size == 4);
  constexpr std::size_t height = ProductBlock<N>::chains * lanes;
  const std::size_t n = nodes.size();
  for (std::size_t first = 0; first < products.wanted.size(); first += height) {
    const auto wanted =
        products.wanted.subspan(first, std::min(height, products.wanted.size() - first));
    ProductBlock<N> block(nodes, wanted, products.rounder);
    std::size_t k = 0;
    for (; k + group_size <= n; k += group_size) {
      if (k + group_size > wanted.front() && k <= wanted.back()) {
        block.template take_pair<true>(nodes[k], nodes[k + 1]);
        block.template take_pair<true>(nodes[k + 2], nodes[k + 3]);
      } else {
        block.template take_pair<false>(nodes[k], nodes[k + 1]);
        block.template take_pair<false>(nodes[k + 2], nodes[k + 3]);
      }
      block.tidy();
      if ((k + group_size) % normalising_period == 0) block.normalise();
    }
    for (; k < n; ++k) block.take_one(nodes[k]);
    block.tidy();
    block.normalise();
    block.store(products, first);
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
