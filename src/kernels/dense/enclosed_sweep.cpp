// The panel sweep in double-word arithmetic, with a rigorous bound on each entry's error.
// docs/rounding.md derives the bound from the operations here, in the order they are written.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dense/enclosed_sweep.cpp"
#include <hwy/foreach_target.h>

#include <limits>

#include "kernels/dense/node_products-inl.hpp"
#include "kernels/dense/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// a + b, and in `error` what its rounding lost (Knuth's two-sum).
HWY_INLINE Vector two_sum(Vector a, Vector b, Vector& error) {
  const Vector sum = a + b;
  const Vector b_part = sum - a;
  error = (a - (sum - b_part)) + (b - b_part);
  return sum;
}

/// a * b - product, exactly, where product is a * b rounded.
HWY_INLINE Vector product_error(Vector a, Vector b, Vector product) {
#if HWY_NATIVE_FMA && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
  return hn::MulSub(a, b, product);
#else
  // Dekker: halves of 26 bits multiply exactly.
  const Vector a_big = a * splat(0x1p27 + 1);
  const Vector b_big = b * splat(0x1p27 + 1);
  const Vector a_high = a_big - (a_big - a);
  const Vector b_high = b_big - (b_big - b);
  const Vector a_low = a - a_high;
  const Vector b_low = b - b_high;
  return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
#endif
}

/// The value is high + low. `bound` follows the same expression with every input taken positive,
/// and takes in |high| after each group of factors, since the next group's errors are relative to
/// that.
struct Enclosed {
  Vector high, low, bound;

  HWY_INLINE static Enclosed of(Vector high, Vector low) { return {high, low, hn::Abs(high)}; }
  HWY_INLINE static Enclosed difference(Vector a, Vector b) {
    Vector error;
    const Vector sum = two_sum(a, hn::Neg(b), error);
    return of(sum, error);
  }
  [[nodiscard]] HWY_INLINE Enclosed scaled(Vector factor) const {
    return {high * factor, low * factor, bound * factor};
  }
  /// The same value, with low again below the last bit of high.
  [[nodiscard]] HWY_INLINE Enclosed tidied() const {
    Vector error;
    const Vector sum = two_sum(high, low, error);
    return {sum, error, bound + hn::Abs(sum)};
  }
  [[nodiscard]] HWY_INLINE Vector size() const { return bound; }
  HWY_INLINE void store(double* highs, double* lows) const {
    hn::StoreU(high, tag, highs);
    hn::StoreU(low, tag, lows);
  }
};

HWY_INLINE Enclosed operator*(const Enclosed& a, const Enclosed& b) {
  const Vector product = a.high * b.high;
  const Vector small = hn::MulAdd(a.high, b.low, product_error(a.high, b.high, product));
  return {product, hn::MulAdd(a.low, b.high, small), a.bound * b.bound};
}

HWY_INLINE Enclosed mul_add(const Enclosed& a, const Enclosed& b, const Enclosed& c) {
  const Vector product = a.high * b.high;
  Vector sum_error;
  const Vector sum = two_sum(product, c.high, sum_error);
  const Vector small = hn::MulAdd(a.high, b.low, product_error(a.high, b.high, product));
  return {sum, hn::MulAdd(a.low, b.high, (small + sum_error) + c.low),
          hn::MulAdd(a.bound, b.bound, c.bound)};
}

/// Each side's error meets only the other's value, which cancellation keeps far below its bound.
HWY_INLINE Enclosed join(const Enclosed& a, const Enclosed& b, const Enclosed& c) {
  const Enclosed sum = mul_add(a, b, c);
  const Vector exact_a = hn::MulAdd(a.bound, splat(0x1p-90), hn::Abs(a.high));
  return {sum.high, sum.low,
          hn::MulAdd(a.bound, hn::Abs(b.high), hn::MulAdd(exact_a, b.bound, c.bound))};
}

/// Differences are exact here, so nodes need no fine part.
HWY_INLINE Enclosed times_gaps(const Enclosed& product, const Gap& a, const Gap& b) {
  return product * Enclosed::difference(a.coarse, a.other) *
         Enclosed::difference(b.coarse, b.other);
}

/// Stores a weight where both ends of its enclosure round to the same double, and NaN elsewhere.
class EnclosedOutput {
 public:
  EnclosedOutput(const PanelNodes& nodes, const Panel& panel) : nodes_(nodes), panel_(panel) {
    static_assert(group_size == 4);
    const auto n = static_cast<double>(nodes.nodes.size());
    const auto terms = static_cast<double>(carried_terms(panel.order));
    of_bound_ = (120 + (terms + 14) * (terms + 14) / (n / 4 + 1)) * 0x1p-106;
    of_value_ = (30 * n + 4 * terms + 16) * 0x1p-106;
  }

  template <std::size_t Count>
  HWY_INLINE void operator()(std::size_t vector, const Columns<Count>& columns,
                             const std::array<Enclosed, Count>& cofactors) const {
    const std::size_t row = first_row(panel_, vector);
    std::array<Vector, Count> weights;
    auto doubtful = hn::FirstN(tag, 0);
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      const std::size_t k = columns.first + g;
      const Enclosed weight =
          cofactors[g] * Enclosed::of(splat(nodes_.weight_high[k]), splat(nodes_.weight_low[k]));
      const Vector radius =
          hn::MulAdd(weight.bound, splat(of_bound_), hn::Abs(weight.high) * splat(of_value_));
      const Vector upper = weight.high + (weight.low + radius);
      const Vector lower = weight.high + (weight.low - radius);
      const auto differ = upper != lower;
      weights[g] = hn::IfThenElse(differ, splat(std::numeric_limits<double>::quiet_NaN()), upper);
      doubtful = hn::Or(doubtful, differ);
      if (panel_.radii != nullptr) [[unlikely]] {
        const std::size_t at = row + nodes_.column[k] * panel_.stride;
        weight.store(panel_.highs + at, panel_.lows + at);
        hn::StoreU(radius, tag, panel_.radii + at);
      }
    }
    columns.store(row, weights);
    if (!hn::AllFalse(tag, doubtful)) [[unlikely]] {
      std::fill_n(panel_.in_doubt + row, lanes, 1);
    }
  }

 private:
  const PanelNodes& nodes_;
  const Panel& panel_;
  double of_bound_;
  double of_value_;
};

void products_in_enclosed(std::span<const double> nodes, const NodeProducts& products) {
  node_products<Enclosed>(nodes, products);
}

bool sweep_in_enclosed(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial,
                       Memory memory) {
  const EnclosedOutput output(nodes, panel);
  return sweep<Enclosed>(nodes, panel, factorial, output, memory);
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(products_in_enclosed);
HWY_EXPORT(sweep_in_enclosed);

void enclosed_products(std::span<const double> nodes, const NodeProducts& products) {
  HWY_DYNAMIC_DISPATCH(products_in_enclosed)(nodes, products);
}

bool enclosed_sweep(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial,
                    Memory memory) {
  return HWY_DYNAMIC_DISPATCH(sweep_in_enclosed)(nodes, panel, factorial, memory);
}

}  // namespace fdw::detail
#endif
