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

template <Arithmetic Kind>
class ProductBlock {
 public:
  static constexpr std::size_t chains = Kind == Arithmetic::plain ? most_chains : 2;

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
  HWY_INLINE void take_pair(const double* pair) {
    const Vector a = splat(pair[0]);
    const Vector b = splat(pair[1]);
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      if constexpr (Kind == Arithmetic::plain) {
        // (coarse - a + fine) (coarse - b + fine), where fine^2 is below the last bit.
        const Vector to_a = chain.coarse - a;
        const Vector to_b = chain.coarse - b;
        Vector gaps = hn::MulAdd(to_a, to_b, chain.fine * (to_a + to_b));
        if constexpr (MayMeetItself) {
          const Vector x = chain.coarse + chain.fine;
          gaps = hn::IfThenElse(hn::Or(x == a, x == b), (x - a) + (x - b), gaps);
        }
        chain.product.high = chain.product.high * gaps;
      } else {
        // Differences are exact here, so nodes have no fine part.
        chain.product = chain.product * gap<MayMeetItself>(chain.coarse, a) *
                        gap<MayMeetItself>(chain.coarse, b);
      }
    }
  }

  HWY_INLINE void take_one(Vector a) {
#pragma GCC unroll 4
    for (Chain& chain : chains_) {
      const DoubleWords factor = gap<true>(chain.coarse + chain.fine, a);
      chain.product = Kind == Arithmetic::plain
                          ? DoubleWords{chain.product.high * factor.high, splat(0)}
                          : chain.product * factor;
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

  /// Exactly x - other, but 1 in the lanes where a node meets itself.
  template <bool MayMeetItself>
  HWY_INLINE static DoubleWords gap(Vector x, Vector other) {
    DoubleWords difference = DoubleWords::difference(x, other);
    if (MayMeetItself) difference.high = hn::IfThenElse(x == other, splat(1), difference.high);
    return difference;
  }

  std::array<Chain, chains> chains_;
};

template <Arithmetic Kind>
void weigh_in(Barycentric& result, const NodeProducts& products) {
  constexpr std::size_t height = ProductBlock<Kind>::chains * lanes;
  const std::span<const double> nodes = products.nodes;
  const std::size_t period = products.period;
  const std::size_t paired = nodes.size() / 2 * 2;
  for (std::size_t first = 0; first < products.wanted.size(); first += height) {
    const auto wanted =
        products.wanted.subspan(first, std::min(height, products.wanted.size() - first));
    // Only among these can a node meet itself.
    const std::size_t lowest = wanted.front() / 2 * 2;
    const std::size_t past_highest = wanted.back() / 2 * 2 + 2;
    ProductBlock<Kind> block(products.own + first, products.rounder);
    for (std::size_t k = 0; k < paired;) {
      const std::size_t end = std::min(k + period, paired);
      for (; k < std::min(lowest, end); k += 2) block.template take_pair<false>(&nodes[k]);
      for (; k < std::min(past_highest, end); k += 2) block.template take_pair<true>(&nodes[k]);
      for (; k < end; k += 2) block.template take_pair<false>(&nodes[k]);
      if ((k & (period - 1)) == 0) block.normalise();
    }
    if (paired < nodes.size()) block.take_one(splat(nodes.back()));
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
