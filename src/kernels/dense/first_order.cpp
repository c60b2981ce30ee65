// The first derivative at the nodes themselves, where the hybrid method's series has one term:
//
//   D_ij = (p_i / p_j) r_j,   D_ii = sum r_j,   r_j = 1 / (x_i - x_j).
//
// No row can cancel. Only the diagonal is a sum, and a neighbour always has an entry of at least
// 0.4 times its largest term (docs/methods.md).
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dense/first_order.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/dense/far_nodes-inl.hpp"
#include "kernels/dense/tally-inl.hpp"
#include "kernels/dense/windows-inl.hpp"
#include "numbers/double_word.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

class FirstOrderPanel {
 public:
  HWY_INLINE FirstOrderPanel(const PanelNodes& nodes, const Panel& panel, Memory memory)
      : nodes_(nodes),
        panel_(panel),
        target_(nodes, panel, 0),
        x_(nodes.scaled.nodes.data()),
        vectors_(vector_count(panel)),
        windows_(nodes, panel),
        rows_(vectors_, memory) {}

  HWY_INLINE void run() {
    for (std::size_t v = 0; v < vectors_; ++v) fill_near(v);
    if (windows_.top() > 0) windows_.walk(*this);
    for (std::size_t v = 0; v < vectors_; ++v) finish(v);
  }

  template <std::size_t Count, bool Smooth>
  HWY_NOINLINE void fill_far(FarGroup group) {
    const Group<Count> nodes(x_, nodes_.weight.data(), group.first);
    const Columns<Count> columns(target_, group.first);
    const std::size_t last_row = panel_.points.size() - lanes;
    for (const auto& [from, to] : group.ranges(vectors_)) {
      Rows* const stop = &rows_[to];
      std::size_t top = from * lanes;
      for (Rows* rows = &rows_[from]; rows != stop; ++rows, top += lanes) {
        const auto entries = rows->entries(nodes.distances(rows->z), nodes.weights.data());
        columns.store(std::min(top, last_row), entries);
        if constexpr (Smooth) {
          rows->tally.take_sum(sum_of(entries), marked_size(entries[0], nodes.marks[0]));
        } else {
          rows->tally.take(entries, nodes.marks[0], nodes.marks[1]);
        }
      }
    }
  }

  HWY_INLINE void bank_sums() {
    for (std::size_t v = 0; v < vectors_; ++v) rows_[v].tally.bank();
  }

 private:
  /// One vector of them.
  struct Rows {
    Vector z, product;
    Vector diagonal;  ///< times the product
    Tally tally;

    /// From the distances to a group's nodes, two to a division. Also adds to the diagonal.
    template <std::size_t Count>
    HWY_INLINE std::array<Vector, Count> entries(const std::array<Vector, Count>& d,
                                                 const double* weights) {
      if constexpr (Count == 1) {
        const Vector quotient = product / d[0];
        diagonal = diagonal + quotient;
        return {quotient * splat(weights[0])};
      } else {
        std::array<Vector, Count> values;
#pragma GCC unroll 2
        for (std::size_t g = 0; g < Count; g += 2) {
          const Vector quotient = product / (d[g] * d[g + 1]);
          diagonal = hn::MulAdd(d[g] + d[g + 1], quotient, diagonal);
          values[g] = quotient * (d[g + 1] * splat(weights[g]));
          values[g + 1] = quotient * (d[g] * splat(weights[g + 1]));
        }
        return values;
      }
    }
  };

  // Each step has a loop of its own, since the processor cannot look far enough ahead in one.
  HWY_NOINLINE void fill_near(std::size_t v) {
    const NearWindow window = windows_[v];
    const std::size_t row = top_row(panel_, v);
    const std::size_t count = window.end - window.first;
    const Vector scale = splat(power_of_two(nodes_.scaled.node_exponent));
    const double* const weights = nodes_.weight.data();
    Rows& rows = rows_[v];
    const Vector z = rows.z = hn::LoadU(tag, &panel_.points[row]) * scale;
    const Vector product = rows.product =
        scale / from_lanes([&](std::size_t lane) { return weights[panel_.ranks[row + lane]]; });

    // First the reciprocals, with 0 where a lane meets its own node, and then the entries.
    std::array<Vector, most_near_nodes> near;
    const double* const x = x_ + window.first;
    Vector diagonal = splat(0);
    std::size_t k = 0;
    for (; k + 1 < count; k += 2) {
      const Pair pair(z, x + k);
      const Mask own = pair.product == splat(0);
      const Vector inverse = splat(1) / hn::IfThenElse(own, pair.sum * pair.sum, pair.product);
      near[k] = hn::IfThenElse(own, pair.a, pair.b) * inverse;
      near[k + 1] = hn::IfThenElse(own, pair.b, pair.a) * inverse;
      diagonal = hn::MulAdd(pair.sum, inverse, diagonal);
    }
    if (k < count) {
      near[k] = hn::IfThenZeroElse(z == splat(x[k]), splat(1) / (z - splat(x[k])));
      diagonal = diagonal + near[k];
    }

    const Target target = target_;
    Vector largest = splat(0);
    Vector mark = rank_mark(window.first);
#pragma GCC unroll 2
    for (k = 0; k < count; ++k, mark = next_mark(mark)) {
      const Vector entry = near[k] = near[k] * (product * splat(weights[window.first + k]));
      target.store(row, window.first + k, entry);
      largest = hn::Max(largest, marked_size(entry, mark));
    }
    rows.diagonal = diagonal * product;
    rows.tally.start(near.data(), count, largest);
  }

  HWY_INLINE void finish(std::size_t v) {
    const std::size_t row = top_row(panel_, v);
    Rows& rows = rows_[v];
    const Vector diagonal = hn::MulAdd(rows.diagonal / rows.product,
                                       splat(power_of_two(nodes_.scaled.node_exponent)), splat(0));
    const auto values = lanes_of(diagonal);
    for (std::size_t lane = v * lanes - row; lane < lanes; ++lane) {
      target_.set(row + lane, panel_.ranks[row + lane], values[lane]);
    }
    rows.tally.take<1>({diagonal}, rank_marks(panel_.ranks + row), splat(0));
    if (panel_.zero_row_sums) zero_row_sums(target_, panel_, v, rows.tally, nodes_.size());
    flag_rows(panel_, 0, v, too_small(rows.tally.largest));
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
  Target target_;
  const double* x_;
  std::size_t vectors_;
  Windows windows_;
  Workspace<Rows> rows_;
};

void first_order_panel(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  FirstOrderPanel(nodes, panel, memory).run();
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(first_order_panel);

bool fill_first_order(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  HWY_DYNAMIC_DISPATCH(first_order_panel)(nodes, panel, memory);
  return true;
}

}  // namespace fdw::detail
#endif
