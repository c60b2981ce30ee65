// Every value is loaded once a tap whatever the stencil, so loads set the pace. Taking many vectors
// through each tap in turn makes the loads of weights and addresses few beside them.
#include "kernels/grid/runs.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/runs.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fdweights/detail/support/tuning.hpp>

#include "kernels/grid/registers.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Two sets of sums must fit in the registers, of which x86-64 has 16 before AVX-512.
constexpr std::size_t chunk_vectors =
    HWY_ARCH_X86 && HWY_MAX_BYTES < 64 ? tuning::accumulators * 3 / 4 : tuning::accumulators;

/// `Count` vectors side by side.
template <class Tag, std::size_t Count>
struct Chunk {
  using T = hn::TFromD<Tag>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);

  HWY_INLINE Chunk() {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) at[k] = hn::Zero(tag);
  }

  HWY_INLINE explicit Chunk(const T* values) {
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) at[k] = hn::LoadU(tag, values + k * lanes);
  }

  HWY_INLINE void add(const Chunk& other) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) at[k] = at[k] + other.at[k];
  }

  /// Adds other * factors.
  HWY_INLINE void add(const Chunk& other, const T* factors) {
    keep_in_register(factors);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      at[k] = hn::MulAdd(other.at[k], hn::LoadU(tag, factors + k * lanes), at[k]);
    }
  }

  HWY_INLINE void add(T weight, const T* values) {
    const Vector w = hn::Set(tag, weight);
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      at[k] = hn::MulAdd(w, hn::LoadU(tag, values + k * lanes), at[k]);
    }
  }

  HWY_INLINE void add_differences(T weight, const T* values, const Chunk& pivot) {
    const Vector w = hn::Set(tag, weight);
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      at[k] = hn::NegMulAdd(w, pivot.at[k] - hn::LoadU(tag, values + k * lanes), at[k]);
    }
  }

  /// With a weight for each point, of which some may be zero if `Masked`.
  template <bool Masked>
  HWY_INLINE void add_weighted(const T* weights, const T* values, const Chunk& pivot) {
    keep_in_register(weights);
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      const Vector w = hn::LoadU(tag, weights + k * lanes);
      Vector value = hn::LoadU(tag, values + k * lanes);
      if constexpr (takes_differences<T>) value = value - pivot.at[k];
      if constexpr (Masked) value = hn::IfThenZeroElse(w == hn::Zero(tag), value);
      at[k] = hn::MulAdd(w, value, at[k]);
    }
  }

  HWY_INLINE void multiply(T factor) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) at[k] = at[k] * hn::Set(tag, factor);
  }

  HWY_INLINE void multiply(const T* factors) {
    keep_in_register(factors);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) at[k] = at[k] * hn::LoadU(tag, factors + k * lanes);
  }

  HWY_INLINE void store(T* result, bool stream) const {
    keep_in_register(result);
    if (stream) {
#pragma GCC unroll 16
      for (std::size_t k = 0; k < Count; ++k) hn::Stream(at[k], tag, result + k * lanes);
    } else {
#pragma GCC unroll 16
      for (std::size_t k = 0; k < Count; ++k) hn::StoreU(at[k], tag, result + k * lanes);
    }
  }

  /// Stores only the points in `part`.
  HWY_INLINE void store(T* result, bool stream, IndexRange part) const {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      const std::size_t start = k * lanes;
      if (part.first <= start && start + lanes <= part.last) {
        stream ? hn::Stream(at[k], tag, result + start) : hn::StoreU(at[k], tag, result + start);
      } else if (part.first < start + lanes) {
        const auto skipped = hn::FirstN(tag, std::max(part.first, start) - start);
        const auto reached = hn::FirstN(tag, std::min(part.last - start, lanes));
        hn::BlendedStore(at[k], hn::AndNot(skipped, reached), tag, result + start);
      }
    }
  }

  Vector at[Count];
};

/// Where a job's sums go.
template <class T>
struct Target {
  T* result;
  std::size_t line;
  std::size_t length;
  std::size_t lines;
  FetchShare share;
  bool stream = false;
};

/// Covers the target with chunks, which job.sum<Chunk>(first point) gives after job.begin(line). A
/// chunk at an end reaches back over points that are done, and stores only the others. So no digit
/// depends on where an array starts, and a job may read its own result.
template <class T, std::size_t Most, class Job>
class Cover {
 public:
  static HWY_NOINLINE void run(Job job, const Target<T>& target) {
    const std::size_t length = target.length;
    if (length < lanes) return singly(job, target);
    // A vector that straddles two cache lines takes two loads. Arrays tend to be skewed alike, so
    // a long run starts with a short step to the result's boundary.
    const bool align = length >= 2 * Most * lanes;
    const bool stream = align && target.stream;
    Lookahead* const lookahead = target.share.lookahead;
    constexpr double fours_a_chunk =
        static_cast<double>(Most * lanes * sizeof(T)) / (4 * cache_line_bytes);
    const auto fetched = static_cast<std::size_t>(target.share.rate * fours_a_chunk + 0.99);
    for (std::size_t line = 0; line < target.lines; ++line) {
      job.begin(line);
      T* const result = target.result + line * target.line;
      std::size_t i = align ? -(reinterpret_cast<std::uintptr_t>(result) / sizeof(T)) % lanes : 0;
      const std::size_t end = align ? length - (length - i) % lanes : length;
      if (stream && end < length) hwy::Prefetch(result + end);
      if (i > 0) part<1>(job, result, 0, {0, i}, false);
      for (; i + Most * lanes <= end; i += Most * lanes) {
        if (lookahead) lookahead->fetch(fetched);
        job.template sum<Chunk<Tag, Most>>(i).store(result + i, stream);
      }
      while (i + lanes < end && end >= half) {
        if (lookahead) lookahead->fetch((fetched + 1) / 2);
        const std::size_t at = std::min(i, end - half);
        part<Most / 2>(job, result, at, {i - at, half}, stream);
        i = at + half;
      }
      while (i < length) {
        const std::size_t at = std::min(i, length - lanes);
        part<1>(job, result, at, {i - at, lanes}, stream);
        i = at + lanes;
      }
    }
  }

 private:
  using Tag = hn::ScalableTag<T>;
  static constexpr std::size_t lanes = hn::MaxLanes(Tag());
  static constexpr std::size_t half = Most / 2 * lanes;

  template <std::size_t Count>
  static HWY_NOINLINE void part(const Job job, T* result, std::size_t at, IndexRange stored,
                                bool stream) {
    job.template sum<Chunk<Tag, Count>>(at).store(result + at, stream, stored);
  }

  static HWY_NOINLINE void singly(Job job, const Target<T>& target) {
    for (std::size_t line = 0; line < target.lines; ++line) {
      job.begin(line);
      for (std::size_t i = 0; i < target.length; ++i) {
        job.template sum<Chunk<hn::CappedTag<T, 1>, 1>>(i).store(
            target.result + (line * target.line + i), false);
      }
    }
  }
};

/// The taps of a line are listed first, so that each costs a chunk only an address and a weight.
template <class T>
class TapJob {
 public:
  HWY_INLINE TapJob(std::span<const TapGroup<T>> groups, TapStep<T>* steps)
      : groups_(groups), steps_(steps) {}

  /// The taps that have no coefficient come first.
  HWY_INLINE void begin(std::size_t line) {
    line_ = line;
    TapStep<T>* step = steps_;
    for (const TapGroup<T>& group : groups_) {
      if (group.coefficients.empty()) step = list_taps(step, group);
    }
    plain_end_ = step;
    for (const TapGroup<T>& group : groups_) {
      if (group.coefficients.empty()) continue;
      const RunCoefficient<T>& first = group.coefficients[0];
      TapStep<T>* const end = list_taps(step + 1, group);
      step->data =
          group.coefficients.size() == 1 && !first.level ? first.data + line * first.line : nullptr;
      step->taps = static_cast<std::size_t>(end - step - 1);
      step->group = &group;
      if (step->taps > 0) step = end;
    }
    end_ = step;
  }

  template <class Sums>
  [[nodiscard]] HWY_INLINE Sums sum(std::size_t i) const {
    Sums total;
    add_taps(total, steps_, plain_end_, i);
    for (const TapStep<T>* step = plain_end_; step != end_;) {
      const TapStep<T>& head = *step;
      step += 1 + head.taps;
      Sums sums;
      if constexpr (takes_differences<T>) {
        add_taps(sums, &head + 1, step, i);
      } else {
        sums = Sums((&head)[1].data + i);
        sums.multiply((&head)[1].weight);
        add_taps(sums, &head + 2, step, i);
      }
      if (HWY_LIKELY(head.data)) {
        total.add(sums, head.data + i);
        continue;
      }
      for (const RunCoefficient<T>& coefficient : head.group->coefficients) {
        const T* data = coefficient.data + line_ * coefficient.line;
        coefficient.level ? sums.multiply(*data) : sums.multiply(data + i);
      }
      total.add(sums);
    }
    return total;
  }

 private:
  HWY_INLINE TapStep<T>* list_taps(TapStep<T>* step, const TapGroup<T>& group) const {
    for (const TapSum<T>& term : group.sums) {
      const std::size_t point = term.shift + line_ * term.line;
      const T* weights = term.weights + line_ * term.weights_step;
      const bool differences = takes_differences<T> && term.differences;
      const T* const* taps = term.taps;
      for (std::size_t t = differences ? 1 : 0, count = term.count; t < count; ++t) {
        step->data = taps[t] + point;
        step->weight = weights[t];
        if constexpr (takes_differences<T>) step->pivot = differences ? taps[0] + point : nullptr;
        if (HWY_LIKELY(step->weight != 0)) ++step;
      }
    }
    return step;
  }

  template <class Sums>
  static HWY_INLINE void add_taps(Sums& sums, const TapStep<T>* step, const TapStep<T>* end,
                                  std::size_t i) {
    while (step != end) {
      if (const T* from = takes_differences<T> ? step->pivot : nullptr) {
        const Sums pivot(from + i);
        for (; step != end && step->pivot == from; ++step) {
          sums.add_differences(step->weight, step->data + i, pivot);
        }
      } else {
        sums.add(step->weight, step->data + i);
        ++step;
      }
    }
  }

  std::span<const TapGroup<T>> groups_;
  TapStep<T>* steps_;
  const TapStep<T>* plain_end_ = nullptr;
  const TapStep<T>* end_ = nullptr;
  std::size_t line_ = 0;
};

template <class T>
void sum_any(const TapRun<T>& run) {
  Cover<T, chunk_vectors, TapJob<T>>::run(
      {run.groups, run.steps},
      {run.result, run.line, run.length, run.lines, run.share, run.stream});
}

/// Part of a band whose weights vary from row to row.
template <class T>
struct DiagonalJob {
  TapSum<T> term;
  std::size_t diagonal_length;
  bool has_zeros;

  HWY_INLINE void begin(std::size_t line) { term.shift = line * term.line; }

  template <class Sums>
  [[nodiscard]] HWY_INLINE Sums sum(std::size_t i) const {
    const std::size_t point = term.shift + i;
    const bool differences = takes_differences<T> && term.differences;
    const Sums pivot = differences ? Sums(term.taps[0] + point) : Sums();
    Sums sums;
    for (std::size_t t = differences ? 1 : 0; t < term.count; ++t) {
      const T* weights = term.weights + (t * diagonal_length + i);
      has_zeros ? sums.template add_weighted<true>(weights, term.taps[t] + point, pivot)
                : sums.template add_weighted<false>(weights, term.taps[t] + point, pivot);
    }
    return sums;
  }
};

template <class T>
void multiply_band(const LineProduct<T>& product) {
  const LineMatrix<T>& matrix = product.matrix;
  const IndexRange rows = product.rows.within({matrix.band_begin, matrix.band_end});
  if (rows.size() == 0) return;
  for (std::size_t t = 0; t < matrix.offsets.size(); ++t) {
    const std::size_t column = rows.first + static_cast<std::size_t>(matrix.offsets[t]);
    product.taps[t] = product.values + product.window.place(column);
  }
  TapSum<T> term{.taps = product.taps,
                 .weights = matrix.weights,
                 .count = matrix.offsets.size(),
                 .line = product.line,
                 .differences = matrix.differences};
  Target<T> target{product.result + (rows.first - product.rows.first), product.result_line,
                   rows.size(), product.lines, product.share};
  if (matrix.diagonal_length > 0) {
    term.weights += rows.first - matrix.band_begin;
    return Cover<T, chunk_vectors, DiagonalJob<T>>::run(
        {term, matrix.diagonal_length, matrix.has_zeros}, target);
  }
  // One run may pass over the ends of all the lines, since the blocks overwrite them afterwards.
  if (product.rows.size() == product.line && product.line == product.result_line) {
    target.length += (target.lines - 1) * target.line;
    target.lines = 1;
  }
  const TapGroup<T> group{{&term, 1}, {}};
  Cover<T, chunk_vectors, TapJob<T>>::run({{&group, 1}, product.steps}, target);
}

/// One block of rows, times a few lines at once. Unless `Windowed`, the lines are whole.
template <class T, bool Windowed>
class BlockProduct {
 public:
  BlockProduct(const LineProduct<T>& product, const RowBlock<T>& block)
      : product_(product), block_(block) {}

  /// A block taller than the matrix spills into the next line, so this goes up the block and then
  /// down the lines: what is spilled is overwritten.
  HWY_INLINE void run() const {
    std::size_t line = 0;
    for (; line + 4 <= product_.lines; line += 4) {
      for (std::size_t end = block_rows<T>; end > 0; end -= lanes) quick<4>(line, end - lanes);
    }
    for (; line < product_.lines; ++line) {
      for (std::size_t end = block_rows<T>; end > 0; end -= lanes) quick<1>(line, end - lanes);
    }
  }

 private:
  using Tag = hn::CappedTag<T, block_rows<T>>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);

  /// Rows that were not asked for may have columns outside the window. Any value will do for them.
  [[nodiscard]] HWY_INLINE std::size_t place(std::size_t column) const {
    return Windowed ? std::min(product_.window.place(column), product_.window.count - 1) : column;
  }

  [[nodiscard]] HWY_INLINE Vector pivots(const T* values, std::size_t lane) const {
    if constexpr (!takes_differences<T>) return hn::Zero(tag);
    if (!Windowed && block_.own_pivots) return hn::LoadU(tag, values + (block_.row + lane));
    std::array<T, lanes> gathered;
    for (std::size_t k = 0; k < lanes; ++k) {
      gathered[k] = block_.pivot_factors[lane + k] * values[place(block_.pivots[lane + k])];
    }
    return hn::LoadU(tag, gathered.data());
  }

  static HWY_INLINE Vector difference(T value, Vector pivot) {
    return takes_differences<T> ? hn::Set(tag, value) - pivot : hn::Set(tag, value);
  }

  [[nodiscard]] HWY_INLINE T* result(std::size_t line, std::size_t lane) const {
    const std::size_t index = line * product_.result_line + block_.row + lane;
    return product_.result + static_cast<std::ptrdiff_t>(index - product_.rows.first);
  }

  template <std::size_t Lines>
  HWY_INLINE void quick(std::size_t first, std::size_t lane) const {
    const T* values = product_.values + first * product_.line;
    const std::size_t stride = product_.line;
    Vector sums[Lines];
    Vector pivot[Lines];
#pragma GCC unroll 4
    for (std::size_t line = 0; line < Lines; ++line) {
      sums[line] = hn::Zero(tag);
      pivot[line] = pivots(values + line * stride, lane);
    }
    for (std::size_t c = 0; c < block_.columns.size(); ++c) {
      const Vector weights = hn::LoadU(tag, block_.weights + (c * block_rows<T> + lane));
      const T* value = values + place(block_.columns[c]);
#pragma GCC unroll 4
      for (std::size_t line = 0; line < Lines; ++line) {
        sums[line] = hn::MulAdd(weights, difference(value[line * stride], pivot[line]), sums[line]);
      }
    }
    Vector all = sums[0];
    T* const to = result(first, lane);
    const std::size_t result_line = product_.result_line;
#pragma GCC unroll 4
    for (std::size_t line = 0; line < Lines; ++line) {
      hn::StoreU(sums[line], tag, to + line * result_line);
      if (line > 0) all = all + sums[line];
    }
    if (HWY_LIKELY(hn::AllFalse(tag, hn::IsNaN(all)))) return;
    for (std::size_t line = 0; line < Lines; ++line) careful(first + line, lane);
  }

  /// The same sums, but a NaN does not get through the zeros that fill the block.
  HWY_NOINLINE void careful(std::size_t line, std::size_t lane) const {
    const T* values = product_.values + line * product_.line;
    Vector pivot = pivots(values, lane);
    pivot = hn::IfThenElseZero(hn::IsFinite(pivot), pivot);
    Vector sum = hn::Zero(tag);
    for (std::size_t c = 0; c < block_.columns.size(); ++c) {
      const Vector weights = hn::LoadU(tag, block_.weights + (c * block_rows<T> + lane));
      const Vector value = difference(values[place(block_.columns[c])], pivot);
      sum = hn::MulAdd(weights, hn::IfThenZeroElse(weights == hn::Zero(tag), value), sum);
    }
    hn::StoreU(sum, tag, result(line, lane));
  }

  const LineProduct<T>& product_;
  const RowBlock<T>& block_;
};

template <class T>
HWY_NOINLINE void multiply_blocks(const LineProduct<T>& product,
                                  std::span<const RowBlock<T>> blocks) {
  auto block = std::ranges::partition_point(
      blocks, [&](const RowBlock<T>& b) { return b.row + block_rows<T> <= product.rows.first; });
  for (; block != blocks.end() && block->row < product.rows.last; ++block) {
    product.window.whole() ? BlockProduct<T, false>(product, *block).run()
                           : BlockProduct<T, true>(product, *block).run();
  }
}

template <class T>
void multiply_any(const LineProduct<T>& product) {
  multiply_band(product);
  multiply_blocks(product, product.matrix.head);
  multiply_blocks(product, product.matrix.tail);
}

void sum_doubles(const TapRun<double>& run) { sum_any(run); }
void sum_floats(const TapRun<float>& run) { sum_any(run); }
void multiply_doubles(const LineProduct<double>& product) { multiply_any(product); }
void multiply_floats(const LineProduct<float>& product) { multiply_any(product); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(sum_doubles);
HWY_EXPORT(sum_floats);
HWY_EXPORT(multiply_doubles);
HWY_EXPORT(multiply_floats);

void sum_taps(const TapRun<double>& run) { HWY_DYNAMIC_DISPATCH(sum_doubles)(run); }
void sum_taps(const TapRun<float>& run) { HWY_DYNAMIC_DISPATCH(sum_floats)(run); }

void multiply_lines(const LineProduct<double>& product) {
  HWY_DYNAMIC_DISPATCH(multiply_doubles)(product);
}
void multiply_lines(const LineProduct<float>& product) {
  HWY_DYNAMIC_DISPATCH(multiply_floats)(product);
}

}  // namespace fdw::detail
#endif
