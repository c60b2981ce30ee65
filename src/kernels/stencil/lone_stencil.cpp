#include "kernels/stencil/lone_stencil.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/stencil/lone_stencil.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <array>

#include "kernels/cancellation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// The first values, with copies of one of them in any lanes that are left over.
HWY_INLINE Vector load_padded(std::span<const double> values) {
  if (lanes == 1 || values.size() >= lanes) return hn::LoadU(tag, values.data());
  // In registers: a vector load would have to wait for the stores that had padded a buffer.
  auto padded = splat(values.back());
  for (std::size_t k = values.size() - 1; k > 0; --k) {
    padded = hn::IfThenElse(hn::FirstN(tag, k), splat(values[k - 1]), padded);
  }
  return padded;
}

// Each lane takes every factor but its own. That is n times the work of sharing left and right
// products, but this few nodes fill only a vector or four.
template <std::size_t Terms>
bool fill_with_terms(const LoneStencil& stencil) {
  const std::size_t order = Terms > 0 ? Terms - 1 : stencil.order;
  const std::size_t n = stencil.nodes.size();
  const auto scale = splat(stencil.scale);
  const auto z = splat(stencil.z) * scale;
  std::array<double, tuning::small_stencil> weights;
  Vector largest = splat(0);
  Vector terms = splat(0);
  for (std::size_t first = 0; first < n; first += lanes) {
    const auto own = load_padded(stencil.nodes.subspan(first)) * scale;
    // One coefficient more than the weights need, for the check.
    std::array<Vector, (Terms > 0 ? Terms : tuning::small_stencil) + 1> series;
    auto product = splat(1.0);
    series[0] = product;
    for (std::size_t m = 1; m <= order + 1; ++m) series[m] = hn::Zero(tag);

    for (std::size_t k = 0; k < n; ++k) {
      const auto node = splat(stencil.nodes[stencil.factor_order[k]]) * scale;
      const auto offset = z - node;
      const auto other = own != node;
      product = hn::IfThenElse(other, product * (own - node), product);
#pragma GCC unroll 5
      for (std::size_t m = order + 1; m > 0; --m) {
        series[m] = hn::IfThenElse(other, hn::MulAdd(series[m], offset, series[m - 1]), series[m]);
      }
      series[0] = hn::IfThenElse(other, series[0] * offset, series[0]);
    }
    // The one division comes last, so a numerator that is exact gives a correctly rounded weight.
    const Vector weight = series[order] * splat(stencil.factor) / product;
    hn::StoreU(weight, tag, &weights[first]);
    largest = hn::Max(largest, hn::Abs(weight));
    if (order > 0) terms = hn::Max(terms, term_size(&series[order]) / hn::Abs(product));
  }
  const Vector allowed = hn::MaxOfLanes(tag, largest) * splat(tolerated_cancellation(n));
  if (stencil.checked && !hn::AllTrue(tag, terms * splat(stencil.factor) <= allowed)) return false;
  for (std::size_t j = 0; j < n; ++j) stencil.weights[j] = weights[j] + 0.0;  // never -0
  return true;
}

bool fill_lone_stencil(const LoneStencil& stencil) {
  switch (stencil.order) {
    case 1:
      return fill_with_terms<2>(stencil);
    case 2:
      return fill_with_terms<3>(stencil);
    case 3:
      return fill_with_terms<4>(stencil);
    case 4:
      return fill_with_terms<5>(stencil);
    default:
      return fill_with_terms<0>(stencil);
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(fill_lone_stencil);

bool fill_stencil(const LoneStencil& stencil) {
  return HWY_DYNAMIC_DISPATCH(fill_lone_stencil)(stencil);
}

}  // namespace fdw::detail
#endif
