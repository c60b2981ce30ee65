// What is tracked along a vector of rows as they are stored, and what is done with it afterwards:
// each row's sum is taken out of its largest weight, and the row is checked for cancellation.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_TALLY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_TALLY_INL
#undef FDWEIGHTS_TALLY_INL
#else
#define FDWEIGHTS_TALLY_INL
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

#include "kernels/cancellation-inl.hpp"
#include "kernels/dense/columns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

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

struct Tally {
  RunningSum sum;
  Vector largest;
  Vector group;  ///< the position of the first node in the largest weight's group

  HWY_INLINE static Tally empty() { return {{splat(0), splat(0), splat(0)}, splat(0), splat(0)}; }

  template <std::size_t Count>
  HWY_INLINE void take(const std::array<Vector, Count>& weights, Vector position) {
    const Vector size = largest_of<Count>(weights.data());
    group = hn::IfThenElse(size > largest, position, group);
    largest = hn::Max(largest, size);
    sum.admit(size);
#pragma GCC unroll 4
    for (const Vector& weight : weights) sum.error = sum.error + sum.add(weight);
  }
};

HWY_INLINE Vector position_of(std::size_t position) {
  return splat(static_cast<double>(static_cast<long>(position)));
}

/// Takes each row's sum out of its largest entry. What is below that entry's last bit goes to a
/// smaller one nearby, unless that would cost it many digits.
template <std::invocable<std::size_t> RankAt>
HWY_INLINE void zero_row_sums(const Target& target, const Panel& panel, std::size_t vector,
                              const Tally& tally, std::size_t n, RankAt rank_at) {
  const auto sums = lanes_of(tally.sum.value());
  const auto largest = lanes_of(tally.largest);
  const auto groups = lanes_of(tally.group);
  const std::size_t step = std::min<std::size_t>(4, n / 2);
  const std::size_t top = top_row(panel, vector);
  for (std::size_t lane = vector * lanes - top; lane < lanes; ++lane) {
    const std::size_t row = top + lane;
    const auto first = static_cast<std::size_t>(static_cast<long>(groups[lane]));
    std::size_t rank = rank_at(first);
#pragma GCC unroll 4
    for (std::size_t g = 1; g < group_size; ++g) {
      const std::size_t other = rank_at(std::min(first + g, n - 1));
      rank = std::abs(target.column(other)[row]) == largest[lane] ? other : rank;
    }
    const double before = target.column(rank)[row];
    const double after = before - sums[lane];
    target.set(row, rank, after);
    const std::size_t near = 2 * rank + 1 < n ? rank + step : rank - step;
    const double smaller = target.column(near)[row];
    const double rest = std::abs(smaller) * 64 > largest[lane] ? sums[lane] - (before - after) : 0;
    target.set(row, near, smaller - rest);
  }
}

/// The sizes of the terms in F_m and F_{m+1}, where F = prod (t + d_k) has the scale of the entries
/// over their weights. F / (t + d_j) has terms of at most min(own / |d_j|, next) at order m.
struct TermSizes {
  Vector own, next;
};

/// A power of two can fall below the normal range exactly, and so raise no flag.
HWY_INLINE Mask too_small(Vector largest) { return largest < splat(0x1p-1000); }

/// The rows whose terms are too large beside their largest weight, or that are too small.
HWY_INLINE Mask cancelled_rows(const PanelNodes& nodes, Vector z, TermSizes terms, Vector largest) {
  const std::size_t n = nodes.size();
  const double* x = nodes.scaled.nodes.data();
  const Vector allowed = largest * splat(tolerated_cancellation(n));
  const auto suspect = [&](std::size_t first, std::size_t last, double weight) HWY_ATTR {
    const Vector distance = hn::Max(splat(x[first]) - z, z - splat(x[last]));
    return hn::And(terms.own * splat(weight) > allowed * hn::Max(distance, splat(0)),
                   terms.next * splat(weight) > allowed);
  };
  Mask cancelled = too_small(largest);
  if (hn::AllFalse(tag, suspect(0, n - 1, 1))) return cancelled;
  for (std::size_t first = 0; first < n; first += check_block) {
    const std::size_t end = std::min(first + check_block, n);
    const double weight = nodes.block_weight[first / check_block];
    if (hn::AllFalse(tag, suspect(first, end - 1, weight))) continue;
    for (std::size_t j = first; j < end; ++j) {
      cancelled = hn::Or(cancelled, suspect(j, j, std::abs(nodes.weight[j])));
    }
  }
  return cancelled;
}

HWY_INLINE void flag_rows(const Panel& panel, std::size_t k, std::size_t vector, Mask cancelled) {
  if (hn::AllFalse(tag, cancelled)) return;
  const auto raised = lanes_of(hn::IfThenElseZero(cancelled, splat(1)));
  char* flags = panel.failed + k * panel.results[k].rows + panel.first_row + top_row(panel, vector);
  for (std::size_t lane = 0; lane < lanes; ++lane) flags[lane] = raised[lane] != 0 ? 1 : 0;
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
