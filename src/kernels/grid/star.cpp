#include "kernels/grid/star.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/star.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cstdint>
#include <fdweights/detail/support/tuning.hpp>
#include <type_traits>

#include "kernels/grid/lookahead.hpp"
#include "kernels/grid/registers.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// What is done with a sum: it is stored, stored past the caches, added to what is kept, or put
/// through all that a Destination allows.
enum class Finish { store, stream, add, all };

/// `Count` vectors side by side.
template <class Tag, std::size_t Count>
struct Vectors {
  using T = hn::TFromD<Tag>;
  static constexpr Tag tag{};
  static constexpr bool fills_cache_line =
      Count == 1 && hn::MaxLanes(tag) * sizeof(T) == cache_line_bytes;

  static HWY_INLINE Vectors load(const T* point) {
    if constexpr (Count == 1) return {{hn::LoadU(tag, point)}};
    if constexpr (Count == 2) {
      return {{hn::LoadU(tag, point), hn::LoadU(tag, point + hn::MaxLanes(tag))}};
    }
  }

  HWY_INLINE Vectors operator+(const Vectors& other) const {
    if constexpr (Count == 1) return {{at[0] + other.at[0]}};
    if constexpr (Count == 2) return {{at[0] + other.at[0], at[1] + other.at[1]}};
  }
  HWY_INLINE Vectors operator-(const Vectors& other) const {
    if constexpr (Count == 1) return {{at[0] - other.at[0]}};
    if constexpr (Count == 2) return {{at[0] - other.at[0], at[1] - other.at[1]}};
  }
  HWY_INLINE Vectors operator*(const Vectors& other) const {
    if constexpr (Count == 1) return {{at[0] * other.at[0]}};
    if constexpr (Count == 2) return {{at[0] * other.at[0], at[1] * other.at[1]}};
  }
  HWY_INLINE Vectors operator*(hn::Vec<Tag> weight) const {
    if constexpr (Count == 1) return {{at[0] * weight}};
    if constexpr (Count == 2) return {{at[0] * weight, at[1] * weight}};
  }
  HWY_INLINE void add(hn::Vec<Tag> weight, const Vectors& other) {
    at[0] = hn::MulAdd(weight, other.at[0], at[0]);
    if constexpr (Count == 2) at[1] = hn::MulAdd(weight, other.at[1], at[1]);
  }

  hn::Vec<Tag> at[Count];
};

/// The sum of the vectors r points before and after this one. A load of either would straddle two
/// cache lines, so they are cut from the three whole vectors that every distance shares.
template <std::size_t R, class T>
HWY_INLINE auto shifted_pair(const T* point, std::size_t r) {
  constexpr hn::ScalableTag<T> tag;
  if constexpr (R > 1) {
    if (r < R) return shifted_pair<R - 1>(point, r);
  }
#if HWY_ARCH_X86 && HWY_MAX_BYTES == 64
  constexpr hn::ScalableTag<std::uint32_t> words;
  constexpr int shift = R * sizeof(T) / sizeof(std::uint32_t);
  const auto before = hn::BitCast(words, hn::LoadU(tag, point - hn::MaxLanes(tag))).raw;
  const auto own = hn::BitCast(words, hn::LoadU(tag, point)).raw;
  const auto after = hn::BitCast(words, hn::LoadU(tag, point + hn::MaxLanes(tag))).raw;
  // The masked form, as GCC 12 warns of the other's undefined vector.
  using Words = hn::Vec<decltype(words)>;
  return hn::BitCast(tag, Words{_mm512_maskz_alignr_epi32(0xffff, own, before, 16 - shift)}) +
         hn::BitCast(tag, Words{_mm512_maskz_alignr_epi32(0xffff, after, own, shift)});
#else
  return hn::LoadU(tag, point - R) + hn::LoadU(tag, point + R);
#endif
}

/// The blocks at the ends of a line are at most 32 bytes wide.
template <class T>
using EndTag = hn::CappedTag<T, block_rows<T>>;

/// A block's product with a line, where a NaN does not get through the zeros that fill the block.
template <class T>
HWY_INLINE auto careful_block_product(const RowBlock<T>& block, std::size_t lane, const T* line) {
  constexpr EndTag<T> tag;
  auto sum = hn::Zero(tag);
  for (std::size_t c = 0; c < block.columns.size(); ++c) {
    const auto weights = hn::LoadU(tag, block.weights + (c * block_rows<T> + lane));
    auto value = hn::Set(tag, line[block.columns[c]]);
    if constexpr (takes_differences<T>) value = value - hn::LoadU(tag, line + (block.row + lane));
    sum = hn::MulAdd(weights, hn::IfThenZeroElse(weights == hn::Zero(tag), value), sum);
  }
  return sum;
}

/// `Shared` says that every axis has the same weights, which then all fit in AVX2's registers.
///
/// Each store waits for the next vector's loads. So a vector may overlap the one before it, and no
/// load stalls behind a store whose address ends in the same twelve bits.
template <class T, std::size_t Radius, std::size_t Axes, bool Shared, Finish How>
class StarKernel {
 public:
  static HWY_NOINLINE void run(const StarLines<T>& lines) {
    StarKernel kernel(lines);
    const LineMatrix<T> ends = *lines.ends;
    // The first stores have no result to store yet.
    HWY_ALIGN T nowhere[lanes];
    kernel.place_ = kernel.end_place_ = nowhere;
    for (std::size_t line = 0, start = 0; line < lines.count; ++line, start += ends.rows) {
      kernel.prefetch(kernel.to_.values + start, start);
      kernel.do_blocks(ends.head, start);
      kernel.do_middle(start + ends.band.first, start + ends.band.last);
      kernel.do_blocks(ends.tail, start);
    }
    store(tag, kernel.pending_, kernel.place_);
    store(end_tag, kernel.end_pending_, kernel.end_place_);
    if constexpr (How == Finish::stream) hwy::FlushStream();
  }

 private:
  /// Stores past the caches must be aligned, which only the blocks' width is sure to be.
  using Tag = std::conditional_t<How == Finish::stream, EndTag<T>, hn::ScalableTag<T>>;
  using Vector = hn::Vec<Tag>;
  using EndVector = hn::Vec<EndTag<T>>;
  static constexpr Tag tag{};
  static constexpr EndTag<T> end_tag{};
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
        pending_(hn::Zero(tag)),
        end_pending_(hn::Zero(end_tag)) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < weight_sets * Radius; ++k) {
      weights_[k] = hn::Set(tag, lines.weights[k / Radius][k % Radius]);
    }
  }

  /// If every line's middle starts off a vector's boundary by the same amount, one short step keeps
  /// the later loads from straddling cache lines.
  static HWY_INLINE std::size_t step_to_alignment(const StarLines<T>& lines) {
    const LineMatrix<T>& ends = *lines.ends;
    if (ends.rows % lanes != 0 || ends.band.size() < 2 * lanes) return 0;
    return -(reinterpret_cast<std::uintptr_t>(lines.to.values + ends.band.first) / sizeof(T)) %
           lanes;
  }

  static HWY_INLINE const T* moved(const T* point, std::ptrdiff_t bytes) {
    return reinterpret_cast<const T*>(reinterpret_cast<const char*>(point) + bytes);
  }

  template <class AnyTag>
  static HWY_INLINE void store(AnyTag any, hn::Vec<AnyTag> result, T* place) {
    if constexpr (How == Finish::stream) {
      hn::Stream(result, any, place);
    } else {
      hn::StoreU(result, any, place);
    }
  }

  template <class Sums>
  [[nodiscard]] HWY_INLINE auto weight(std::size_t k) const {
    if constexpr (hn::MaxLanes(Sums::tag) == lanes) {
      return weights_[k];
    } else {
      return hn::LowerHalf(end_tag, weights_[k]);
    }
  }

  /// The two values at the distance r along an axis, added.
  template <class Sums>
  HWY_INLINE Sums pair(const T* point, std::size_t axis, std::size_t r) const {
    if constexpr (Radius > 1 && Sums::fills_cache_line) {
      if (axis == 0) return {{shifted_pair<Radius>(point, r)}};
    }
    constexpr std::ptrdiff_t size = sizeof(T);
    const std::ptrdiff_t stride = axis == 0 ? size : axis == 1 ? line_bytes_ : plane_bytes_;
    const std::ptrdiff_t bytes = static_cast<std::ptrdiff_t>(r) * stride;
    return Sums::load(moved(point, -bytes)) + Sums::load(moved(point, bytes));
  }

  /// Adds the arms along the axes from `First` on, in short chains of dependent operations. With
  /// differences, `level` is what a ring or a pair comes to on constant data, rounding included.
  template <std::size_t First, class Sums>
  HWY_INLINE void add_arms(Sums& sum, const T* point, const Sums& value) const {
    const Sums level = value * hn::Set(Sums::tag, T{2 * (Shared ? Axes - First : 1)});
    if constexpr (Shared) {
#pragma GCC unroll 4
      for (std::size_t r = 1; r <= Radius; ++r) {
        Sums ring = pair<Sums>(point, First, r);
#pragma GCC unroll 2
        for (std::size_t axis = First + 1; axis < Axes; ++axis) {
          ring = ring + pair<Sums>(point, axis, r);
        }
        sum.add(weight<Sums>(r - 1), takes_differences<T> ? ring - level : ring);
      }
    } else {
#pragma GCC unroll 12
      for (std::size_t k = First * Radius; k < Axes * Radius; ++k) {
        const Sums both = pair<Sums>(point, k / Radius, k % Radius + 1);
        sum.add(weight<Sums>(k), takes_differences<T> ? both - level : both);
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

  template <class Sums>
  HWY_INLINE void update(Sums& sum, const Sums& value, std::size_t i) const {
    if constexpr (How == Finish::all) {
      sum = sum * Sums::load(to_.coefficient + i);
      sum.add(hn::Set(Sums::tag, to_.shift), value);
      sum.add(hn::Set(Sums::tag, to_.keep), Sums::load(kept_ + i));
    } else if constexpr (How == Finish::add) {
      sum.add(hn::Set(Sums::tag, to_.keep), Sums::load(to_.result + i));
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
  HWY_INLINE void step(const T* point, std::size_t i) {
    const auto value = Vectors<Tag, Count>::load(point);
    auto sum = value * centre_;
    add_arms<0>(sum, point, value);
    update(sum, value, i);
    store(tag, pending_, place_);
    if constexpr (Count == 2) store(tag, sum.at[0], to_.result + i);
    pending_ = sum.at[Count - 1];
    place_ = to_.result + (i + (Count - 1) * lanes);
  }

  /// Each step uses up a cache line, which may not survive until the next if the planes are a
  /// power of two apart. With narrower vectors, two at a time share their addresses.
  HWY_INLINE void do_middle(std::size_t i, std::size_t last) {
    constexpr std::size_t count = lanes * sizeof(T) < cache_line_bytes ? 2 : 1;
    if (How != Finish::stream && short_step_ > 0) {
      step<1>(visit(i), i);
      i += short_step_;
    }
    for (const std::size_t stop = last - count * lanes; i <= stop; i += count * lanes) {
      if constexpr (crowded) keep_in_register(i);
      const T* point = visit<crowded>(i);
      prefetch(point, i);
      step<count>(point, i);
    }
    for (; i < last; i += lanes) {
      const std::size_t at = std::min(i, last - lanes);
      const T* point = visit(at);
      prefetch(point, at);
      step<1>(point, at);
    }
  }

  static HWY_INLINE EndVector block_product(const RowBlock<T>& block, std::size_t lane,
                                            const T* line, EndVector own) {
    const T* weights = block.weights + lane;
    const T* window = line + block.columns[0];
    keep_in_register(window);
    EndVector sum = hn::Zero(end_tag);
    std::size_t c = 0;
#pragma GCC unroll 12
    for (; c < block_rows<T> + Radius; ++c) add_column(sum, weights, c, window[c], own);
    for (; c < block.columns.size(); ++c) add_column(sum, weights, c, line[block.columns[c]], own);
    if (HWY_LIKELY(hn::AllFalse(end_tag, hn::IsNaN(sum)))) return sum;
    return careful_block_product(block, lane, line);
  }

  static HWY_INLINE void add_column(EndVector& sum, const T* weights, std::size_t c, T value,
                                    EndVector own) {
    const EndVector spread = hn::Set(end_tag, value);
    sum = hn::MulAdd(hn::LoadU(end_tag, weights + c * block_rows<T>),
                     takes_differences<T> ? spread - own : spread, sum);
  }

  HWY_INLINE void do_blocks(std::span<const RowBlock<T>> blocks, std::size_t start) {
    for (const RowBlock<T>& block : blocks) {
      for (std::size_t lane = 0; lane < block_rows<T>; lane += hn::MaxLanes(end_tag)) {
        const std::size_t i = start + block.row + lane;
        const auto value = Vectors<EndTag<T>, 1>::load(to_.values + i);
        const EndVector along = block_product(block, lane, to_.values + start, value.at[0]);
        auto sum = value * hn::Set(end_tag, lines_.end_centre);
        add_arms<1>(sum, visit(i), value);
        sum.add(hn::Set(end_tag, lines_.end_weight), {{along}});
        update(sum, value, i);
        store(end_tag, end_pending_, end_place_);
        end_pending_ = sum.at[0];
        end_place_ = to_.result + i;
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
  EndVector end_pending_;
  T* place_ = nullptr;
  T* end_place_ = nullptr;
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
  if constexpr (Radius > (takes_differences<T> ? 1 : 2)) {
    if (lines.weights[0] == lines.weights[1] && lines.weights[0] == lines.weights[2]) {
      return choose_finish<T, Radius, 3, true>(lines);
    }
  }
  choose_finish<T, Radius, 3, false>(lines);
}

/// A target without vectors would gain little for the time that it takes to compile.
template <class T>
bool apply_if_vectorised(const StarLines<T>& lines) {
  if constexpr (hn::MaxLanes(hn::ScalableTag<double>()) > 1) {
    const std::size_t middle = lines.ends->band.size();
    if (middle < hn::MaxLanes(hn::ScalableTag<T>())) return false;
    choose_shape(lines);
    return true;
  }
  return false;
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
