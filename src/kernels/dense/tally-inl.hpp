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
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "kernels/cancellation-inl.hpp"
#include "kernels/dense/columns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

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

/// A weight's size, with `rank` in place of its last bits. The largest of these marks gives both a
/// row's largest weight and where it is.
HWY_INLINE Vector marked_size(Vector weight, Vector rank) {
  const hn::RebindToUnsigned<Tag> bits;
  const Vector kept = hn::BitCast(tag, hn::Set(bits, (std::uint64_t{1} << 63) - max_panel_nodes));
  return hn::Or(hn::And(weight, kept), rank);
}

HWY_INLINE Vector rank_mark(std::size_t rank) {
  return hn::BitCast(tag, hn::Set(hn::RebindToUnsigned<Tag>(), rank));
}

HWY_INLINE Vector next_mark(Vector mark) {
  const hn::RebindToUnsigned<Tag> bits;
  return hn::BitCast(tag, hn::BitCast(bits, mark) + hn::Set(bits, 1));
}

/// The larger marked size of two neighbours, from the mark of the lower rank.
HWY_INLINE Vector marked_size(Vector a, Vector b, Vector mark) {
  return hn::Max(marked_size(a, mark), marked_size(b, next_mark(mark)));
}

/// Of one weight, or of two such pairs.
template <std::size_t Count>
HWY_INLINE Vector marked_size(const std::array<Vector, Count>& weights, Vector first,
                              Vector second) {
  if constexpr (Count == 1) {
    return marked_size(weights[0], first);
  } else {
    static_assert(Count == 4);
    return hn::Max(marked_size(weights[0], weights[1], first),
                   marked_size(weights[2], weights[3], second));
  }
}

HWY_INLINE Vector rank_marks(const std::size_t* ranks) {
  return from_lanes(
      [&](std::size_t lane) { return std::bit_cast<double, std::uint64_t>(ranks[lane]); });
}

struct Tally {
  RunningSum sum;
  Vector largest;  ///< marked
  Vector recent;   ///< the plain sum of a few smooth groups, which is not yet in `sum`

  /// Starts from some weights, and the largest of their marked sizes.
  HWY_INLINE void start(const Vector* weights, std::size_t count, Vector marked) {
    largest = marked;
    recent = splat(0);
    // A mark on a zero is a subnormal number, which must not be multiplied.
    const Vector limit = hn::Max(marked, splat(0x1p-1022)) * splat(RunningSum::headroom);
    const Vector base = limit * splat(RunningSum::base_over_limit);
    // Two sums, so that neither waits for its own last step.
    RunningSum even{base, splat(0), limit};
    RunningSum odd = even;
    for (std::size_t k = 0; k + 1 < count; k += 2) {
      even.error = even.error + even.add(weights[k]);
      odd.error = odd.error + odd.add(weights[k + 1]);
    }
    if (count % 2 == 1) even.error = even.error + even.add(weights[count - 1]);
    const Vector error = even.error + odd.error + even.add(odd.based - base);
    sum.based = even.based;
    sum.error = error;
    sum.limit = limit;
  }

  template <std::size_t Count>
  HWY_INLINE void take(const std::array<Vector, Count>& weights, Vector first, Vector second) {
    const Vector size = marked_size(weights, first, second);
    largest = hn::Max(largest, size);
    sum.admit(size);
    Vector error = sum.add(weights[0]);
    if constexpr (Count == 4) {
      error = error + sum.add(weights[1]);
      const Vector third = sum.add(weights[2]);
      error = error + (third + sum.add(weights[3]));
    }
    sum.error = sum.error + error;
  }

  /// The sum of a group of weights of about one size, and the marked size of one of them.
  HWY_INLINE void take_sum(Vector group_sum, Vector size) {
    largest = hn::Max(largest, size);
    recent = recent + group_sum;
  }

  HWY_INLINE void bank() {
    sum.admit(largest);
    sum.error = sum.error + sum.add(recent);
    recent = splat(0);
  }
};

/// Takes each row's sum out of its largest entry. What is below that entry's last bit goes to a
/// smaller one nearby, unless that would cost it many digits.
HWY_INLINE void zero_row_sums(const Target& target, const Panel& panel, std::size_t vector,
                              const Tally& tally, std::size_t n) {
  const auto sums = lanes_of(tally.sum.value());
  const auto marks = lanes_of(tally.largest);
  const std::size_t step = std::min<std::size_t>(4, n / 2);
  const std::size_t top = top_row(panel, vector);
  for (std::size_t lane = vector * lanes - top; lane < lanes; ++lane) {
    const std::size_t row = top + lane;
    // A row that has left the range may have lost its mark.
    const std::size_t rank =
        std::min(std::bit_cast<std::uint64_t>(marks[lane]) % max_panel_nodes, n - 1);
    const double before = target.column(rank)[row];
    const double after = before - sums[lane];
    target.set(row, rank, after);
    const std::size_t near = 2 * rank + 1 < n ? rank + step : rank - step;
    const double smaller = target.column(near)[row];
    if (std::abs(smaller) * 64 > marks[lane]) {
      target.set(row, near, smaller - (sums[lane] - (before - after)));
    }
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
