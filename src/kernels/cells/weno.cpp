#include "kernels/cells/weno.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cells/weno.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Blends K stencils, or as many as the rule says if K is zero.
template <std::floating_point T, std::size_t K, bool Shared>
class Blender {
  using Cells = hn::CappedTag<T, weno_lanes>;
  using Pack = hn::Vec<Cells>;
  static constexpr Cells cells{};
  static constexpr std::size_t most = K > 0 ? K : max_weno_stencils;
  using PerStencil = std::array<Pack, most>;
  using Window = std::array<Pack, 2 * most - 1>;

  static constexpr T roundoff = std::numeric_limits<T>::epsilon() / 2;
  static constexpr T root_of_roundoff = std::same_as<T, double> ? 0x1p-26 : 0x1p-12;
  /// If the indicators' sum is within this factor of 1, nothing that matters leaves the range.
  static constexpr T safe_size = 0x1p64;
  /// Whether products of indicators fit the range, and take the place of k divisions.
  static constexpr bool by_products = std::same_as<T, double> && (K == 2 || K == 3);

 public:
  static constexpr std::size_t width = hn::MaxLanes(cells);

  HWY_INLINE Blender(const WenoRun<T>& run, const WenoRule<T>& rule)
      : rule_(rule), coefficients_(run.coefficients) {
    if constexpr (Shared) {
      // A copy that no result can overlap may stay in registers.
      const std::size_t count = slots().size() - slots().per_edge();
#pragma GCC unroll 24
      for (std::size_t slot = 0; slot < count; ++slot) {
        copy_[slot] = *address(slot);
      }
    }
  }

  [[nodiscard]] HWY_INLINE std::size_t stencils() const { return K > 0 ? K : rule_.k; }

  /// The values of the cells from i on, in the run whose window this is.
  HWY_INLINE Pack operator()(const T* const* window, std::size_t i) const {
    const std::size_t k = stencils();
    Window u;
#pragma GCC unroll 7
    for (std::size_t j = 0; j < 2 * k - 1; ++j) u[j] = hn::LoadU(cells, window[j] + i);
    Window d;
    PerStencil b;
    Pack size = measure(d, b, u, all(rule_.epsilon), i);
    if (!hn::AllTrue(cells, hn::And(size > all(1 / safe_size), size < all(safe_size))))
        [[unlikely]] {
      // Powers of two bring first the averages and then the indicators near 1. They round nothing.
      Pack largest = all(0);
#pragma GCC unroll 7
      for (std::size_t j = 0; j < 2 * k - 1; ++j) largest = hn::Max(largest, hn::Abs(u[j]));
      const Pack unit = power_below(largest);
      Pack scale = all(1) / unit;
#pragma GCC unroll 7
      for (std::size_t j = 0; j < 2 * k - 1; ++j) u[j] = u[j] * scale;
      const Pack epsilon =
          hn::Min(all(rule_.epsilon) * scale * scale, all(std::numeric_limits<T>::max() / 64));
      size = measure(d, b, u, epsilon, i);
      scale = all(1) / power_below(size);
#pragma GCC unroll 4
      for (std::size_t r = 0; r < k; ++r) b[r] = b[r] * scale;
      size = hn::Max(size * scale, all(1));  // Flat data have no size.
      return (u[k - 1] + blended_step(d, b, size, true, i)) * unit;
    }
    return u[k - 1] + blended_step(d, b, size, rule_.epsilon < safe_size * roundoff * roundoff, i);
  }

 private:
  static HWY_INLINE Pack all(T value) { return hn::Set(cells, value); }

  /// The power of two at or below x, kept where both it and its reciprocal are normal.
  static HWY_INLINE Pack power_below(Pack x) {
    using Limits = std::numeric_limits<T>;
    const Pack power = hn::And(x, all(Limits::infinity()));
    return hn::Min(hn::Max(power, all(Limits::min())), all(1 / Limits::min()));
  }

  [[nodiscard]] HWY_INLINE WenoSlots slots() const { return {stencils()}; }

  [[nodiscard]] HWY_INLINE const T* address(std::size_t slot) const {
    const bool further = slot >= slots().ideal(0) && rule_.last_edge;
    return coefficients_ + (slot + (further ? slots().per_edge() : 0)) * rule_.stride;
  }

  [[nodiscard]] HWY_INLINE Pack coefficient(std::size_t slot, std::size_t i) const {
    if constexpr (Shared) return all(copy_[slot]);
    return hn::LoadU(cells, address(slot) + i);
  }

  /// Finds the differences d and the indicators b, each with epsilon added. Returns the sum of b.
  HWY_INLINE Pack measure(Window& d, PerStencil& b, const Window& u, Pack epsilon,
                          std::size_t i) const {
    const std::size_t k = stencils();
#pragma GCC unroll 6
    for (std::size_t j = 0; j < 2 * k - 2; ++j) d[j] = u[j + 1] - u[j];
    Pack size = epsilon;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < k; ++r) {
      Pack sum = epsilon;
#pragma GCC unroll 3
      for (std::size_t l = 0; l < k - 1; ++l) {
        Pack term = coefficient(slots().square(r, l, l), i) * d[r + l];
#pragma GCC unroll 2
        for (std::size_t j = l + 1; j < k - 1; ++j) {
          term = hn::MulAdd(coefficient(slots().square(r, l, j), i), d[r + j], term);
        }
        sum = hn::MulAdd(term, term, sum);
      }
      b[r] = sum;
      size = r == 0 ? sum : size + sum;
    }
    return size;
  }

  [[nodiscard]] HWY_INLINE Pack contrast(const PerStencil& b, Pack size, std::size_t i) const {
    const std::size_t k = stencils();
    Pack gap = coefficient(slots().contrast(0), i) * b[0];
#pragma GCC unroll 3
    for (std::size_t r = 1; r < k; ++r) {
      gap = hn::MulAdd(coefficient(slots().contrast(r), i), b[r], gap);
    }
    // Between two equal jumps the gap is rounding noise, which the data's units would decide.
    return hn::MulAdd(size, all(rule_.epsilon > 0 ? 0 : root_of_roundoff), hn::Abs(gap));
  }

  /// What the blend multiplies each ideal weight by, up to a common factor.
  HWY_INLINE void find_boosts(PerStencil& boost, const PerStencil& indicators, Pack size,
                              bool needs_floor, std::size_t i) const {
    const std::size_t k = stencils();
    // An indicator is known no better than this, and must not be zero. An epsilon may see to that.
    PerStencil b;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < k; ++r) {
      b[r] =
          needs_floor ? hn::MulAdd(size, all(roundoff * roundoff), indicators[r]) : indicators[r];
    }
    // 1 / b[r] is boost[r] / common.
    Pack common = all(roundoff);
    if constexpr (by_products) {
      boost[0] = K == 2 ? b[1] : b[1] * b[K - 1];
      boost[1] = K == 2 ? b[0] : b[0] * b[K - 1];
      if constexpr (K == 3) boost[2] = b[0] * b[1];
      common = boost[0] * b[0];
    } else {
#pragma GCC unroll 4
      for (std::size_t r = 0; r < k; ++r) boost[r] = common / b[r];
    }
    const Pack top = rule_.z ? contrast(indicators, size, i) : size;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < k; ++r) {
      if (rule_.z) {
        boost[r] = hn::MulAdd(top * boost[r], top * boost[r], common * common);
      } else {
        boost[r] = by_products ? boost[r] * boost[r] : (top * boost[r]) * (top * boost[r]);
      }
    }
  }

  /// Squares the boosts of the stencils that are present, with the largest brought to 1.
  HWY_INLINE void steepen(PerStencil& boost, std::size_t i) const {
    Pack largest = all(0);
    for (std::size_t r = 0; r < stencils(); ++r) {
      boost[r] = hn::IfThenElseZero(coefficient(slots().ideal(r), i) > all(0), boost[r]);
      largest = hn::Max(largest, boost[r]);
    }
    const Pack scale = all(1) / largest;
    for (std::size_t r = 0; r < stencils(); ++r) boost[r] = (boost[r] * scale) * (boost[r] * scale);
  }

  /// The step from the cell's average to its edge.
  [[nodiscard]] HWY_INLINE Pack blended_step(const Window& d, const PerStencil& b, Pack size,
                                             bool needs_floor, std::size_t i) const {
    const std::size_t k = stencils();
    PerStencil boost;
    find_boosts(boost, b, size, needs_floor, i);
    if (k >= steep_weno_stencils && rule_.z) steepen(boost, i);
    Pack sum = all(0);
    Pack total = all(0);
#pragma GCC unroll 4
    for (std::size_t r = 0; r < k; ++r) {
      Pack step = coefficient(slots().step(r, 0), i) * d[r];
#pragma GCC unroll 2
      for (std::size_t j = 1; j < k - 1; ++j) {
        step = hn::MulAdd(coefficient(slots().step(r, j), i), d[r + j], step);
      }
      sum = hn::MulAdd(boost[r], step, sum);
      total = hn::MulAdd(boost[r], coefficient(slots().ideal(r), i), total);
    }
    return sum / total;
  }

  WenoRule<T> rule_;
  const T* coefficients_;
  std::array<T, Shared ? WenoSlots{most}.size() : 0> copy_;
};

template <std::floating_point T, std::size_t K, bool Shared>
HWY_NOINLINE void blend_vectors(const WenoRun<T>& run, const WenoRule<T>& rule) {
  const Blender<T, K, Shared> blend(run, rule);
  const std::size_t k = blend.stencils();
  std::array<const T*, 2 * (K > 0 ? K : max_weno_stencils) - 1> window{};
#pragma GCC unroll 7
  for (std::size_t j = 0; j < 2 * k - 1; ++j) window[j] = run.window[j];
  T* const result = run.result;
  // The last vector overlaps the one before it.
  const std::size_t last = run.count - blend.width;
  for (std::size_t i = 0;; i = std::min(i + blend.width, last)) {
    hn::StoreU(blend(window.data(), i), hn::CappedTag<T, weno_lanes>(), result + i);
    if (i == last) return;
  }
}

template <std::floating_point T, bool Shared>
void blend_sized(const WenoRun<T>& run, const WenoRule<T>& rule) {
  if (rule.k == 2) return blend_vectors<T, 2, Shared>(run, rule);
  if (rule.k == 3) return blend_vectors<T, 3, Shared>(run, rule);
  if (rule.k == 4) return blend_vectors<T, 4, Shared>(run, rule);
  blend_vectors<T, 0, Shared>(run, rule);
}

template <std::floating_point T>
void blend_any(const WenoRun<T>& run, const WenoRule<T>& rule) {
  const auto blend = run.shared ? blend_sized<T, true> : blend_sized<T, false>;
  constexpr std::size_t width = Blender<T, 0, false>::width;
  if (run.count >= width) return blend(run, rule);

  // A short run repeats its last cell to fill a vector.
  std::array<std::array<T, width>, 2 * max_weno_stencils - 1> averages;
  std::array<const T*, averages.size()> window{};
  for (std::size_t j = 0; j < 2 * rule.k - 1; ++j) {
    for (std::size_t i = 0; i < width; ++i) {
      averages[j][i] = run.window[j][std::min(i, run.count - 1)];
    }
    window[j] = averages[j].data();
  }
  std::array<T, width> result;
  blend({result.data(), window.data(), width, run.coefficients, run.shared}, rule);
  std::copy_n(result.begin(), run.count, run.result);
}

void blend_doubles(const WenoRun<double>& run, const WenoRule<double>& rule) {
  blend_any(run, rule);
}

void blend_floats(const WenoRun<float>& run, const WenoRule<float>& rule) { blend_any(run, rule); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(blend_doubles);
HWY_EXPORT(blend_floats);

void blend_run(const WenoRun<double>& run, const WenoRule<double>& rule) {
  HWY_DYNAMIC_DISPATCH(blend_doubles)(run, rule);
}

void blend_run(const WenoRun<float>& run, const WenoRule<float>& rule) {
  HWY_DYNAMIC_DISPATCH(blend_floats)(run, rule);
}

}  // namespace fdw::detail
#endif
