#include "kernels/grid/star.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/star.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <cstdint>
#include <fdweights/detail/support/tuning.hpp>

#include "kernels/grid/registers.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// What is done with a sum: it is stored, stored past the caches, added to what is kept, or put
/// through all that a Destination allows.
enum class Finish { store, stream, add, all };

/// `Shared` says that every axis has the same weights, which then all fit in AVX2's registers.
///
/// Each store waits for the next vector's loads. So the middle of a line may overlap its tail, and
/// no load stalls behind a store whose address ends in the same twelve bits.
template <class T, std::size_t Radius, std::size_t Axes, bool Shared, Finish How>
class StarKernel {
 public:
  static HWY_NOINLINE void run(const StarLines<T>& lines) {
    StarKernel kernel(lines);
    const LineMatrix<T> ends = *lines.ends;
    // The first store has no result to store yet.
    HWY_ALIGN T nowhere[lanes];
    kernel.place_ = nowhere;
    for (std::size_t line = 0, start = 0; line < lines.count; ++line, start += ends.rows) {
      kernel.prefetch(kernel.to_.values + start, start);
      kernel.do_blocks(ends.head, start);
      kernel.do_middle(start + ends.band_begin, start + ends.band_end);
      kernel.do_blocks(ends.tail, start);
    }
    store(kernel.pending_, kernel.place_);
    if constexpr (How == Finish::stream) hwy::FlushStream();
  }

 private:
  using Tag = hn::CappedTag<T, block_rows<T>>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);
  static constexpr std::size_t weight_sets = Shared ? 1 : Axes;
  /// Whether the star has more lines than there are registers to point to them.
  static constexpr bool crowded = 2 * Radius * (Axes - 1) > tuning::line_pointers;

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

  /// If every line starts off a vector's boundary by the same amount, as in a NumPy array, one
  /// short step keeps the later loads from straddling cache lines.
  static HWY_INLINE std::size_t step_to_alignment(const StarLines<T>& lines) {
    const LineMatrix<T>& ends = *lines.ends;
    if (ends.rows % lanes != 0 || ends.band_end - ends.band_begin < 2 * lanes) return 0;
    const std::size_t skew = reinterpret_cast<std::uintptr_t>(lines.to.values) / sizeof(T) % lanes;
    return (lanes - skew) % lanes;
  }

  static HWY_INLINE const T* moved(const T* point, std::ptrdiff_t bytes) {
    return reinterpret_cast<const T*>(reinterpret_cast<const char*>(point) + bytes);
  }

  static HWY_INLINE void store(Vector result, T* place) {
    if constexpr (How == Finish::stream) {
      hn::Stream(result, tag, place);
    } else {
      hn::StoreU(result, tag, place);
    }
  }

  /// `Count` vectors side by side.
  template <std::size_t Count>
  struct Vectors {
    Vector at[Count];

    HWY_INLINE Vectors operator+(const Vectors& other) const {
      if constexpr (Count == 1) return {{at[0] + other.at[0]}};
      if constexpr (Count == 2) return {{at[0] + other.at[0], at[1] + other.at[1]}};
    }
    HWY_INLINE Vectors operator*(const Vectors& other) const {
      if constexpr (Count == 1) return {{at[0] * other.at[0]}};
      if constexpr (Count == 2) return {{at[0] * other.at[0], at[1] * other.at[1]}};
    }
    HWY_INLINE Vectors operator*(Vector weight) const {
      if constexpr (Count == 1) return {{at[0] * weight}};
      if constexpr (Count == 2) return {{at[0] * weight, at[1] * weight}};
    }
    HWY_INLINE void add(Vector weight, const Vectors& other) {
      at[0] = hn::MulAdd(weight, other.at[0], at[0]);
      if constexpr (Count == 2) at[1] = hn::MulAdd(weight, other.at[1], at[1]);
    }
  };

  template <std::size_t Count>
  static HWY_INLINE Vectors<Count> load(const T* point) {
    if constexpr (Count == 1) return {{hn::LoadU(tag, point)}};
    if constexpr (Count == 2) return {{hn::LoadU(tag, point), hn::LoadU(tag, point + lanes)}};
  }

  /// The two values at the distance r along an axis, added.
  template <std::size_t Count>
  HWY_INLINE Vectors<Count> pair(const T* point, std::size_t axis, std::size_t r) const {
    constexpr std::ptrdiff_t size = sizeof(T);
    const std::ptrdiff_t stride = axis == 0 ? size : axis == 1 ? line_bytes_ : plane_bytes_;
    const std::ptrdiff_t bytes = static_cast<std::ptrdiff_t>(r) * stride;
    return load<Count>(moved(point, -bytes)) + load<Count>(moved(point, bytes));
  }

  /// Adds the arms along the axes from `First` on, in short chains of dependent operations.
  template <std::size_t First, std::size_t Count>
  HWY_INLINE void add_arms(Vectors<Count>& sum, const T* point) const {
    if constexpr (Shared) {
#pragma GCC unroll 4
      for (std::size_t r = 1; r <= Radius; ++r) {
        auto ring = pair<Count>(point, First, r);
#pragma GCC unroll 2
        for (std::size_t axis = First + 1; axis < Axes; ++axis) {
          ring = ring + pair<Count>(point, axis, r);
        }
        sum.add(weights_[r - 1], ring);
      }
    } else {
#pragma GCC unroll 12
      for (std::size_t k = First * Radius; k < Axes * Radius; ++k) {
        sum.add(weights_[k], pair<Count>(point, k / Radius, k % Radius + 1));
      }
    }
  }

  /// The point at index i, with the strides ready to form its neighbours' addresses.
  template <bool FromStrides = true>
  HWY_INLINE const T* visit(std::size_t i) {
    const T* point = to_.values + i;
    if constexpr (!FromStrides) return point;
    keep_in_register(point);
    keep_in_register(line_bytes_);
    if constexpr (Axes == 3) keep_in_register(plane_bytes_);
    return point;
  }

  template <std::size_t Count>
  HWY_INLINE void update(Vectors<Count>& sum, const Vectors<Count>& value, std::size_t i) const {
    if constexpr (How == Finish::all) {
      sum = sum * load<Count>(to_.coefficient + i);
      sum.add(hn::Set(tag, to_.shift), value);
      sum.add(hn::Set(tag, to_.keep), load<Count>(kept_ + i));
    } else if constexpr (How == Finish::add) {
      sum.add(hn::Set(tag, to_.keep), load<Count>(to_.result + i));
    }
  }

  /// What comes from memory: the leading plane, the lines of the next tile, and the destination.
  /// A fixed distance takes no register, and a prefetch past the end of an array does no harm.
  HWY_INLINE void prefetch(const T* point, std::size_t i) const {
    constexpr std::ptrdiff_t ahead = tuning::prefetch_bytes;
    constexpr auto radius = static_cast<std::ptrdiff_t>(Radius);
    if constexpr (ahead > 0) {
      if constexpr (Axes == 3) hwy::Prefetch(moved(moved(point, radius * plane_bytes_), ahead));
      if constexpr (Axes == 2 || Radius > 1) {
        hwy::Prefetch(moved(moved(point, radius * line_bytes_), ahead));
      }
      if constexpr (How != Finish::stream) hwy::Prefetch(moved(to_.result + i, ahead));
      if constexpr (How == Finish::all) hwy::Prefetch(moved(to_.coefficient + i, ahead));
    }
  }

  template <std::size_t Count>
  HWY_INLINE void step(const T* point, std::size_t i, std::size_t since_last = lanes) {
    const auto value = load<Count>(point);
    auto sum = value * centre_;
    add_arms<0>(sum, point);
    update(sum, value, i);
    store(pending_, to_.result + (i - since_last));
    if constexpr (Count == 2) store(sum.at[0], to_.result + i);
    pending_ = sum.at[Count - 1];
  }

  /// Two vectors at a time share their addresses and use up a cache line, which may not survive
  /// until the next step if the planes are a power of two apart.
  HWY_INLINE void do_middle(std::size_t i, std::size_t last) {
    if (How != Finish::stream && short_step_ > 0) {
      step<1>(visit(i), i);
      i += short_step_;
      step<1>(visit(i), i, short_step_);
      i += lanes;
    }
    for (const std::size_t stop = last - lanes; i < stop; i += 2 * lanes) {
      if constexpr (crowded) keep_in_register(i);
      const T* point = visit<crowded>(i);
      prefetch(point, i);
      step<2>(point, i);
    }
    if (i < last) {
      const T* point = visit(i);
      prefetch(point, i);
      step<1>(point, i);
      i += lanes;
    }
    place_ = to_.result + (i - lanes);
  }

  static HWY_INLINE Vector block_product(const RowBlock<T>& block, std::size_t lane,
                                         const T* line) {
    const T* weights = block.weights + lane;
    const T* window = line + block.columns[0];
    keep_in_register(window);
    Vector sum = hn::LoadU(tag, weights) * hn::Set(tag, window[0]);
    std::size_t c = 1;
#pragma GCC unroll 12
    for (; c < block_rows<T> + Radius; ++c) {
      sum = hn::MulAdd(hn::LoadU(tag, weights + c * block_rows<T>), hn::Set(tag, window[c]), sum);
    }
    for (; c < block.columns.size(); ++c) {
      sum = hn::MulAdd(hn::LoadU(tag, weights + c * block_rows<T>),
                       hn::Set(tag, line[block.columns[c]]), sum);
    }
    return sum;
  }

  HWY_INLINE void do_blocks(std::span<const RowBlock<T>> blocks, std::size_t start) {
    for (const RowBlock<T>& block : blocks) {
      for (std::size_t lane = 0; lane < block_rows<T>; lane += lanes) {
        const Vector along = block_product(block, lane, to_.values + start);
        const std::size_t i = start + block.row + lane;
        const T* point = visit(i);
        const auto value = load<1>(point);
        auto sum = value * hn::Set(tag, lines_.end_centre);
        add_arms<1>(sum, point);
        sum.add(hn::Set(tag, lines_.end_weight), {{along}});
        update(sum, value, i);
        store(pending_, place_);
        pending_ = sum.at[0];
        place_ = to_.result + i;
      }
    }
  }

  const StarLines<T>& lines_;
  Destination<T> to_;
  /// With nothing to keep the result must not be read, so the values stand in, times zero.
  const T* kept_ = to_.keep != 0 ? to_.result : to_.values;
  std::size_t short_step_ = step_to_alignment(lines_);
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
  if (to.coefficient) return StarKernel<T, Radius, Axes, Shared, Finish::all>::run(lines);
  if (to.keep != 0) return StarKernel<T, Radius, Axes, Shared, Finish::add>::run(lines);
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

/// A target without vectors would gain little for the time that it takes to compile.
template <class T>
bool apply_if_vectorised(const StarLines<T>& lines) {
  constexpr bool vectorised = hn::MaxLanes(hn::ScalableTag<double>()) > 1;
  if constexpr (vectorised) choose_shape(lines);
  return vectorised;
}

bool star_of_doubles(const StarLines<double>& lines) { return apply_if_vectorised(lines); }
bool star_of_floats(const StarLines<float>& lines) { return apply_if_vectorised(lines); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(star_of_doubles);
HWY_EXPORT(star_of_floats);

bool apply_star(const StarLines<double>& lines) {
  return HWY_DYNAMIC_DISPATCH(star_of_doubles)(lines);
}
bool apply_star(const StarLines<float>& lines) {
  return HWY_DYNAMIC_DISPATCH(star_of_floats)(lines);
}

}  // namespace fdw::detail
#endif
