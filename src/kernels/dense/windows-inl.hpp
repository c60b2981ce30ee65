// Which nodes are near each vector of a panel's rows, and a walk through the others by groups.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_WINDOWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_WINDOWS_INL
#undef FDWEIGHTS_WINDOWS_INL
#else
#define FDWEIGHTS_WINDOWS_INL
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fdweights/methods/hybrid.hpp>
#include <utility>

#include "kernels/dense/columns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

inline constexpr std::size_t window_width = NearWindows::width(lanes);
static_assert(window_width % group_size == 0);

/// The columns from `first` on, for all vectors but those from `begin` up to `end`.
struct FarGroup {
  std::size_t first, begin, end;

  [[nodiscard]] HWY_INLINE auto ranges(std::size_t vectors) const {
    return std::array{std::pair(std::size_t{0}, begin), std::pair(end, vectors)};
  }
};

class Windows {
 public:
  HWY_INLINE Windows(const PanelNodes& nodes, const Panel& panel) : nodes_(nodes), panel_(panel) {}

  [[nodiscard]] HWY_INLINE std::size_t top() const { return all().top(); }
  [[nodiscard]] HWY_INLINE NearWindow operator[](std::size_t vector) const {
    return all().around(panel_.ranks[top_row(panel_, vector)]);
  }

  /// Calls filler.fill_far<Count, Smooth>(group) for every group of Count nodes that is far from
  /// some vector. In a Smooth group a row's entries alternate in sign and are of about one size, so
  /// that their sum loses next to nothing. Calls filler.bank_sums() after every few groups.
  template <class Filler>
  HWY_INLINE void walk(Filler& filler) const {
    const std::size_t n = nodes_.size();
    const std::size_t vectors = vector_count(panel_);
    std::size_t begin = 0;
    std::size_t end = 0;
    for (std::size_t first = 0; first < n; first += group_size) {
      while (begin < vectors && (*this)[begin].end <= first) ++begin;
      while (end < vectors && (*this)[end].first <= first) ++end;
      if (first % tuning::plainly_added == 0 && first > 0) filler.bank_sums();
      if (begin == 0 && end == vectors) continue;
      if (first + group_size > n) {
        for (std::size_t j = first; j < n; ++j) filler.template fill_far<1, false>({j, begin, end});
      } else if (is_smooth(first)) {
        filler.template fill_far<group_size, true>({first, begin, end});
      } else {
        filler.template fill_far<group_size, false>({first, begin, end});
      }
    }
    filler.bank_sums();
  }

 private:
  [[nodiscard]] HWY_INLINE NearWindows all() const { return NearWindows(nodes_.size(), lanes); }

  /// Whether the group's weights are alike, and so are its distances from any far point.
  [[nodiscard]] HWY_INLINE bool is_smooth(std::size_t first) const {
    constexpr std::size_t margin = tuning::near_margin(NearWindows::block(lanes));
    const double* x = nodes_.scaled.nodes.data() + first;
    const double least_distance = (x[3] - x[0]) / (tuning::smooth_ratio - 1);
    if (first >= window_width && x[0] - *(x - margin) < least_distance) return false;
    if (first + window_width < nodes_.size() && x[4 + margin] - x[3] < least_distance) return false;
    const double* w = nodes_.weight.data() + first;
    const double a = std::abs(w[0]);
    const double b = std::abs(w[1]);
    const double c = std::abs(w[2]);
    const double d = std::abs(w[3]);
    return std::max(std::max(a, b), std::max(c, d)) <=
           tuning::smooth_ratio * std::min(std::min(a, b), std::min(c, d));
  }

  const PanelNodes& nodes_;
  const Panel& panel_;
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
