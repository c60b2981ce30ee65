// Partial products for a panel of rows, one row a lane.
//
// A forward pass keeps the left product at the start of each group of nodes. A backward pass
// carries the right product, and splits left * right into the group's own cofactors by halving.
// Both passes take one group down the whole panel at a time, so stores run along columns.
// Where the left products would crowd the cache, only one segment's are kept, and the backward pass
// computes each earlier segment's again from its start.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dense/partial_products.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/dense/factors-inl.hpp"
#include "kernels/dense/tally-inl.hpp"
#include "numbers/double_word.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// Terms is the products' length, or 0 if that is known only at run time. Nodes are counted by
/// their position in the factor order.
template <std::size_t Terms>
class Sweep {
 public:
  Sweep(const PanelNodes& nodes, const Panel& panel, Memory memory)
      : nodes_(nodes),
        panel_(panel),
        target_(nodes, panel, 0),
        vectors_(vector_count(panel)),
        grouped_(nodes.size() / group_size * group_size),
        segment_(is_segmented(nodes.size(), panel) ? tuning::sweep_segment : grouped_),
        slots_(segment_ / group_size + group_size),
        series_((1 + slots_ + (segment_ < grouped_ ? grouped_ / segment_ : 0)) * slot_size(),
                memory),
        normalisers_(nodes.size() / normalising_period * vectors_, memory),
        rows_(vectors_, memory) {}

  bool run() {
    const std::size_t n = nodes_.size();
    start_left();
    for (; start_ + segment_ < grouped_; start_ += segment_) {
      std::copy_n(lefts(start_), slot_size(), saved_start());
      ascend(start_ + segment_);
      std::copy_n(lefts(start_ + segment_), slot_size(), lefts(start_));
    }
    ascend(grouped_);
    for (std::size_t first = grouped_; first < n; ++first) forward<1>(first);

    if (!start_right()) return false;
    for (std::size_t end = n; end > grouped_; --end) backward<1>(end - 1);
    descend(grouped_);
    while (start_ > 0) {
      start_ -= segment_;
      std::copy_n(saved_start(), slot_size(), lefts(start_));
      ascend(start_ + segment_);
      descend(start_ + segment_);
    }
    finish();
    return true;
  }

 private:
  struct Rows {
    Vector z, exponent;
    Tally tally;
    TermSizes terms;
  };

  [[nodiscard]] std::size_t terms() const {
    return Terms > 0 ? Terms : carried_terms(panel_.lowest, panel_.checked);
  }

  [[nodiscard]] std::size_t slot_size() const { return vectors_ * terms(); }
  [[nodiscard]] Vector* rights() const { return series_.data(); }
  // The nodes after the last whole group form groups of one.
  [[nodiscard]] Vector* lefts(std::size_t node) const {
    const std::size_t whole = std::min(node, grouped_);
    return rights() + (1 + (whole - start_) / group_size + node - whole) * slot_size();
  }
  [[nodiscard]] Vector* saved_start() const {
    return rights() + (1 + slots_ + start_ / segment_) * slot_size();
  }
  [[nodiscard]] Vector* normalisers(std::size_t node) const {
    return normalisers_.data() + (node / normalising_period - 1) * vectors_;
  }

  template <std::size_t Count>
  [[nodiscard]] HWY_INLINE std::array<std::size_t, Count> ranks(std::size_t first) const {
    std::array<std::size_t, Count> group;
    std::copy_n(&nodes_.scaled.factor_order[first], Count, group.data());
    return group;
  }

  // A copy, which the compiler knows that no store changes.
  template <std::size_t Count>
  [[nodiscard]] HWY_INLINE std::array<double, Count> pick(const double* by_rank,
                                                          std::size_t first) const {
    std::array<double, Count> group;
    for (std::size_t g = 0; g < Count; ++g) {
      group[g] = by_rank[nodes_.scaled.factor_order[first + g]];
    }
    return group;
  }

  template <std::size_t Count>
  HWY_INLINE static std::array<Vector, Count> offsets(Vector z,
                                                      const std::array<double, Count>& x) {
    std::array<Vector, Count> d;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) d[g] = z - splat(x[g]);
    return d;
  }

  template <std::size_t Count>
  HWY_INLINE static void advance(const Vector* in, Vector* out, std::size_t length,
                                 const std::array<Vector, Count>& d) {
    if constexpr (Terms > 0) {
      multiply_fixed<Terms>(in, out, d);
    } else {
      multiply(in, out, length, d);
    }
  }

  void start_left() {
    std::fill_n(series_.data(), 2 * slot_size(), splat(0));
    for (std::size_t v = 0; v < vectors_; ++v) {
      const Vector z = hn::LoadU(tag, &panel_.points[top_row(panel_, v)]) *
                       splat(power_of_two(nodes_.scaled.node_exponent));
      rows_[v].z = z;
      rows_[v].exponent = splat(0);
      rows_[v].tally.start(nullptr, 0, splat(0));
      lefts(0)[v * terms()] = splat(1);
    }
  }

  void ascend(std::size_t end) {
    for (std::size_t node = start_; node < end;) {
      forward<group_size>(node);
      node += group_size;
      for (std::size_t v = 0; node % normalising_period == 0 && v < vectors_; ++v) {
        normalisers(node)[v] = normalise(lefts(node) + v * terms(), terms(), rows_[v].exponent);
      }
    }
  }

  void descend(std::size_t end) {
    for (; end > start_; end -= group_size) {
      if (end % normalising_period == 0) undo_normalise(end);
      backward<group_size>(end - group_size);
    }
  }

  template <std::size_t Count>
  HWY_NOINLINE void forward(std::size_t first) {
    const std::size_t length = terms();
    const std::array<double, Count> x = pick<Count>(nodes_.scaled.nodes.data(), first);
    const Vector* in = lefts(first);
    Vector* out = lefts(first + Count);
    for (const Rows& rows : std::span(rows_.data(), vectors_)) {
      advance(in, out, length, offsets(rows.z, x));
      in += length;
      out += length;
    }
  }

  // The right product carries every power of two that is missing from the left one beside it, so
  // that no entry needs scaling of its own.
  void undo_normalise(std::size_t node) {
    for (std::size_t v = 0; v < vectors_; ++v) {
      for (Vector& coefficient : std::span(rights() + v * terms(), terms())) {
        coefficient = coefficient * normalisers(node)[v];
      }
    }
  }

  // Starting from a power of t moves the order asked for to the top of the terms carried.
  bool start_right() {
    const std::size_t order = panel_.lowest;
    const SplitFactorial factorial(order);
    const long shared = factorial.exponent + nodes_.weight_exponent +
                        nodes_.scaled.node_exponent * static_cast<long>(order);
    for (std::size_t v = 0; v < vectors_; ++v) {
      Rows& rows = rows_[v];
      Vector scale;
      if (!try_power_of(rows.exponent + splat(static_cast<double>(shared)), scale)) return false;
      scale = scale * splat(factorial.value.high);
      rights()[(v + 1) * terms() - 1 - order] = scale;
      if (!panel_.checked) continue;
      const Vector* own = lefts(nodes_.size()) + v * terms() + order;
      rows.terms = {(order > 0 ? term_size(own) : hn::Abs(*own)) * scale,
                    term_size(own + 1) * scale};
    }
    return true;
  }

  template <std::size_t Count>
  HWY_NOINLINE void backward(std::size_t first) {
    constexpr std::size_t window = Terms > 0 ? std::min(Terms, Count) : Count;
    const std::size_t length = terms();
    const std::size_t vectors = vectors_;
    const std::size_t last_row = panel_.points.size() - lanes;
    const std::array<double, Count> x = pick<Count>(nodes_.scaled.nodes.data(), first);
    const std::array<double, Count> barycentric = pick<Count>(nodes_.weight.data(), first);
    const Columns<Count> columns(
        target_, ranks<Count>(first),
        nodes_.scaled.factor_order[first >= group_size ? first - group_size : first]);
    const Vector first_mark = rank_mark(nodes_.scaled.factor_order[first]);
    const Vector second_mark = rank_mark(nodes_.scaled.factor_order[first + Count / 2]);
    Rows* rows = rows_.data();
    const Vector* left = lefts(first);
    Vector* right = rights();
    for (std::size_t v = 0; v < vectors; ++v, left += length, right += length) {
      const std::array<Vector, window> top = highest_terms<window>(left, right, length);
      const std::array<Vector, Count> d = offsets(rows[v].z, x);
      std::array<Vector, Count> weights;
      split<Count>(top, d.data(), weights.data());
      advance(right, right, length, d);
#pragma GCC unroll 4
      for (std::size_t g = 0; g < Count; ++g) {
        // Adding zero turns -0 into 0.
        weights[g] = hn::MulAdd(weights[g], splat(barycentric[g]), splat(0));
      }
      columns.store(std::min(v * lanes, last_row), weights);
      rows[v].tally.take(weights, first_mark, second_mark);
    }
  }

  void finish() const {
    for (std::size_t v = 0; v < vectors_; ++v) {
      const Rows& rows = rows_[v];
      if (panel_.zero_row_sums && panel_.lowest > 0) {
        zero_row_sums(target_, panel_, v, rows.tally, nodes_.size());
      }
      flag_rows(panel_, 0, v,
                panel_.checked ? cancelled_rows(nodes_, rows.z, rows.terms, rows.tally.largest)
                               : too_small(rows.tally.largest));
    }
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
  Target target_;
  std::size_t vectors_;
  std::size_t grouped_;
  static_assert(tuning::sweep_segment % normalising_period == 0);
  std::size_t segment_;
  std::size_t slots_;
  std::size_t start_ = 0;  ///< the first node of the segment whose left products are at hand
  Workspace<Vector> series_;
  Workspace<Vector> normalisers_;
  Workspace<Rows> rows_;
};

bool sweep_panel(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  switch (carried_terms(panel.lowest, panel.checked)) {
    case 2:
      return Sweep<2>(nodes, panel, memory).run();
    case 3:
      return Sweep<3>(nodes, panel, memory).run();
    case 5:
      return Sweep<5>(nodes, panel, memory).run();
    case 9:
      return Sweep<9>(nodes, panel, memory).run();
    default:
      return Sweep<0>(nodes, panel, memory).run();
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(sweep_panel);

bool fill_partial_products(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  return HWY_DYNAMIC_DISPATCH(sweep_panel)(nodes, panel, memory);
}

}  // namespace fdw::detail
#endif
