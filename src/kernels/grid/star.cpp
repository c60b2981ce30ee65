#include "kernels/grid/star.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/star.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <cstdint>

#include "kernels/grid/tuning.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// What is done with a sum: all that a Destination allows, a store, or a store past the caches.
enum class Finish { update, store, stream };

/// Hides a value's origin from the optimiser. GCC would otherwise keep a pointer for each of the
/// star's lines, on the stack; this way it forms their addresses from two strides in registers.
template <class Value>
HWY_INLINE void keep_in_register(Value& value) {
  asm volatile("" : "+r"(value));
}

/// `Shared` says that every axis has the same weights, which then all fit in AVX2's registers.
template <class T, std::size_t Radius, std::size_t Axes, bool Shared, Finish How>
class StarKernel {
 public:
  static HWY_NOINLINE void run(const StarLines<T>& lines) {
    StarKernel kernel(lines);
    const LineMatrix<T>& ends = *lines.ends;
    const std::size_t middle = ends.band_end - ends.band_begin;
    // The first store has no result to store yet.
    HWY_ALIGN T nowhere[lanes];
    kernel.place_ = nowhere;
    for (std::size_t line = 0; line < lines.count; ++line) {
      const std::size_t start = line * ends.rows;
      const std::ptrdiff_t ahead = line < lines.turn ? lines.ahead : lines.beyond;
      kernel.prefetch(start, ahead);
      kernel.do_blocks(ends.head, start);
      kernel.do_middle(start + ends.band_begin, middle, ahead);
      kernel.do_blocks(ends.tail, start);
    }
    kernel.store_pending();
    if constexpr (How == Finish::stream) hwy::FlushStream();
  }

 private:
  using Tag = hn::CappedTag<T, block_rows<T>>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);
  static constexpr std::size_t weight_sets = Shared ? 1 : Axes;

  HWY_INLINE explicit StarKernel(const StarLines<T>& lines)
      : lines_(lines),
        to_(lines.to),
        line_bytes_(static_cast<std::ptrdiff_t>(lines.ends->rows * sizeof(T))),
        plane_bytes_(static_cast<std::ptrdiff_t>(lines.plane * sizeof(T))),
        centre_(hn::Set(tag, lines.centre)),
        pending_(hn::Zero(tag)) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < weight_sets * Radius; ++k) {
      weights_[k] = hn::Set(tag, lines.weights[k / Radius][k % Radius]);
    }
  }

  static HWY_INLINE const T* moved(const T* point, std::ptrdiff_t bytes) {
    return reinterpret_cast<const T*>(reinterpret_cast<const char*>(point) + bytes);
  }

  /// The two values at the distance r along an axis, added.
  HWY_INLINE Vector pair(const T* point, std::size_t axis, std::size_t r) const {
    constexpr std::ptrdiff_t size = sizeof(T);
    const std::ptrdiff_t stride = axis == 0 ? size : axis == 1 ? line_bytes_ : plane_bytes_;
    const auto steps = static_cast<std::ptrdiff_t>(r);
    std::ptrdiff_t back = -stride;
    if (axis > 0) asm("" : "+r"(back));
    return hn::LoadU(tag, moved(point, steps * back)) +
           hn::LoadU(tag, moved(point, steps * stride));
  }

  /// sum + the arms along the axes from `First` on, in short chains of dependent operations.
  template <std::size_t First>
  HWY_INLINE Vector add_arms(const T* point, Vector sum) const {
    if constexpr (Shared) {
#pragma GCC unroll 4
      for (std::size_t r = 1; r <= Radius; ++r) {
        Vector ring = pair(point, First, r);
#pragma GCC unroll 2
        for (std::size_t axis = First + 1; axis < Axes; ++axis) ring = ring + pair(point, axis, r);
        sum = hn::MulAdd(weights_[r - 1], ring, sum);
      }
    } else {
#pragma GCC unroll 3
      for (std::size_t axis = First; axis < Axes; ++axis) {
        Vector arm = weights_[axis * Radius] * pair(point, axis, 1);
#pragma GCC unroll 4
        for (std::size_t r = 2; r <= Radius; ++r) {
          arm = hn::MulAdd(weights_[axis * Radius + r - 1], pair(point, axis, r), arm);
        }
        sum = sum + arm;
      }
    }
    return sum;
  }

  HWY_INLINE void store_pending() const {
    if constexpr (How == Finish::stream) {
      hn::Stream(pending_, tag, place_);
    } else {
      hn::StoreU(pending_, tag, place_);
    }
  }

  /// Each store waits for the next vector's loads. So the middle may overlap the tail, and no load
  /// stalls behind a store whose address ends in the same twelve bits.
  HWY_INLINE void finish(Vector sum, Vector value, std::size_t i) {
    if constexpr (How == Finish::update) {
      if (to_.coefficient) sum = sum * hn::LoadU(tag, to_.coefficient + i);
      sum = hn::MulAdd(hn::Set(tag, to_.shift), value, sum);
      if (keeps_) sum = hn::MulAdd(hn::Set(tag, to_.keep), hn::LoadU(tag, to_.result + i), sum);
    }
    store_pending();
    pending_ = sum;
    place_ = to_.result + i;
  }

  /// What comes from memory: the leading plane, the lines of the next tile, and the destination.
  HWY_INLINE void prefetch(std::size_t i, std::ptrdiff_t ahead) const {
    if constexpr (grid_tuning::prefetch) {
      constexpr auto radius = static_cast<std::ptrdiff_t>(Radius);
      const T* point = to_.values + i + ahead;
      if constexpr (Axes == 3) hwy::Prefetch(moved(point, radius * plane_bytes_));
      if constexpr (Axes == 2 || Radius > 1) hwy::Prefetch(moved(point, radius * line_bytes_));
      if constexpr (How != Finish::stream) hwy::Prefetch(to_.result + i + ahead);
      if (How == Finish::update && to_.coefficient) hwy::Prefetch(to_.coefficient + i + ahead);
    }
  }

  HWY_INLINE void do_middle(std::size_t first, std::size_t length, std::ptrdiff_t ahead) {
    constexpr std::size_t cache_line = 64 / sizeof(T);
    for (std::size_t i = first; i < first + length; i += lanes) {
      keep_in_register(line_bytes_);
      if constexpr (Axes == 3) keep_in_register(plane_bytes_);
      if (i % cache_line < lanes) prefetch(i, ahead);
      const T* point = to_.values + i;
      keep_in_register(point);
      const Vector value = hn::LoadU(tag, point);
      finish(add_arms<0>(point, centre_ * value), value, i);
    }
  }

  HWY_INLINE void do_blocks(std::span<const RowBlock<T>> blocks, std::size_t start) {
    const T* line = to_.values + start;
    for (const RowBlock<T>& block : blocks) {
      for (std::size_t lane = 0; lane < block_rows<T>; lane += lanes) {
        Vector along = hn::Zero(tag);
        const T* weights = block.weights + lane;
        for (std::size_t c = 0; c < block.columns.size(); ++c) {
          along = hn::MulAdd(hn::LoadU(tag, weights + c * block_rows<T>),
                             hn::Set(tag, line[block.columns[c]]), along);
        }
        keep_in_register(line_bytes_);
        if constexpr (Axes == 3) keep_in_register(plane_bytes_);
        const T* point = line + block.row + lane;
        const Vector value = hn::LoadU(tag, point);
        const Vector across = add_arms<1>(point, hn::Set(tag, lines_.end_centre) * value);
        finish(hn::MulAdd(hn::Set(tag, lines_.end_weight), along, across), value,
               start + block.row + lane);
      }
    }
  }

  const StarLines<T>& lines_;
  Destination<T> to_;
  bool keeps_ = to_.keep != 0;
  std::ptrdiff_t line_bytes_;
  std::ptrdiff_t plane_bytes_;
  Vector weights_[weight_sets * Radius];
  Vector centre_;
  Vector pending_;
  T* place_ = nullptr;
};

template <class T, std::size_t Radius, std::size_t Axes, bool Shared>
void choose_finish(const StarLines<T>& lines) {
  const Destination<T>& to = lines.to;
  if (to.coefficient || to.shift != 0 || to.keep != 0) {
    return StarKernel<T, Radius, Axes, Shared, Finish::update>::run(lines);
  }
  constexpr std::size_t alignment = block_rows<T> * sizeof(T);
  if (lines.stream && lines.ends->rows % block_rows<T> == 0 &&
      reinterpret_cast<std::uintptr_t>(to.result) % alignment == 0) {
    return StarKernel<T, Radius, Axes, Shared, Finish::stream>::run(lines);
  }
  StarKernel<T, Radius, Axes, Shared, Finish::store>::run(lines);
}

template <class T, std::size_t Radius = max_star_radius>
void choose_shape(const StarLines<T>& lines) {
  if constexpr (Radius > 1) {
    if (lines.radius < Radius) return choose_shape<T, Radius - 1>(lines);
  }
  if (lines.plane == 0) return choose_finish<T, Radius, 2, false>(lines);
  if constexpr (Radius > 2) {
    if (lines.weights[0] == lines.weights[1] && lines.weights[0] == lines.weights[2]) {
      return choose_finish<T, Radius, 3, true>(lines);
    }
  }
  choose_finish<T, Radius, 3, false>(lines);
}

void star_of_doubles(const StarLines<double>& lines) { choose_shape(lines); }
void star_of_floats(const StarLines<float>& lines) { choose_shape(lines); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(star_of_doubles);
HWY_EXPORT(star_of_floats);

void apply_star(const StarLines<double>& lines) { HWY_DYNAMIC_DISPATCH(star_of_doubles)(lines); }
void apply_star(const StarLines<float>& lines) { HWY_DYNAMIC_DISPATCH(star_of_floats)(lines); }

}  // namespace fdw::detail
#endif
