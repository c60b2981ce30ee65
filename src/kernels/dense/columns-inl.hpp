// Where a panel's vectors lie in a matrix, and how they are stored there.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_COLUMNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_COLUMNS_INL
#undef FDWEIGHTS_COLUMNS_INL
#else
#define FDWEIGHTS_COLUMNS_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/dense/panels.hpp"
#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE std::size_t vector_count(const Panel& panel) {
  return (panel.points.size() + lanes - 1) / lanes;
}

/// A panel's last vector overlaps the one before it, rather than running past the end.
HWY_INLINE std::size_t top_row(const Panel& panel, std::size_t vector) {
  return std::min(vector * lanes, panel.points.size() - lanes);
}

/// The panel's part of one of its matrices. Rows count from the panel's first, and columns by rank.
class Target {
 public:
  Target() = default;
  HWY_INLINE Target(const PanelNodes& nodes, const Panel& panel, std::size_t k)
      : entries_(panel.results[k].data + panel.first_row),
        opposite_(panel.results[k].data + (panel.results[k].rows - 1 - panel.first_row)),
        stride_(panel.results[k].column_stride),
        column_(nodes.column.data()),
        last_(nodes.size() - 1),
        mirrored_(panel.mirrored - std::min(panel.mirrored, panel.first_row)),
        sign_((panel.lowest + k) % 2 == 0 ? 1 : -1) {}

  [[nodiscard]] HWY_INLINE double* column(std::size_t rank) const {
    return entries_ + column_[rank] * stride_;
  }
  /// The reflection of the column's first entry. Those of the others lie before it.
  [[nodiscard]] HWY_INLINE double* mirror_column(std::size_t rank) const {
    return opposite_ + column_[last_ - rank] * stride_;
  }
  [[nodiscard]] HWY_INLINE std::size_t last_rank() const { return last_; }
  [[nodiscard]] HWY_INLINE bool mirrors(std::size_t row) const { return row < mirrored_; }

  HWY_INLINE void store_reflected(double* place, Vector weights) const {
    const Vector opposite = hn::MulAdd(weights, splat(sign_), splat(0));
    hn::StoreU(hn::Reverse(tag, opposite), tag, place - (lanes - 1));
  }

  HWY_INLINE void store(std::size_t row, std::size_t rank, Vector weights) const {
    hn::StoreU(weights, tag, column(rank) + row);
    if (mirrors(row)) store_reflected(mirror_column(rank) - row, weights);
  }

  HWY_INLINE void set(std::size_t row, std::size_t rank, double weight) const {
    column(rank)[row] = weight;
    if (mirrors(row)) *(mirror_column(rank) - row) = sign_ * weight + 0.0;
  }

 private:
  double* entries_;
  double* opposite_;
  std::size_t stride_;
  const std::size_t* column_;
  std::size_t last_;
  std::size_t mirrored_;
  double sign_;
};

/// The columns of a group of nodes, to be filled from top to bottom.
template <std::size_t Count>
class Columns {
 public:
  Columns() = default;
  /// The next group's columns are taken to lie as these do, from the rank `next`.
  HWY_INLINE Columns(const Target& target, const std::array<std::size_t, Count>& ranks,
                     std::size_t next)
      : target_(target), to_next_(target.column(next) - target.column(ranks[0])), mirror_{} {
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) direct_[g] = target.column(ranks[g]);
    if (!target.mirrors(0)) return;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) mirror_[g] = target.mirror_column(ranks[g]);
  }

  /// Consecutive ranks.
  HWY_INLINE Columns(const Target& target, std::size_t first)
      : Columns(target, ranks_from(first), std::min(first + Count, target.last_rank())) {}

  // The processor cannot guess the next group's columns, so they are fetched to its second cache.
  HWY_INLINE void store(std::size_t row, const std::array<Vector, Count>& weights) const {
    const auto down = static_cast<std::ptrdiff_t>(row);
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      hn::StoreU(weights[g], tag, direct_[g] + down);
      __builtin_prefetch(direct_[g] + (down + to_next_), 1, 2);
    }
    if (!target_.mirrors(row)) return;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      target_.store_reflected(mirror_[g] - down, weights[g]);
      __builtin_prefetch(mirror_[g] - (down + to_next_), 1, 2);
    }
  }

 private:
  HWY_INLINE static std::array<std::size_t, Count> ranks_from(std::size_t first) {
    std::array<std::size_t, Count> ranks;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) ranks[g] = first + g;
    return ranks;
  }

  Target target_;
  std::ptrdiff_t to_next_;
  std::array<double*, Count> direct_;
  std::array<double*, Count> mirror_;
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
