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
#include <functional>

#include "kernels/dense/factors-inl.hpp"
#include "kernels/dense/pairs-inl.hpp"
#include "kernels/dense/tally-inl.hpp"
#include "numbers/double_word.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

static_assert(tuning::near_block % lanes == 0 && tuning::near_margin % group_size == 0);

constexpr std::size_t most_near_nodes = NearWindow::width + group_size - 1;

/// Order is the one order that is wanted, or 0 if the orders are known only at run time.
template <std::size_t Order>
class HybridPanel {
 public:
  HybridPanel(const PanelNodes& nodes, const Panel& panel, const std::size_t* windows,
              Memory memory)
      : nodes_(nodes),
        panel_(panel),
        windows_(windows),
        x_(nodes.scaled.nodes.data()),
        vectors_(vector_count(panel)),
        top_window_(NearWindow(nodes.size(), nodes.size()).first),
        far_order_(top_window_, memory),
        series_(vectors_ * (1 + terms()), memory),
        tallies_(vectors_ * orders(), memory),
        sizes_(vectors_ * orders(), memory) {
    if (top_window_ > 0) bit_reversed_pairs({far_order_.data(), top_window_});
    // The series have the scale of the highest order.
    double power = 1;
    for (std::size_t k = orders(); k-- > 0;) {
      factors_[k] = power;
      for (std::size_t i = 2; i <= lowest() + k; ++i) factors_[k] *= static_cast<double>(i);
      if (k > 0) power *= power_of_two(-nodes.scaled.node_exponent);
    }
  }

  bool run() {
    for (std::size_t v = 0; v < vectors_;) {
      const bool together = side_by_side && v + 1 < vectors_ && window(v) == window(v + 1);
      if (!(together ? multiply_far<2>(v) : multiply_far<1>(v))) return false;
      v += together ? 2 : 1;
    }
    for (std::size_t v = 0; v < vectors_; ++v) fill_near(v);
    if (top_window_ > 0) fill_far();
    finish();
    return true;
  }

 private:
  static constexpr std::size_t most_terms = (Order > 0 ? Order : tuning::highest_hybrid_order) + 1;
  /// A short series leaves the processor waiting, unless another runs beside it.
  static constexpr bool side_by_side = Order > 0 && Order <= 4;
  template <std::size_t Spare = 0>
  using Series = std::array<Vector, most_terms + Spare>;

  [[nodiscard]] std::size_t lowest() const { return Order > 0 ? Order : panel_.lowest; }
  [[nodiscard]] std::size_t orders() const { return Order > 0 ? 1 : panel_.results.size(); }
  [[nodiscard]] std::size_t terms() const { return lowest() + orders(); }

  [[nodiscard]] std::size_t window(std::size_t v) const { return windows_[top_row(panel_, v)]; }
  [[nodiscard]] std::size_t window_end(std::size_t v) const {
    return window(v) == top_window_ ? nodes_.size() : window(v) + NearWindow::width;
  }
  /// The vector's points, and then its series: first G, and later F.
  [[nodiscard]] Vector* state(std::size_t v) const { return series_.data() + v * (1 + terms()); }
  [[nodiscard]] Tally* tallies(std::size_t k) const { return tallies_.data() + k * vectors_; }

  /// G, in the scale of the entries, for Count vectors that share their window.
  template <std::size_t Count>
  HWY_NOINLINE bool multiply_far(std::size_t v) {
    const std::size_t length = terms();
    const std::size_t first = window(v);
    const long node_exponent = nodes_.scaled.node_exponent;
    const long shared = nodes_.weight_exponent + node_exponent * static_cast<long>(length - 1);
    std::array<Vector, Count> z;
    std::array<Vector, Count> exponent;
    std::array<Series<>, Count> g;
#pragma GCC unroll 2
    for (std::size_t c = 0; c < Count; ++c) {
      z[c] = hn::LoadU(tag, &panel_.points[top_row(panel_, v + c)]) *
             splat(power_of_two(node_exponent));
      exponent[c] = splat(static_cast<double>(shared));
#pragma GCC unroll 9
      for (std::size_t k = 0; k < length; ++k) g[c][k] = splat(k == 0 ? 1 : 0);
    }

    // The far nodes are numbered as if the window were not there.
    const std::size_t* order = far_order_.data();
    for (std::size_t start = 0; start < top_window_; start += normalising_period) {
      const std::size_t end = std::min(start + normalising_period, top_window_);
      for (std::size_t i = start; i < end; i += 2) {
        const double* x = x_ + order[i] + (order[i] < first ? 0 : NearWindow::width);
#pragma GCC unroll 2
        for (std::size_t c = 0; c < Count; ++c)
          Pair(z[c], x).multiply(g[c].data(), g[c].data(), length);
      }
#pragma GCC unroll 2
      for (std::size_t c = 0; c < Count; ++c) normalise(g[c].data(), length, exponent[c]);
    }

#pragma GCC unroll 2
    for (std::size_t c = 0; c < Count; ++c) {
      Vector scale;
      if (!try_power_of(exponent[c], scale)) return false;
      Vector* out = state(v + c);
      *out++ = z[c];
#pragma GCC unroll 9
      for (std::size_t k = 0; k < length; ++k) out[k] = g[c][k] * scale;
      for (std::size_t j = top_window_ + NearWindow::width;
           first < top_window_ && j < nodes_.size(); ++j) {
        multiply<1>(out, out, length, {z[c] - splat(x_[j])});
      }
    }
    return true;
  }

  /// Partial products among the near nodes, starting from G, which then becomes F.
  HWY_NOINLINE void fill_near(std::size_t v) {
    const std::size_t length = terms();
    const std::size_t first = window(v);
    const std::size_t count = window_end(v) - first;
    const std::size_t pairs = count / 2;
    const std::size_t* order = factor_orders<most_near_nodes>[count].data();
    const std::size_t row = top_row(panel_, v);
    const double* x = x_ + first;
    const double* weight = nodes_.weight.data() + first;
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
    Tally tally = Tally::empty();
    for (std::size_t k = 1; k < orders(); ++k) tallies(k)[v] = tally;
    const auto store = [&](std::size_t k, std::size_t j, auto weights) HWY_ATTR {
#pragma GCC unroll 2
      for (std::size_t g = 0; g < weights.size(); ++g) {
        // Adding zero turns -0 into 0.
        weights[g] = hn::MulAdd(weights[g], splat(weight[j + g]) * splat(factors_[k]), splat(0));
        (k == 0 ? target : Target(nodes_, panel_, k)).store(row, first + j + g, weights[g]);
      }
      (k == 0 ? tally : tallies(k)[v]).take(weights, position_of(first + j));
    };

    Vector* const whole = lefts[pairs].data();
    if (count % 2 == 1) {
      for (std::size_t k = 0; k < orders(); ++k)
        store(k, count - 1, std::array{whole[lowest() + k]});
      right[0] = z - splat(x[count - 1]);
      right[1] = splat(1);
      multiply<1>(whole, whole, length, {right[0]});
    }
    for (std::size_t p = pairs; p-- > 0;) {
      const std::size_t j = order[2 * p];
      const Pair pair(z, x + j);
      Vector below =
          lowest() > 0 ? convolved(lefts[p].data(), right.data(), lowest() - 1) : splat(0);
      for (std::size_t k = 0; k < orders(); ++k) {
        const Vector own = convolved(lefts[p].data(), right.data(), lowest() + k);
        store(k, j, std::array{hn::MulAdd(own, pair.b, below), hn::MulAdd(own, pair.a, below)});
        below = own;
      }
      pair.multiply(right.data(), right.data(), length + 2);
    }
    tallies(0)[v] = tally;

    Series<1> near_sizes;
    near_sizes[0] = hn::Abs(right[0]);
#pragma GCC unroll 9
    for (std::size_t k = 1; k <= length; ++k) near_sizes[k] = term_size(&right[k]);
    measure_terms(v, near_sizes);
#pragma GCC unroll 9
    for (std::size_t k = 0; k < length; ++k) series[k] = whole[k];
  }

  /// The terms of F are those of the near product times those of G / (1 - r t), in absolute values.
  /// With r from the nearest far node, that covers both G's own sums and the deflation.
  HWY_INLINE void measure_terms(std::size_t v, const Series<1>& near_sizes) {
    const Vector z = *state(v);
    Vector r = splat(0);
    if (window(v) > 0) r = splat(1) / (z - splat(x_[window(v) - 1]));
    if (window_end(v) < nodes_.size()) r = hn::Max(r, splat(1) / (splat(x_[window_end(v)]) - z));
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

  void fill_far() {
    const std::size_t n = nodes_.size();
    // The vectors from `begin` up to `end` have the group among their near nodes.
    std::size_t begin = 0;
    std::size_t end = 0;
    for (std::size_t first = 0; first < n; first += group_size) {
      while (begin < vectors_ && window_end(begin) <= first) ++begin;
      while (end < vectors_ && window(end) <= first) ++end;
      if (first + group_size <= n) {
        deflate<group_size>(first, begin, end);
      } else {
        for (std::size_t j = first; j < n; ++j) deflate<1>(j, begin, end);
      }
    }
  }

  /// 1 / d for each node. Two neighbours share one division.
  template <std::size_t Count>
  HWY_INLINE static std::array<Vector, Count> reciprocals(Vector z, const double* x) {
    std::array<Vector, Count> r;
    if constexpr (Count == 1) r[0] = splat(1) / (z - splat(x[0]));
#pragma GCC unroll 2
    for (std::size_t g = 0; g + 1 < Count; g += 2) {
      const Pair pair(z, x + g);
      const Vector inverse = splat(1) / pair.product;
      r[g] = pair.b * inverse;
      r[g + 1] = pair.a * inverse;
    }
    return r;
  }

  /// Fills Count columns, but for the vectors from `begin` up to `end`.
  template <std::size_t Count>
  HWY_NOINLINE void deflate(std::size_t first, std::size_t begin, std::size_t end) {
    std::array<std::size_t, Count> ranks;
    std::array<std::size_t, Count> next;
    std::array<double, Count> x;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      ranks[g] = first + g;
      next[g] = std::min(first + Count + g, nodes_.size() - 1);
      x[g] = x_[first + g];
    }
    const Vector position = position_of(first);
    const std::size_t length = terms();
    const std::size_t first_order = lowest();
    const std::size_t vectors = vectors_;
    const std::size_t last_row = panel_.points.size() - lanes;
    const Vector* const states = state(0);
    Tally* const first_tallies = tallies(0);
    const Columns<Count> columns(Target(nodes_, panel_, 0), ranks, next);
    std::array<std::array<double, Count>, (Order > 0 ? 1 : most_terms)> weight;
    for (std::size_t k = 0; k < orders(); ++k) {
      for (std::size_t g = 0; g < Count; ++g) weight[k][g] = nodes_.weight[first + g] * factors_[k];
    }

    for (std::size_t v = begin == 0 ? end : 0; v < vectors; v = v + 1 == begin ? end : v + 1) {
      const Vector* f = states + v * (1 + length);
      const std::size_t row = std::min(v * lanes, last_row);
      const std::array<Vector, Count> r = reciprocals<Count>(*f++, x.data());
      std::array<Vector, Count> bracket;
#pragma GCC unroll 4
      for (Vector& value : bracket) value = f[0];
      const auto raise_order = [&](std::size_t m) HWY_ATTR {
#pragma GCC unroll 4
        for (std::size_t g = 0; g < Count; ++g) bracket[g] = hn::NegMulAdd(r[g], bracket[g], f[m]);
      };
      const auto entries = [&](std::size_t k) HWY_ATTR {
        std::array<Vector, Count> values;
#pragma GCC unroll 4
        for (std::size_t g = 0; g < Count; ++g) {
          values[g] = hn::MulAdd(bracket[g], r[g] * splat(weight[k][g]), splat(0));
        }
        return values;
      };
#pragma GCC unroll 8
      for (std::size_t m = 1; m <= first_order; ++m) raise_order(m);
      const std::array<Vector, Count> lowest_entries = entries(0);
      columns.store(row, lowest_entries);
      first_tallies[v].take(lowest_entries, position);

      for (std::size_t k = 1; k < orders(); ++k) {
        raise_order(lowest() + k);
        const std::array<Vector, Count> values = entries(k);
        Columns<Count>(Target(nodes_, panel_, k), ranks, next).store(row, values);
        tallies(k)[v].take(values, position);
      }
    }
  }

  void finish() const {
    for (std::size_t k = 0; k < orders(); ++k) {
      const Target target(nodes_, panel_, k);
      for (std::size_t v = 0; v < vectors_; ++v) {
        const Tally& tally = tallies(k)[v];
        if (panel_.zero_row_sums && lowest() + k > 0) {
          zero_row_sums(target, panel_, v, tally, nodes_.size(), std::identity());
        }
        const TermSizes& sizes = sizes_.data()[k * vectors_ + v];
        flag_rows(panel_, k, v, cancelled_rows(nodes_, *state(v), sizes, tally.largest));
      }
    }
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
  const std::size_t* windows_;
  const double* x_;
  std::size_t vectors_;
  std::size_t top_window_;  ///< where the highest window begins, and the number of its far nodes
  Workspace<std::size_t> far_order_;
  Workspace<Vector> series_;
  Workspace<Tally> tallies_;
  Workspace<TermSizes> sizes_;
  std::array<double, most_terms> factors_;  ///< each order's factorial, and its change of scale
};

bool hybrid_panel(const PanelNodes& nodes, const Panel& panel, const std::size_t* windows,
                  Memory memory) {
  switch (panel.results.size() == 1 ? panel.lowest : 0) {
    case 1:
      return HybridPanel<1>(nodes, panel, windows, memory).run();
    case 2:
      return HybridPanel<2>(nodes, panel, windows, memory).run();
    case 3:
      return HybridPanel<3>(nodes, panel, windows, memory).run();
    case 4:
      return HybridPanel<4>(nodes, panel, windows, memory).run();
    case 8:
      return HybridPanel<8>(nodes, panel, windows, memory).run();
    default:
      return HybridPanel<0>(nodes, panel, windows, memory).run();
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(hybrid_panel);

bool fill_hybrid(const PanelNodes& nodes, const Panel& panel, const std::size_t* windows,
                 Memory memory) {
  return HWY_DYNAMIC_DISPATCH(hybrid_panel)(nodes, panel, windows, memory);
}

}  // namespace fdw::detail
#endif
