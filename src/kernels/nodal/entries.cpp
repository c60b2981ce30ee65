// The second pass of nodal.hpp: the entries, two columns to a division, and each row's sum.
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/nodal/entries.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <cstddef>
#include <limits>

#include "kernels/cancellation-inl.hpp"
#include "kernels/nodal/nodal.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// One vector of rows, as its columns are filled.
template <std::size_t Order>
struct RowVector {
  Vector z;
  Vector product;  ///< p_i, times the order's factorial and change of scale
  Vector slope;    ///< that times s_i
  /// The entries are summed on a base that outweighs them, so that three more operations find each
  /// addition's error (Dekker's fast two-sum).
  Vector based, error;
  Vector squares;        ///< of the r_j
  Vector first_squares;  ///< of r_j / p_j, by which the error in s_i is multiplied

  HWY_INLINE Vector entry(Vector r, double weight) {
    const Vector first = r * splat(weight);
    if constexpr (Order == 1) {
      return first * product;
    } else {
      squares = hn::MulAdd(r, r, squares);
      first_squares = hn::MulAdd(first, first, first_squares);
      // Adding zero turns -0 into 0.
      return hn::MulAdd(first, hn::NegMulAdd(r, product, slope), splat(0));
    }
  }

  /// Returns the rounding error.
  HWY_INLINE Vector add(Vector term) {
    const Vector before = based;
    based = before + term;
    return term - (based - before);
  }
};

template <std::size_t Order, bool Reflected>
class NodalFiller {
 public:
  using Rows = RowVector<Order>;

  HWY_INLINE NodalFiller(const NodalFactors& factors, const NodalPanel& panel)
      : f_(factors),
        panel_(panel),
        unit_(Order == 1 ? factors.scale : 2 * factors.scale * factors.scale) {}

  /// Columns are taken from the last to the first, so many at a time that their stores run along.
  HWY_INLINE bool run(Memory memory) const {
    const std::size_t rows = panel_.entries.rows;
    const std::size_t vectors = (rows + lanes - 1) / lanes;
    const auto top = [rows](std::size_t v) { return std::min(v * lanes, rows - lanes); };
    const Workspace<Rows> states(vectors, memory);
    const std::size_t entries = f_.size * f_.size;
    const std::size_t width =
        entries <= tuning::nodal_cached_entries ? f_.size : tuning::nodal_columns;
    for (std::size_t v = 0; v < vectors; ++v) start(states[v], top(v));
    for (std::size_t end = f_.size / 2 * 2; end > 0; end -= std::min(end, width)) {
      for (std::size_t v = 0; v < vectors; ++v) {
        const std::size_t first = end - std::min(end, width);
        if (entries > tuning::nodal_uncached_entries) {
          prefetch(top(v), first - std::min(first, width), first);
        }
        fill(states[v], top(v), first, end);
      }
    }
    bool finished = true;
    for (std::size_t v = 0; v < vectors; ++v) {
      finished &= finish(states[v], top(v), v * lanes - top(v));
    }
    return finished;
  }

 private:
  /// A vector's place in a column, and the place of its reflection.
  struct Place {
    double* direct;
    double* reflected;
    std::size_t stride;

    HWY_INLINE void store_and_step_back(Vector entries) {
      hn::StoreU(entries, tag, direct);
      direct -= stride;
      if constexpr (Reflected) {
        const Vector opposite = Order == 1 ? splat(0) - entries : entries;
        hn::StoreU(hn::Reverse(tag, opposite), tag, reflected);
        reflected += stride;
      }
    }
  };

  [[nodiscard]] HWY_INLINE std::size_t node_of(std::size_t row) const {
    return panel_.nodes != nullptr ? panel_.nodes[row] : panel_.first_node + row;
  }

  [[nodiscard]] HWY_INLINE Vector gathered(const double* values, std::size_t row) const {
    if (panel_.nodes == nullptr) return hn::LoadU(tag, values + node_of(row));
    return from_lanes([&](std::size_t lane) { return values[panel_.nodes[row + lane]]; });
  }

  [[nodiscard]] HWY_INLINE double* reflection(std::size_t row, std::size_t column) const {
    return panel_.corner - (panel_.first_node + row + column * panel_.entries.column_stride);
  }

  [[nodiscard]] HWY_INLINE Place place(std::size_t row, std::size_t column) const {
    const std::size_t stride = panel_.entries.column_stride;
    return {panel_.entries.data + row + column * stride,
            Reflected ? reflection(row + lanes - 1, column) : nullptr, stride};
  }

  /// The processor cannot guess the next columns, so they are fetched to its second cache.
  HWY_INLINE void prefetch(std::size_t row, std::size_t first, std::size_t end) const {
    for (std::size_t j = first; j < end; ++j) {
      const Place ahead = place(row, j);
      __builtin_prefetch(ahead.direct, 1, 2);
      if constexpr (Reflected) __builtin_prefetch(ahead.reflected, 1, 2);
    }
  }

  HWY_INLINE void set(std::size_t row, std::size_t column, double entry) const {
    panel_.entries.data[row + column * panel_.entries.column_stride] = entry;
    if constexpr (Reflected) *reflection(row, column) = Order == 1 ? 0 - entry : entry;
  }

  /// Twice the sum of the sizes that a row's entries can have.
  [[nodiscard]] HWY_INLINE Vector base(const Rows& rows, Vector nearest) const {
    const Vector size = hn::Abs(rows.product);
    const Vector last = Order == 1 ? size : hn::MulAdd(size, nearest, hn::Abs(rows.slope));
    return last * nearest * splat(2 * static_cast<double>(static_cast<long>(f_.size)));
  }

  /// Also fills an odd last column.
  HWY_INLINE void start(Rows& rows, std::size_t row) const {
    rows.z = gathered(f_.node, row);
    rows.product = gathered(f_.product, row) * splat(unit_);
    rows.slope = rows.product * gathered(f_.sum, row);
    rows.based = base(rows, gathered(f_.nearest, row));
    rows.error = rows.squares = rows.first_squares = splat(0);
    if (f_.size % 2 == 0) return;
    const std::size_t j = f_.size - 1;
    const Vector d = rows.z - splat(f_.node[j]);
    const Vector entry = rows.entry(hn::IfThenZeroElse(d == splat(0), splat(1) / d), f_.weight[j]);
    place(row, j).store_and_step_back(entry);
    rows.error = rows.add(entry);
  }

  /// The columns j and j - 1. A row's own column gets a zero.
  template <bool MayMeetItself>
  HWY_INLINE static void fill_pair(Rows& rows, Place& place, const double* x,
                                   const double* weight) {
    Vector a = rows.z - splat(x[0]);
    Vector b = rows.z - splat(x[-1]);
    Vector divisor = a * b;
    if constexpr (MayMeetItself) {
      // With a = 0 and the divisor b^2, the two reciprocals are 0 and 1 / b once a and b swap.
      const Mask own = divisor == splat(0);
      const Vector other = a + b;
      divisor = hn::IfThenElse(own, other * other, divisor);
      const Vector swapped = hn::IfThenElse(own, b, a);
      b = hn::IfThenElse(own, a, b);
      a = swapped;
    }
    Vector upper;
    Vector lower;
    if constexpr (Order == 1) {
      const Vector quotient = rows.product / divisor;
      upper = quotient * (b * splat(weight[0]));
      lower = quotient * (a * splat(weight[-1]));
    } else {
      const Vector inverse = splat(1) / divisor;
      upper = rows.entry(b * inverse, weight[0]);
      lower = rows.entry(a * inverse, weight[-1]);
    }
    place.store_and_step_back(upper);
    place.store_and_step_back(lower);
    const Vector error = rows.add(upper);
    rows.error = rows.error + (error + rows.add(lower));
  }

  HWY_INLINE void fill(Rows& state, std::size_t row, std::size_t first, std::size_t end) const {
    Rows rows = state;
    Place next = place(row, end - 1);
    const double* const x = f_.node;
    const double* const weight = f_.weight;
    const bool listed = panel_.nodes != nullptr;
    const std::size_t above = std::max(first, listed ? end : node_of(row) + lanes + 1);
    const std::size_t among = std::max(first, listed ? 0 : node_of(row));
    for (; end > above; end -= 2) fill_pair<false>(rows, next, x + end - 1, weight + end - 1);
    for (; end > among; end -= 2) fill_pair<true>(rows, next, x + end - 1, weight + end - 1);
    for (; end > first; end -= 2) fill_pair<false>(rows, next, x + end - 1, weight + end - 1);
    state.based = rows.based;
    state.error = rows.error;
    if constexpr (Order == 2) {
      state.squares = rows.squares;
      state.first_squares = rows.first_squares;
    }
  }

  // A row's sum comes out of its diagonal, unless the heaviest node's entry outweighs the terms of
  // that. Either is known without a search, and one of them is nearly always about the largest.
  HWY_INLINE bool finish(const Rows& rows, std::size_t row, std::size_t first_lane) const {
    const Vector nearest = gathered(f_.nearest, row);
    const Vector s = gathered(f_.sum, row);
    const Vector factor = splat(Order == 1 ? unit_ : unit_ / 2);
    const Vector diagonal =
        hn::MulAdd(Order == 1 ? s : hn::MulSub(s, s, rows.squares), factor, splat(0));
    const Vector terms = (Order == 1 ? nearest : nearest * nearest) * factor;
    const Vector d = rows.z - splat(f_.node[f_.heaviest]);
    const Vector heavy = hn::Abs(
        Rows(rows).entry(hn::IfThenZeroElse(d == splat(0), splat(1) / d), f_.weight[f_.heaviest]));

    const Vector base = this->base(rows, nearest);
    const Vector others = rows.based - base;
    const Vector excess = (others + diagonal) + rows.error;
    const Vector size = hn::Max(heavy, Order == 1 ? terms : hn::Abs(diagonal));
    const auto n = static_cast<double>(static_cast<long>(f_.size));
    const double expected = f_.size <= tuning::nodal_compensated_nodes ? 0x1p-46 : n * 0x1p-49;
    // The base must not drown the sum, nor the sum the entry that takes it.
    Mask doubtful = hn::Or(base * splat(n * 0x1p-44) > size,
                           hn::Abs(excess) > hn::Max(heavy, terms) * splat(expected));
    Vector needed = splat(std::numeric_limits<double>::min());
    if constexpr (Order == 2) {
      needed = hn::Sqrt(rows.first_squares) * hn::Abs(rows.product) * nearest *
               splat(1 / tolerated_cancellation(f_.size));
      doubtful = hn::Or(doubtful, needed > size);
    }
    hn::StoreU(hn::IfThenElseZero(doubtful, needed), tag, panel_.doubts + row);

    const Vector one = splat(panel_.zero_row_sums ? 1 : 0);
    const Mask summed = hn::AndNot(doubtful, one > splat(0));
    const Mask off_diagonal = hn::And(summed, heavy > terms * splat(tuning::nodal_heavy_ratio));
    const auto diagonals = lanes_of(hn::IfThenElse(hn::AndNot(off_diagonal, summed),
                                                   splat(0) - (others + rows.error), diagonal));
    for (std::size_t lane = first_lane; lane < lanes; ++lane) {
      set(row + lane, node_of(row + lane), diagonals[lane]);
    }
    if (!hn::AllFalse(tag, off_diagonal)) {
      const auto excesses = lanes_of(hn::IfThenElseZero(off_diagonal, excess));
      for (std::size_t lane = first_lane; lane < lanes; ++lane) {
        set(row + lane, f_.heaviest, panel_.entries(row + lane, f_.heaviest) - excesses[lane]);
      }
    }
    return hn::AllFalse(tag, doubtful);
  }

  const NodalFactors& f_;
  const NodalPanel& panel_;
  double unit_;
};

template <std::size_t Order, bool Reflected>
HWY_NOINLINE bool fill_as(const NodalFactors& factors, const NodalPanel& panel, Memory memory) {
  return NodalFiller<Order, Reflected>(factors, panel).run(memory);
}

bool fill_any_nodal(const NodalFactors& factors, const NodalPanel& panel, Memory memory) {
  if (panel.corner != nullptr) {
    return (panel.order == 1 ? fill_as<1, true> : fill_as<2, true>)(factors, panel, memory);
  }
  return (panel.order == 1 ? fill_as<1, false> : fill_as<2, false>)(factors, panel, memory);
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(fill_any_nodal);

bool fill_nodal(const NodalFactors& factors, const NodalPanel& panel, Memory memory) {
  return HWY_DYNAMIC_DISPATCH(fill_any_nodal)(factors, panel, memory);
}

}  // namespace fdw::detail
#endif
