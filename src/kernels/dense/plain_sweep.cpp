// The panel sweep in plain doubles.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dense/plain_sweep.cpp"
#include <hwy/foreach_target.h>

#include <cmath>

#include "kernels/dense/node_products-inl.hpp"
#include "kernels/dense/sweep-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

struct Plain {
  Vector value;

  HWY_INLINE static Plain of(Vector high, Vector /*low*/) { return {high}; }
  HWY_INLINE static Plain difference(Vector a, Vector b) { return {a - b}; }
  [[nodiscard]] HWY_INLINE Plain scaled(Vector factor) const { return {value * factor}; }
  [[nodiscard]] HWY_INLINE Plain tidied() const { return *this; }
  [[nodiscard]] HWY_INLINE Vector size() const { return hn::Abs(value); }
  HWY_INLINE void store(double* high, double* /*low*/) const { hn::StoreU(value, tag, high); }
};

HWY_INLINE Plain operator*(Plain a, Plain b) { return {a.value * b.value}; }
HWY_INLINE Plain mul_add(Plain a, Plain b, Plain c) {
  return {hn::MulAdd(a.value, b.value, c.value)};
}
HWY_INLINE Plain join(Plain a, Plain b, Plain c) { return mul_add(a, b, c); }

/// The product of the two fine parts is below the last bit.
HWY_INLINE Plain times_gaps(Plain product, const Gap& a, const Gap& b) {
  const Vector first = a.coarse - a.other;
  const Vector second = b.coarse - b.other;
  return {product.value * hn::MulAdd(first, second, hn::MulAdd(a.fine, second, b.fine * first))};
}

// By halves: a chain through all the terms would leave the processor waiting.
template <std::size_t Count>
HWY_INLINE Vector largest_of(const Vector* terms) {
  if constexpr (Count == 1) {
    return hn::Abs(terms[0]);
  } else {
    return hn::Max(largest_of<Count / 2>(terms), largest_of<Count / 2>(terms + Count / 2));
  }
}

/// A sum that is kept on top of a base that outweighs it, so that three more operations find each
/// addition's error (Dekker's fast two-sum). The base grows as it must.
struct RunningSum {
  static constexpr double base_over_limit = 2.0 * max_panel_nodes;
  static constexpr double headroom = 0x1p14;
  Vector based, error, limit;

  /// Makes room for terms up to `size`.
  HWY_INLINE void admit(Vector size) {
    const auto outgrown = size > limit;
    if (hn::AllFalse(tag, outgrown)) [[likely]]
      return;
    const Vector sum = based - limit * splat(base_over_limit);
    limit = hn::IfThenElse(outgrown, size * splat(headroom), limit);
    based = limit * splat(base_over_limit);
    error = error + add(sum);
  }

  /// Returns the rounding error.
  HWY_INLINE Vector add(Vector term) {
    const Vector before = based;
    based = before + term;
    return term - (based - before);
  }

  [[nodiscard]] HWY_INLINE Vector value() const {
    return (based - limit * splat(base_over_limit)) + error;
  }
};

/// Stores the weights, and tracks each row's sum and the group that holds its largest entry.
class PlainOutput {
 public:
  PlainOutput(const PanelNodes& nodes, const Panel& panel, Memory memory)
      : nodes_(nodes), panel_(panel), tallies_(vector_count(panel), memory) {
    std::fill_n(tallies_.data(), vector_count(panel),
                Tally{{splat(0), splat(0), splat(0)}, splat(0), splat(0)});
  }

  template <std::size_t Count>
  HWY_INLINE void operator()(std::size_t vector, const Columns<Count>& columns,
                             const std::array<Plain, Count>& cofactors) {
    const double* barycentric = &nodes_.weight_high[columns.first];
    Tally& tally = tallies_.data()[vector];
    std::array<Vector, Count> weights;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      // Adding zero turns -0 into 0.
      weights[g] = hn::MulAdd(cofactors[g].value, splat(barycentric[g]), splat(0));
    }
    columns.store(first_row(panel_, vector), weights);

    const Vector largest = hn::Max(tally.largest, largest_of<Count>(weights.data()));
    tally.sum.admit(largest);
#pragma GCC unroll 4
    for (const Vector& weight : weights) tally.sum.error = tally.sum.error + tally.sum.add(weight);
    const Vector here = splat(static_cast<double>(static_cast<long>(columns.first)));
    tally.group = hn::IfThenElse(largest > tally.largest, here, tally.group);
    tally.largest = largest;
  }

  void zero_row_sums() const {
    for (std::size_t v = 0; v < vector_count(panel_); ++v) {
      const Tally& tally = tallies_.data()[v];
      std::array<double, lanes> sums{};
      std::array<double, lanes> largest{};
      std::array<double, lanes> groups{};
      hn::StoreU(tally.sum.value(), tag, sums.data());
      hn::StoreU(tally.largest, tag, largest.data());
      hn::StoreU(tally.group, tag, groups.data());
      const std::size_t top = first_row(panel_, v);
      for (std::size_t lane = v * lanes - top; lane < lanes; ++lane) {
        subtract(top + lane, static_cast<std::size_t>(groups[lane]), largest[lane], sums[lane]);
      }
    }
  }

 private:
  struct Tally {
    RunningSum sum;
    Vector largest, group;
  };

  [[nodiscard]] double entry(std::size_t row, std::size_t k) const {
    return panel_.entries[row + nodes_.column[k] * panel_.stride];
  }

  void set_entry(std::size_t row, std::size_t k, double value) const {
    panel_.entries[row + nodes_.column[k] * panel_.stride] = value;
    if (panel_.mirror == nullptr) return;
    (panel_.mirror - row)[nodes_.mirror_column[k] * panel_.stride] =
        panel_.order % 2 == 0 ? value : -value;
  }

  /// Takes `sum` out of the largest entry, which is in the group from `first`. What is below that
  /// entry's last bit goes to a smaller one nearby, unless that would cost it many digits.
  void subtract(std::size_t row, std::size_t first, double largest, double sum) const {
    std::size_t top = first;
    for (std::size_t k = first + 1; k < std::min(first + group_size, nodes_.nodes.size()); ++k) {
      top = std::abs(entry(row, k)) == largest ? k : top;
    }
    const double before = entry(row, top);
    const double after = before - sum;
    set_entry(row, top, after);
    const std::size_t near = nodes_.neighbour[top];
    const double smaller = entry(row, near);
    if (near != top && std::abs(smaller) * 64 > largest) {
      set_entry(row, near, smaller - (sum - (before - after)));
    }
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
  Workspace<Tally> tallies_;
};

void products_in_plain(std::span<const double> nodes, const NodeProducts& products) {
  node_products<Plain>(nodes, products);
}

bool sweep_in_plain(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial,
                    Memory memory) {
  PlainOutput output(nodes, panel, memory);
  if (!sweep<Plain>(nodes, panel, factorial, output, memory)) return false;
  if (panel.zero_row_sums) output.zero_row_sums();
  return true;
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(products_in_plain);
HWY_EXPORT(sweep_in_plain);

void plain_products(std::span<const double> nodes, const NodeProducts& products) {
  HWY_DYNAMIC_DISPATCH(products_in_plain)(nodes, products);
}

bool plain_sweep(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial,
                 Memory memory) {
  return HWY_DYNAMIC_DISPATCH(sweep_in_plain)(nodes, panel, factorial, memory);
}

}  // namespace fdw::detail
#endif
