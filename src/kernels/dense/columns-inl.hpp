// Where a panel's vectors lie in the matrix, and how they are stored there.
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

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE std::size_t vector_count(const Panel& panel) {
  return (panel.points.size() + lanes - 1) / lanes;
}

/// A panel's last vector overlaps the one before it, rather than running past the end.
HWY_INLINE std::size_t first_row(const Panel& panel, std::size_t vector) {
  return std::min(vector * lanes, panel.points.size() - lanes);
}

/// Where the weights of a group of nodes go.
template <std::size_t Count>
class Columns {
 public:
  HWY_INLINE Columns(const PanelNodes& nodes, const Panel& panel, std::size_t first_node)
      : first(first_node),
        mirrored_(panel.mirror != nullptr),
        sign_(panel.order % 2 == 0 ? 1 : -1) {
    for (std::size_t g = 0; g < Count; ++g) {
      const std::size_t next = first >= group_size ? first + g - group_size : first + g;
      direct_[g] = panel.entries + nodes.column[first + g] * panel.stride;
      next_direct_[g] = panel.entries + nodes.column[next] * panel.stride;
      if (!mirrored_) continue;
      mirror_[g] = panel.mirror - (lanes - 1) + nodes.mirror_column[first + g] * panel.stride;
      next_mirror_[g] = panel.mirror - (lanes - 1) + nodes.mirror_column[next] * panel.stride;
    }
  }

  // The processor cannot guess the next group's columns, which are fetched to its second cache. Nor
  // does it fetch ahead of stores that straddle two lines, so these columns go on to the first.
  HWY_INLINE void store(std::size_t row, const std::array<Vector, Count>& weights) const {
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      hn::StoreU(weights[g], tag, direct_[g] + row);
      __builtin_prefetch(direct_[g] + row + lanes + lookahead, 1, 3);
      __builtin_prefetch(next_direct_[g] + row + lanes - 1, 1, 2);
    }
    if (!mirrored_) return;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      const Vector opposite = hn::MulAdd(weights[g], splat(sign_), splat(0));
      hn::StoreU(hn::Reverse(tag, opposite), tag, mirror_[g] - row);
      __builtin_prefetch(mirror_[g] - row - lookahead, 1, 3);
      __builtin_prefetch(next_mirror_[g] - row, 1, 2);
    }
  }

  std::size_t first;

 private:
  static constexpr std::size_t lookahead = 8;

  bool mirrored_;
  double sign_;
  std::array<double*, Count> direct_;
  std::array<double*, Count> next_direct_;
  std::array<double*, Count> mirror_{};
  std::array<double*, Count> next_mirror_{};
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
