// The method of methods/hybrid.hpp for a panel of rows, one row a lane.
//
// Each vector of rows first multiplies its far factors and fills its near columns. The far columns
// are then filled a group at a time from top to bottom, so that the stores run along them.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dense/hybrid.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <fdweights/methods/hybrid.hpp>
#include <span>

#include "kernels/dense/factors-inl.hpp"
#include "kernels/dense/far_nodes-inl.hpp"
#include "kernels/dense/pairs-inl.hpp"
#include "kernels/dense/tally-inl.hpp"
#include "numbers/double_word.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// Order is the one order that is wanted, or 0 if the orders are known only at run time.
template <std::size_t Order>
class HybridPanel {
 public:
  HybridPanel(const PanelNodes& nodes, const Panel& panel, Memory memory)
      : nodes_(nodes),
        panel_(panel),
        windows_(nodes, panel),
        x_(nodes.scaled.nodes.data()),
        vectors_(vector_count(panel)),
        top_window_(windows_.top()),
        far_(x_, top_window_, windows_[0].first, memory),
        series_(vectors_ * (1 + terms()) + 1, memory),
        tallies_(vectors_ * orders(), memory),
        sizes_(vectors_ * orders(), memory),
        weights_(nodes.size() * orders(), memory) {
    // The series have the scale of the highest order.
    double power = 1;
    for (std::size_t k = orders(); k-- > 0;) {
      factors_[k] = power;
      for (std::size_t i = 2; i <= lowest() + k; ++i) factors_[k] *= static_cast<double>(i);
      const double factor = factors_[k];
      for (std::size_t j = 0; j < nodes.size(); ++j) weights(k)[j] = nodes.weight[j] * factor;
      if (k > 0) power *= power_of_two(-nodes.scaled.node_exponent);
    }
  }

  HWY_NOINLINE bool run() {
    for (std::size_t v = 0; v < vectors_; ++v) {
      if (!multiply_far(v)) return false;
    }
    for (std::size_t v = 0; v < vectors_; ++v) fill_near(v);
    *state(vectors_) = *state(0);
    if (top_window_ > 0) windows_.walk(*this);
    finish();
    return true;
  }

  template <std::size_t Count, bool Smooth>
  HWY_NOINLINE void fill_far(FarGroup group) {
    const std::size_t first = group.first;
    const Group<Count> nodes(x_, weights(0), first);
    const Columns<Count> columns(Target(nodes_, panel_, 0), first);
    std::array<Columns<Count>, most_orders - 1> higher;
    for (std::size_t k = 1; k < orders(); ++k) higher[k - 1] = {Target(nodes_, panel_, k), first};
    const std::size_t stride = 1 + terms();
    const std::size_t first_order = lowest();
    const std::size_t last_row = panel_.points.size() - lanes;
    const bool on_nodes = on_nodes_ && first_order > 0;

    for (const auto& [from, to] : group.ranges(vectors_)) {
      const Vector* const stop = state(to);
      // Each division is begun a step early, so that nothing waits for it.
      Inverses inverses = inverses_of(nodes.distances(*state(from)));
      Tally* tally = tallies(0) + from;
      std::size_t top = from * lanes;
      for (const Vector* f = state(from); f != stop; f += stride, ++tally, top += lanes) {
        const std::size_t row = std::min(top, last_row);
        const auto r = reciprocals(inverses, nodes.distances(f[0]));
        inverses = inverses_of(nodes.distances(f[stride]));
        std::array<Vector, Count> bracket;
#pragma GCC unroll 4
        for (Vector& value : bracket) value = f[on_nodes ? 2 : 1];
        if (!on_nodes && first_order > 0) raise_order(bracket, r, f[2]);
#pragma GCC unroll 8
        for (std::size_t m = 2; m <= first_order; ++m) raise_order(bracket, r, f[1 + m]);
        const std::array<Vector, Count> lowest_entries = entries(bracket, r, nodes.weights.data());
        columns.store(row, lowest_entries);
        if constexpr (Smooth) {
          tally->take_sum(sum_of(lowest_entries), marked_size(lowest_entries[0], nodes.marks[0]));
        } else {
          tally->take(lowest_entries, nodes.marks[0], nodes.marks[1]);
        }

        for (std::size_t k = 1; k < orders(); ++k) {
          raise_order(bracket, r, f[1 + first_order + k]);
          const std::array<Vector, Count> values = entries(bracket, r, weights(k) + first);
          higher[k - 1].store(row, values);
          if constexpr (Smooth) {
            tally[k * vectors_].take_sum(sum_of(values), marked_size(values[0], nodes.marks[0]));
          } else {
            tally[k * vectors_].take(values, nodes.marks[0], nodes.marks[1]);
          }
        }
      }
    }
  }

  HWY_INLINE void bank_sums() const {
    for (Tally& tally : std::span(tallies(0), vectors_ * orders())) tally.bank();
  }

 private:
  static constexpr std::size_t most_terms = (Order > 0 ? Order : tuning::highest_hybrid_order) + 1;
  static constexpr std::size_t most_orders = Order > 0 ? 1 : most_terms;
  template <std::size_t Spare = 0>
  using Series = std::array<Vector, most_terms + Spare>;

  [[nodiscard]] std::size_t lowest() const { return Order > 0 ? Order : panel_.lowest; }
  [[nodiscard]] std::size_t orders() const { return Order > 0 ? 1 : panel_.results.size(); }
  [[nodiscard]] std::size_t terms() const { return lowest() + orders(); }

  /// The vector's points and its series: first G, and later F.
  [[nodiscard]] Vector* state(std::size_t v) const { return series_.data() + v * (1 + terms()); }
  [[nodiscard]] Tally* tallies(std::size_t k) const { return tallies_.data() + k * vectors_; }
  [[nodiscard]] double* weights(std::size_t k) const { return weights_.data() + k * nodes_.size(); }

  /// G, in the scale of the entries.
  HWY_INLINE bool multiply_far(std::size_t v) {
    const std::size_t length = terms();
    const long node_exponent = nodes_.scaled.node_exponent;
    const long shared = nodes_.weight_exponent + node_exponent * static_cast<long>(length - 1);
    const Vector z =
        hn::LoadU(tag, &panel_.points[top_row(panel_, v)]) * splat(power_of_two(node_exponent));
    Vector exponent = splat(static_cast<double>(shared));
    Series<> g;
#pragma GCC unroll 9
    for (std::size_t k = 0; k < length; ++k) g[k] = splat(k == 0 ? 1 : 0);

    const double* x = far_.outside(windows_[v].first);
    for (const double* const last = x + top_window_; x != last;) {
      const double* const end = x + std::min<std::ptrdiff_t>(normalising_period, last - x);
      for (; x != end; x += 4) multiply_by_four(g.data(), length, z, x);
      normalise(g.data(), length, exponent);
    }

    Vector scale;
    if (!try_power_of(exponent, scale)) return false;
    Vector* out = state(v);
    *out++ = z;
#pragma GCC unroll 9
    for (std::size_t k = 0; k < length; ++k) out[k] = g[k] * scale;
    for (std::size_t j = std::max(top_window_ + window_width, windows_[v].end); j < nodes_.size();
         ++j) {
      multiply<1>(out, out, length, {z - splat(x_[j])});
    }
    return true;
  }

  /// Partial products among the near nodes, starting from G, which then becomes F.
  HWY_NOINLINE void fill_near(std::size_t v) {
    const std::size_t length = terms();
    const std::size_t first = windows_[v].first;
    const std::size_t count = windows_[v].end - first;
    const std::size_t pairs = count / 2;
    const std::size_t* order = factor_orders<most_near_nodes>[count].data();
    const std::size_t row = top_row(panel_, v);
    const double* x = x_ + first;
    const Vector z = *state(v);
    Vector* const series = state(v) + 1;

    std::array<Series<>, most_near_nodes / 2 + 1> lefts;
    Series<> left;
#pragma GCC unroll 9
    for (std::size_t k = 0; k < length; ++k) lefts[0][k] = left[k] = series[k];
    for (std::size_t p = 0; p < pairs; ++p) {
      const Pair pair(z, x + order[2 * p]);
      if constexpr (Order > 0) {
        pair.multiply(left.data(), left.data(), length);
#pragma GCC unroll 9
        for (std::size_t k = 0; k < length; ++k) lefts[p + 1][k] = left[k];
      } else {
        pair.multiply(lefts[p].data(), lefts[p + 1].data(), length);
      }
    }

    // The right product ends as that of all the near factors. The check needs two more terms of it.
    Series<2> right;
#pragma GCC unroll 11
    for (std::size_t k = 0; k < length + 2; ++k) right[k] = splat(k == 0 ? 1 : 0);
    const Target target(nodes_, panel_, 0);
    const double* const first_weights = weights(0);
    const std::size_t n = nodes_.size();
    std::array<std::array<Vector, most_near_nodes>, most_orders> near;
    std::array<Vector, most_orders> largest;
    for (std::size_t k = 0; k < orders(); ++k) largest[k] = splat(0);
    const auto store = [&](std::size_t k, std::size_t rank, Vector cofactor) HWY_ATTR {
      // Adding zero turns -0 into 0.
      const Vector entry = hn::MulAdd(cofactor, splat(first_weights[k * n + rank]), splat(0));
      (k == 0 ? target : Target(nodes_, panel_, k)).store(row, rank, entry);
      return near[k][rank - first] = entry;
    };

    Vector* const whole = lefts[pairs].data();
    if (count % 2 == 1) {
      const std::size_t rank = first + count - 1;
      for (std::size_t k = 0; k < orders(); ++k) {
        largest[k] = marked_size(store(k, rank, whole[lowest() + k]), rank_mark(rank));
      }
      right[0] = z - splat(x[count - 1]);
      right[1] = splat(1);
      multiply<1>(whole, whole, length, {right[0]});
    }
    for (std::size_t p = pairs; p-- > 0;) {
      const std::size_t rank = first + order[2 * p];
      const Pair pair(z, x + order[2 * p]);
      Vector below =
          lowest() > 0 ? convolved(lefts[p].data(), right.data(), lowest() - 1) : splat(0);
      for (std::size_t k = 0; k < orders(); ++k) {
        const Vector own = convolved(lefts[p].data(), right.data(), lowest() + k);
        const Vector entry = store(k, rank, hn::MulAdd(own, pair.b, below));
        const Vector next = store(k, rank + 1, hn::MulAdd(own, pair.a, below));
        largest[k] = hn::Max(largest[k], marked_size(entry, next, rank_mark(rank)));
        below = own;
      }
      pair.multiply(right.data(), right.data(), length + 2);
    }

    Series<1> near_sizes;
    near_sizes[0] = hn::Abs(right[0]);
#pragma GCC unroll 9
    for (std::size_t k = 1; k <= length; ++k) near_sizes[k] = term_size(&right[k]);
    measure_terms(v, near_sizes);
#pragma GCC unroll 9
    for (std::size_t k = 0; k < length; ++k) series[k] = whole[k];
    for (std::size_t k = 0; k < orders(); ++k)
      tallies(k)[v].start(near[k].data(), count, largest[k]);
    on_nodes_ = on_nodes_ && hn::AllTrue(tag, whole[0] == splat(0));
  }

  /// The terms of F are those of the near product times those of G / (1 - r t), in absolute values.
  /// With r from the nearest far node, that covers both G's own sums and the deflation.
  HWY_INLINE void measure_terms(std::size_t v, const Series<1>& near_sizes) {
    const Vector z = *state(v);
    Vector r = splat(0);
    if (windows_[v].first > 0) r = splat(1) / (z - splat(x_[windows_[v].first - 1]));
    if (windows_[v].end < nodes_.size())
      r = hn::Max(r, splat(1) / (splat(x_[windows_[v].end]) - z));
    const std::size_t length = terms();
    Series<1> far_sizes;
    Vector carried = splat(0);
#pragma GCC unroll 9
    for (std::size_t m = 0; m < length; ++m) {
      far_sizes[m] = carried + hn::Abs(state(v)[1 + m]);
      far_sizes[m + 1] = carried = far_sizes[m] * r;
      if (m < lowest()) continue;
      const Vector factor = splat(factors_[m - lowest()]);
      sizes_.data()[(m - lowest()) * vectors_ + v] = {
          convolved(far_sizes.data(), near_sizes.data(), m) * factor,
          convolved(far_sizes.data(), near_sizes.data(), m + 1) * factor};
    }
  }

  HWY_NOINLINE void finish() const {
    for (std::size_t k = 0; k < orders(); ++k) {
      const Target target(nodes_, panel_, k);
      for (std::size_t v = 0; v < vectors_; ++v) {
        const Tally& tally = tallies(k)[v];
        if (panel_.zero_row_sums && lowest() + k > 0) {
          zero_row_sums(target, panel_, v, tally, nodes_.size());
        }
        const TermSizes& sizes = sizes_.data()[k * vectors_ + v];
        flag_rows(panel_, k, v, cancelled_rows(nodes_, *state(v), sizes, tally.largest));
      }
    }
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
  Windows windows_;
  const double* x_;
  std::size_t vectors_;
  std::size_t top_window_;  ///< where the highest window begins, and the number of its far nodes
  bool on_nodes_ = true;    ///< whether every F_0 is zero, which saves a step
  FarNodes far_;
  Workspace<Vector> series_;  ///< with spare points, for the division that is begun last
  Workspace<Tally> tallies_;
  Workspace<TermSizes> sizes_;
  Workspace<double> weights_;               ///< the barycentric weights times each factor
  std::array<double, most_terms> factors_;  ///< each order's factorial, and its change of scale
};

/// Each order up to Order has code of its own, which keeps its series in registers.
template <std::size_t Order>
bool run_panel(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  if constexpr (Order > 0) {
    if (panel.results.size() > 1 || panel.lowest != Order) {
      return run_panel<Order - 1>(nodes, panel, memory);
    }
  }
  return HybridPanel<Order>(nodes, panel, memory).run();
}

bool hybrid_panel(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  return run_panel<8>(nodes, panel, memory);
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(hybrid_panel);

bool fill_hybrid(const PanelNodes& nodes, const Panel& panel, Memory memory) {
  return HWY_DYNAMIC_DISPATCH(hybrid_panel)(nodes, panel, memory);
}

}  // namespace fdw::detail
#endif
