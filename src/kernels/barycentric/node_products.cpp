// The products p_j and their reciprocals, one node j a lane, in either arithmetic.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/barycentric/node_products.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>

#include "kernels/barycentric/barycentric.hpp"
#include "kernels/double_words-inl.hpp"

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
template <Arithmetic Kind>
class ProductBlock {
 public:
  static constexpr std::size_t chains = 2;

  HWY_INLINE ProductBlock(const double* own, double rounder) {
#pragma GCC unroll 4
    for (std::size_t c = 0; c < chains; ++c) {
      const Vector x = hn::LoadU(tag, own + c * lanes);
      const Vector coarse = (x + splat(rounder)) - splat(rounder);
      chains_[c].coarse = coarse;
      chains_[c].fine = x - coarse;
      chains_[c].exponent = splat(0);
      chains_[c].product = {splat(1), splat(0)};
    }
  }

  template <bool MayMeetItself>
  HWY_INLINE void take_pair(double a, double b) {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      const Gap first{chain.coarse, chain.fine, splat(a)};
      const Gap second{chain.coarse, chain.fine, splat(b)};
      if constexpr (MayMeetItself) {
        multiply(chain.product, first.unless_zero(), second.unless_zero());
      } else if constexpr (Kind == Arithmetic::plain) {
        // Both gaps have the same fine part.
        const Vector to_a = chain.coarse - first.other;
        const Vector to_b = chain.coarse - second.other;
        chain.product.high =
            chain.product.high * hn::MulAdd(to_a, to_b, chain.fine * (to_a + to_b));
      } else {
        multiply(chain.product, first, second);
      }
    }
  }

  HWY_INLINE void take_one(double a) {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      const Gap gap{chain.coarse, chain.fine, splat(a)};
      multiply(chain.product, gap.unless_zero(), {splat(1), splat(0), splat(0)});
    }
  }

  HWY_INLINE void normalise() {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      if constexpr (Kind == Arithmetic::double_word) chain.product = chain.product.tidied();
      chain.product = chain.product.normalised(chain.exponent);
    }
  }

  HWY_INLINE void store_reciprocals(Barycentric& result,
                                    std::span<const std::size_t> wanted) const {
#pragma GCC unroll 4
    for (std::size_t c = 0; c < chains; ++c) {
      const DoubleWords& product = chains_[c].product;
      const DoubleWords weight = Kind == Arithmetic::plain
                                     ? DoubleWords{splat(1) / product.high, splat(0)}
                                     : product.reciprocal().tidied();
      const auto high = lanes_of(weight.high);
      const auto low = lanes_of(weight.low);
      const auto exponent = lanes_of(hn::Neg(chains_[c].exponent));
      for (std::size_t lane = 0; lane < lanes && c * lanes + lane < wanted.size(); ++lane) {
        const std::size_t rank = result.factor_order[wanted[c * lanes + lane]];
        result.high[rank] = high[lane];
        result.low[rank] = low[lane];
        result.exponent[rank] = exponent[lane];
      }
    }
  }

 private:
  struct Chain {
    Vector coarse, fine, exponent;
    DoubleWords product;
  };

  HWY_INLINE static void multiply(DoubleWords& product, const Gap& a, const Gap& b) {
    if constexpr (Kind == Arithmetic::plain) {
      // The product of the two fine parts is below the last bit.
      const Vector first = a.coarse - a.other;
      const Vector second = b.coarse - b.other;
      product.high =
          product.high * hn::MulAdd(first, second, hn::MulAdd(a.fine, second, b.fine * first));
    } else {
      // Differences are exact here, so nodes have no fine part.
      product = product * DoubleWords::difference(a.coarse, a.other) *
                DoubleWords::difference(b.coarse, b.other);
    }
  }

  std::array<Chain, chains> chains_;
};

template <Arithmetic Kind>
void weigh_in(Barycentric& result, const NodeProducts& products) {
  constexpr std::size_t height = ProductBlock<Kind>::chains * lanes;
  const std::span<const double> nodes = products.nodes;
  const std::size_t period = products.period;
  for (std::size_t first = 0; first < products.wanted.size(); first += height) {
    const auto wanted =
        products.wanted.subspan(first, std::min(height, products.wanted.size() - first));
    const std::size_t lowest = wanted.front();
    const std::size_t highest = wanted.back();
    ProductBlock<Kind> block(products.own + first, products.rounder);
    std::size_t k = 0;
    for (; k + 4 <= nodes.size(); k += 4) {
      if (k + 4 > lowest && k <= highest) [[unlikely]] {
        block.template take_pair<true>(nodes[k], nodes[k + 1]);
        block.template take_pair<true>(nodes[k + 2], nodes[k + 3]);
      } else {
        block.template take_pair<false>(nodes[k], nodes[k + 1]);
        block.template take_pair<false>(nodes[k + 2], nodes[k + 3]);
      }
      if (((k + 4) & (period - 1)) == 0) block.normalise();
    }
    for (; k < nodes.size(); ++k) block.take_one(nodes[k]);
    block.normalise();
    block.store_reciprocals(result, wanted);
  }
}

void weigh_any(Barycentric& result, const NodeProducts& products, Arithmetic arithmetic) {
  if (arithmetic == Arithmetic::plain) return weigh_in<Arithmetic::plain>(result, products);
  weigh_in<Arithmetic::double_word>(result, products);
}

std::size_t count_lanes() { return lanes; }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(weigh_any);
HWY_EXPORT(count_lanes);

void weigh_nodes(Barycentric& result, const NodeProducts& products, Arithmetic arithmetic) {
  HWY_DYNAMIC_DISPATCH(weigh_any)(result, products, arithmetic);
}

std::size_t lane_count() { return HWY_DYNAMIC_DISPATCH(count_lanes)(); }

}  // namespace fdw::detail
#endif
