// The far nodes of the hybrid method: which they are, and the steps that divide their factors out.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_FAR_NODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_FAR_NODES_INL
#undef FDWEIGHTS_FAR_NODES_INL
#else
#define FDWEIGHTS_FAR_NODES_INL
#endif

#include <array>
#include <cstddef>
#include <fdweights/methods/hybrid.hpp>
#include <span>

#include "kernels/dense/pairs-inl.hpp"
#include "kernels/dense/tally-inl.hpp"
#include "kernels/dense/windows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

inline constexpr std::size_t most_near_nodes = window_width + group_size - 1;

/// The nodes outside a window, in factor order, as the window moves up. They are numbered as if the
/// window were not there, so only those that it passes over change. The few that a lower window
/// leaves over at the top are not among them.
class FarNodes {
 public:
  FarNodes(const double* x, std::size_t count, std::size_t window, Memory memory)
      : x_(x), window_(window), nodes_(count, memory), places_(2 * count, memory) {
    if (count == 0) return;
    const std::span<std::size_t> order(places_.data() + count, count);
    bit_reversed_pairs(order);
    for (std::size_t place = 0; place < count; ++place) {
      const std::size_t k = order[place];
      places_[k] = place;
      nodes_[place] = x[k < window ? k : k + window_width];
    }
  }

  const double* outside(std::size_t window) {
    for (; window_ < window; ++window_) nodes_[places_[window_]] = x_[window_];
    return nodes_.data();
  }

 private:
  const double* x_;
  std::size_t window_;
  Workspace<double> nodes_;
  Workspace<std::size_t> places_;
};

/// Consecutive nodes, as a copy that the compiler knows no store to change.
template <std::size_t Count>
struct Group {
  HWY_INLINE Group(const double* nodes, const double* all_weights, std::size_t first)
      : marks{rank_mark(first), rank_mark(first + 2)} {
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) {
      x[g] = nodes[first + g];
      weights[g] = all_weights[first + g];
    }
  }

  [[nodiscard]] HWY_INLINE std::array<Vector, Count> distances(Vector z) const {
    std::array<Vector, Count> d;
#pragma GCC unroll 4
    for (std::size_t g = 0; g < Count; ++g) d[g] = z - splat(x[g]);
    return d;
  }

  std::array<double, Count> x, weights;
  std::array<Vector, 2> marks;
};

/// 1 / (d_0 d_1) and 1 / (d_2 d_3), or 1 / d for a node alone.
struct Inverses {
  Vector first, second;
};

template <std::size_t Count>
HWY_INLINE Inverses inverses_of(const std::array<Vector, Count>& d) {
  if constexpr (Count == 1) {
    return {splat(1) / d[0], splat(0)};
  } else {
    return {splat(1) / (d[0] * d[1]), splat(1) / (d[2] * d[3])};
  }
}

/// 1 / d for each node.
template <std::size_t Count>
HWY_INLINE std::array<Vector, Count> reciprocals(Inverses inverses,
                                                 const std::array<Vector, Count>& d) {
  if constexpr (Count == 1) {
    return {inverses.first};
  } else {
    return {d[1] * inverses.first, d[0] * inverses.first, d[3] * inverses.second,
            d[2] * inverses.second};
  }
}

/// From one order's bracket to the next: F_m - r (F_{m-1} - ...).
template <std::size_t Count>
HWY_INLINE void raise_order(std::array<Vector, Count>& bracket, const std::array<Vector, Count>& r,
                            Vector coefficient) {
#pragma GCC unroll 4
  for (std::size_t g = 0; g < Count; ++g) bracket[g] = hn::NegMulAdd(r[g], bracket[g], coefficient);
}

/// Adding zero turns -0 into 0.
template <std::size_t Count>
HWY_INLINE std::array<Vector, Count> entries(const std::array<Vector, Count>& bracket,
                                             const std::array<Vector, Count>& r,
                                             const double* weights) {
  std::array<Vector, Count> values;
#pragma GCC unroll 4
  for (std::size_t g = 0; g < Count; ++g)
    values[g] = hn::MulAdd(bracket[g], r[g] * splat(weights[g]), splat(0));
  return values;
}

template <std::size_t Count>
HWY_INLINE Vector sum_of(const std::array<Vector, Count>& values) {
  if constexpr (Count == 1) {
    return values[0];
  } else {
    return (values[0] + values[1]) + (values[2] + values[3]);
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
