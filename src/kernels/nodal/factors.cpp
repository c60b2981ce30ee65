// The first pass of nodal.hpp: the nodes' products p_i and their sums s_i.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/nodal/factors.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>
#include <numbers>

#include "kernels/double_words-inl.hpp"
#include "kernels/nodal/nodal.hpp"
#include "numbers/double_word.hpp"
#include "support/parallel.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

// So many gaps of at least that size have a product, and a rounding error, in the normal range.
constexpr std::size_t factors_at_a_time = 16;
constexpr double least_gap = 0x1p-44;
// With these two, the squares that the second pass sums stay in range, and so do the entries.
constexpr double widest_exponents = 440;
constexpr long most_rescaling = 200;

/// Calls visit(first) for vectors that cover `count` >= lanes things. The last may overlap.
template <std::invocable<std::size_t> Visit>
HWY_INLINE void for_each_vector(std::size_t count, const Visit& visit) {
  for (std::size_t top = 0; top < count; top += lanes) visit(std::min(top, count - lanes));
}

/// Scales the nodes and measures their gaps. Returns false if those are not all of one sign.
HWY_INLINE bool place_nodes(NodalFactors& f, const double* x) {
  const std::size_t n = f.size;
  const double quarter_span = x[n - 1] / 4 - x[0] / 4;
  const long exponent = exponent_of(std::abs(quarter_span) * std::numbers::sqrt2);
  if (std::abs(exponent) > most_rescaling) return false;
  f.scale = power_of_two(-exponent);
  const Vector scale = splat(f.scale);
  const Vector forward = splat(std::copysign(f.scale, quarter_span));
  Mask orderly = hn::FirstN(tag, lanes);
  for_each_vector(n, [&](std::size_t i) HWY_ATTR {
    const Vector own = hn::LoadU(tag, x + i);
    // An end node has one gap, which stands in for the other.
    const auto beside = [&](std::ptrdiff_t step, std::size_t end) HWY_ATTR {
      if (i != end) return hn::LoadU(tag, x + i + step);
      return from_lanes([&](std::size_t lane) {
        const std::size_t j = i + lane + step;
        return j < n ? x[j] : x[i + lane] + static_cast<double>(4 * step) * quarter_span;
      });
    };
    const Vector before = (own - beside(-1, 0)) * forward;
    const Vector after = (beside(1, n - lanes) - own) * forward;
    orderly = hn::And(orderly, hn::And(before >= splat(least_gap), after >= splat(least_gap)));
    hn::StoreU(own * scale, tag, f.node + i);
    hn::StoreU(splat(1) / hn::Min(before, after), tag, f.nearest + i);
  });
  return hn::AllTrue(tag, orderly);
}

/// Whether opposite nodes all have exactly the same sum.
HWY_INLINE bool are_symmetric(const double* x, std::size_t n) {
  if (x[1] + x[n - 2] != x[0] + x[n - 1]) return false;
  const DoubleWords ends = DoubleWords::sum(splat(x[0]), splat(x[n - 1]));
  Mask same = hn::FirstN(tag, lanes);
  for_each_vector(std::max(lanes, (n + 1) / 2), [&](std::size_t i) HWY_ATTR {
    const DoubleWords pair = DoubleWords::sum(
        hn::LoadU(tag, x + i), hn::Reverse(tag, hn::LoadU(tag, x + (n - lanes - i))));
    same = hn::And(same, hn::And(pair.high == ends.high, pair.low == ends.low));
  });
  return hn::AllTrue(tag, same);
}

/// prod (t + z - x_k) = 2^exponent (value + slope t + ...), for one vector of nodes z.
template <bool Compensated>
class NodeProduct {
 public:
  // Without its fine part, z loses to a distant node the same low bits as its neighbours do, and
  // those errors cancel in p_i / p_j.
  HWY_INLINE NodeProduct(Vector z, double rounder)
      : z_(z), coarse_((z + splat(rounder)) - splat(rounder)), fine_(z - coarse_) {}

  template <bool MayMeetItself>
  HWY_INLINE void take_pair(const double* x) {
    const Vector a = coarse_ - splat(x[0]);
    const Vector b = coarse_ - splat(x[1]);
    const Vector most_of_sum = (a + b) + fine_;
    const Vector cross = fine_ * most_of_sum;
    const Vector high = hn::MulAdd(a, b, cross);
    DoubleWords factor{high, product_less(a, b, a * b, high) + cross};
    Vector derivative = most_of_sum + fine_;
    if constexpr (MayMeetItself) {
      const Mask own = hn::Or(z_ == splat(x[0]), z_ == splat(x[1]));
      factor = {hn::IfThenElse(own, (z_ - splat(x[0])) + (z_ - splat(x[1])), factor.high),
                hn::IfThenZeroElse(own, factor.low)};
      derivative = hn::IfThenElse(own, splat(1), derivative);
    }
    take(factor, derivative);
  }

  HWY_INLINE void take_one(double x) {
    const Mask own = z_ == splat(x);
    take({hn::IfThenElse(own, splat(1), z_ - splat(x)), splat(0)},
         hn::IfThenZeroElse(own, splat(1)));
  }

  /// Brings the value into [1, 2). The slope starts again, so that its roundings stay as small as
  /// its own few terms.
  HWY_INLINE void settle() {
    sum_ = sum_ + slope_ / value_.high;
    slope_ = splat(0);
    value_ = value_.normalised(exponent_);
  }

  HWY_INLINE void store(NodalFactors& f, std::size_t first) const {
    hn::StoreU(value_.high + value_.low, tag, f.product + first);
    hn::StoreU(sum_, tag, f.sum + first);
    hn::StoreU(exponent_, tag, f.weight + first);
  }

 private:
  HWY_INLINE void take(const DoubleWords& factor, Vector derivative) {
    slope_ = hn::MulAdd(slope_, factor.high, value_.high * derivative);
    value_ = Compensated ? value_ * factor : DoubleWords{value_.high * factor.high, splat(0)};
  }

  Vector z_, coarse_, fine_;
  DoubleWords value_{splat(1), splat(0)};
  Vector slope_ = splat(0);
  Vector sum_ = splat(0);
  Vector exponent_ = splat(0);
};

/// Leaves each product's exponent in the place of its weight.
template <bool Compensated>
HWY_NOINLINE void multiply_gaps(NodalFactors& f, std::size_t first, std::size_t count) {
  const double* const x = f.node;
  const std::size_t paired = f.size / 2 * 2;
  // Nodes far from the origin have no fine parts.
  const double rounder = std::abs(x[0]) < 8 ? 24 : 0;
  for_each_vector(count, [&](std::size_t top) HWY_ATTR {
    const std::size_t i = first + top;
    NodeProduct<Compensated> product(hn::LoadU(tag, x + i), rounder);
    if (paired < f.size) product.take_one(x[paired]);
    for (std::size_t k = 0; k < paired;) {
      const std::size_t end = std::min(k + factors_at_a_time, paired);
      for (; k < end; k += 2) {
        if (k + 1 - i <= lanes) {
          product.template take_pair<true>(x + k);
        } else {
          product.template take_pair<false>(x + k);
        }
      }
      product.settle();
    }
    product.store(f, i);
  });
}

/// Turns the exponents into weights. Returns false if they lie too far apart.
HWY_INLINE bool share_exponent(NodalFactors& f, std::size_t count) {
  Vector least = hn::LoadU(tag, f.weight);
  Vector greatest = least;
  for_each_vector(count, [&](std::size_t i) HWY_ATTR {
    least = hn::Min(least, hn::LoadU(tag, f.weight + i));
    greatest = hn::Max(greatest, hn::LoadU(tag, f.weight + i));
  });
  least = hn::MinOfLanes(tag, least);
  if (!hn::AllTrue(tag, greatest - least <= splat(widest_exponents))) return false;

  // The last vector is read first, since the others overwrite what it overlaps.
  const auto shifted = [&](std::size_t i) HWY_ATTR {
    return hn::LoadU(tag, f.product + i) *
           power_of_biased(hn::LoadU(tag, f.weight + i) - least + splat(exponent_bias));
  };
  const Vector last = shifted(count - lanes);
  f.heaviest = f.size;
  for_each_vector(count, [&](std::size_t i) HWY_ATTR {
    const Vector product = i == count - lanes ? last : shifted(i);
    hn::StoreU(product, tag, f.product + i);
    hn::StoreU(splat(1) / product, tag, f.weight + i);
    const std::intptr_t lane = hn::FindFirstTrue(tag, hn::Abs(product) < splat(2.01));
    if (lane >= 0) f.heaviest = std::min(f.heaviest, i + static_cast<std::size_t>(lane));
  });
  return true;
}

bool find_factors(NodalFactors& f, const double* x) {
  const std::size_t n = f.size;
  if (!place_nodes(f, x)) return false;
  f.symmetric = are_symmetric(x, n);
  const std::size_t count = f.symmetric ? std::max(lanes, (n + 1) / 2) : n;
  constexpr std::size_t share = tuning::products_for_threads / 4;
  static_assert(2 * share <= tuning::nodal_compensated_nodes);
  if (n <= tuning::nodal_compensated_nodes) {
    multiply_gaps<true>(f, 0, count);
  } else {
    parallel_for(count / share, count >= tuning::products_for_threads, [&f, count](std::size_t k) {
      multiply_gaps<false>(f, k * share, k + 1 < count / share ? share : count - k * share);
    });
  }
  if (!share_exponent(f, count)) return false;
  const double sign = n % 2 == 1 ? 1 : -1;
  for (std::size_t j = 0; f.symmetric && j < n / 2; ++j) f.weight[n - 1 - j] = sign * f.weight[j];
  return true;
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(find_factors);

NodalFactors::NodalFactors(std::span<const double> values, Memory memory)
    : size(values.size()), storage(5 * (size + max_lanes), memory) {
  const std::size_t stride = (size + max_lanes - 1) / max_lanes * max_lanes;
  node = storage.data();
  nearest = node + stride;
  product = nearest + stride;
  weight = product + stride;
  sum = weight + stride;
  usable = size >= max_lanes && HWY_DYNAMIC_DISPATCH(find_factors)(*this, values.data());
}

}  // namespace fdw::detail
#endif
