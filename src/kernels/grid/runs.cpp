// Every value is loaded once a tap whatever the stencil, so loads set the pace. Taking many vectors
// through each tap in turn makes the loads of weights and offsets few beside them.
#include "kernels/grid/runs.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/runs.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <fdweights/detail/support/tuning.hpp>

#include "kernels/grid/registers.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using OneLane = hn::CappedTag<T, 1>;

/// `Count` vectors side by side, except that the last starts at `last` and may overlap its
/// neighbour. All are loaded before any is stored, so the overlap does no harm.
template <class Tag, std::size_t Count>
struct Chunk {
  using T = hn::TFromD<Tag>;
  static constexpr Tag tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);

  HWY_INLINE explicit Chunk(std::size_t last_start) : last(last_start) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) sums[k] = hn::Zero(tag);
  }

  [[nodiscard]] HWY_INLINE std::size_t start(std::size_t k) const {
    return k + 1 < Count ? k * lanes : last;
  }

  HWY_INLINE void add(T weight, const T* values) {
    const auto w = hn::Set(tag, weight);
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      sums[k] = hn::MulAdd(w, hn::LoadU(tag, values + start(k)), sums[k]);
    }
  }

  HWY_INLINE void add(const T* weights, const T* values) {
    keep_in_register(weights);
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) {
      sums[k] = hn::MulAdd(hn::LoadU(tag, weights + start(k)), hn::LoadU(tag, values + start(k)),
                           sums[k]);
    }
  }

  HWY_INLINE void multiply(T factor) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) sums[k] = sums[k] * hn::Set(tag, factor);
  }

  HWY_INLINE void multiply(const T* factors) {
    keep_in_register(factors);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) sums[k] = sums[k] * hn::LoadU(tag, factors + start(k));
  }

  HWY_INLINE void store(T* result) const {
    keep_in_register(result);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count; ++k) hn::StoreU(sums[k], tag, result + start(k));
  }

  /// A prefetch past the end of an array does no harm.
  static HWY_INLINE void prefetch(const T* values) {
    values += tuning::prefetch_bytes / sizeof(T);
    keep_in_register(values);
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Count * lanes; k += 64 / sizeof(T)) hwy::Prefetch(values + k);
  }

  std::size_t last;
  hn::Vec<Tag> sums[Count];
};

/// Takes a job's points from 0 to `length` in chunks: job(chunk, first point).
template <class T, std::size_t Most, class Job>
class Chunks {
 public:
  static void run(const Job& job, std::size_t length) {
    if (length < lanes) {
      for (std::size_t i = 0; i < length; ++i) job(Chunk<OneLane<T>, 1>(0), i);
      return;
    }
    // Leaves at least one vector, so that the overlap falls within the final chunk.
    std::size_t i = 0;
    for (; length - i >= (Most + 1) * lanes; i += Most * lanes) {
      job(Chunk<Tag, Most>((Most - 1) * lanes), i);
    }
    finish<Most + 1>(job, i, length - i);
  }

 private:
  using Tag = hn::ScalableTag<T>;
  static constexpr std::size_t lanes = hn::MaxLanes(Tag());

  template <std::size_t Count>
  static HWY_INLINE void finish(const Job& job, std::size_t i, std::size_t rest) {
    if constexpr (Count > 1) {
      if (rest <= (Count - 1) * lanes) return finish<Count - 1>(job, i, rest);
    }
    job(Chunk<Tag, Count>(rest - lanes), i);
  }
};

template <class T>
struct TapJob {
  const TapRun<T>& run;

  template <class Sums>
  HWY_INLINE void operator()(Sums chunk, std::size_t i) const {
    const Destination<T>& to = run.to;
    const std::ptrdiff_t point = run.origin + static_cast<std::ptrdiff_t>(i);
    if (tuning::prefetch_bytes > 0 && run.prefetch) {
      Sums::prefetch(run.values + (point + run.lead));
      Sums::prefetch(to.result + i);
      if (to.coefficient) Sums::prefetch(to.coefficient + i);
    }
    if (run.partial) chunk.add(run.partial_weight, run.partial + i);
    for (const Tap<T>& tap : run.taps) chunk.add(tap.weight, run.values + (point + tap.offset));
    if (run.scale != 1) chunk.multiply(run.scale);
    if (to.coefficient) chunk.multiply(to.coefficient + i);
    if (to.shift != 0) chunk.add(to.shift, to.values + i);
    if (to.keep != 0) chunk.add(to.keep, to.result + i);
    chunk.store(to.result + i);
  }
};

template <class T>
void sum_any(const TapRun<T>& run) {
  Chunks<T, tuning::accumulators, TapJob<T>>::run({run}, run.length);
}

/// Part of a band whose weights vary from row to row. The arrays start at its first row.
template <class T>
struct DiagonalJob {
  T* result;
  const LineMatrix<T>& matrix;
  const T* diagonals;
  const T* values;
  std::ptrdiff_t origin;

  template <class Sums>
  HWY_INLINE void operator()(Sums chunk, std::size_t i) const {
    const T* weights = diagonals + i;
    const std::size_t length = matrix.band_end - matrix.band_begin;
    const std::ptrdiff_t point = origin + static_cast<std::ptrdiff_t>(i);
    for (std::size_t t = 0; t < matrix.taps.size(); ++t) {
      chunk.add(weights + t * length, values + (point + matrix.taps[t].offset));
    }
    chunk.store(result + i);
  }
};

template <class T>
void multiply_band(const LineProduct<T>& product) {
  const LineMatrix<T>& matrix = product.matrix;
  const std::size_t first = std::max(product.first, matrix.band_begin);
  const std::size_t last = std::min(product.last, matrix.band_end);
  if (first >= last) return;
  // One run may pass over the ends of all the lines, since the blocks overwrite them afterwards.
  const bool joined = !matrix.diagonals && matrix.rows == matrix.columns;
  const std::size_t length = last - first + (joined ? (product.count - 1) * matrix.rows : 0);
  for (std::size_t line = 0; line < (joined ? 1 : product.count); ++line) {
    T* result = product.result + (line * matrix.rows + first - product.first);
    const auto origin = static_cast<std::ptrdiff_t>(line * matrix.columns + first);
    if (matrix.diagonals) {
      const T* diagonals = matrix.diagonals + (first - matrix.band_begin);
      Chunks<T, tuning::accumulators / 2, DiagonalJob<T>>::run(
          {result, matrix, diagonals, product.values, origin}, length);
    } else {
      sum_any<T>({.to = {result},
                  .length = length,
                  .values = product.values,
                  .origin = origin,
                  .taps = matrix.taps});
    }
  }
}

/// A block taller than the matrix spills into the next line, so this goes up the block and then
/// down the lines: what is spilled is overwritten.
template <std::size_t Lines, class T>
HWY_INLINE void multiply_block(T* result, const LineMatrix<T>& matrix, const RowBlock<T>& block,
                               const T* values) {
  constexpr hn::CappedTag<T, block_rows<T>> tag;
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  for (std::size_t end = block_rows<T>; end > 0; end -= lanes) {
    hn::Vec<decltype(tag)> sums[Lines];
#pragma GCC unroll 4
    for (std::size_t line = 0; line < Lines; ++line) sums[line] = hn::Zero(tag);
    for (std::size_t c = 0; c < block.columns.size(); ++c) {
      const auto weights = hn::LoadU(tag, block.weights + (c * block_rows<T> + end - lanes));
#pragma GCC unroll 4
      for (std::size_t line = 0; line < Lines; ++line) {
        const T value = values[line * matrix.columns + block.columns[c]];
        sums[line] = hn::MulAdd(weights, hn::Set(tag, value), sums[line]);
      }
    }
#pragma GCC unroll 4
    for (std::size_t line = 0; line < Lines; ++line) {
      hn::StoreU(sums[line], tag, result + (line * matrix.rows + end - lanes));
    }
  }
}

template <class T>
void multiply_blocks(const LineProduct<T>& product, std::span<const RowBlock<T>> blocks) {
  const LineMatrix<T>& matrix = product.matrix;
  auto block = std::ranges::partition_point(
      blocks, [&](const RowBlock<T>& b) { return b.row + block_rows<T> <= product.first; });
  for (; block != blocks.end() && block->row < product.last; ++block) {
    T* result = product.result + static_cast<std::ptrdiff_t>(block->row - product.first);
    std::size_t line = 0;
    for (; line + 4 <= product.count; line += 4) {
      multiply_block<4>(result + line * matrix.rows, matrix, *block,
                        product.values + line * matrix.columns);
    }
    for (; line < product.count; ++line) {
      multiply_block<1>(result + line * matrix.rows, matrix, *block,
                        product.values + line * matrix.columns);
    }
  }
}

template <class T>
void multiply_any(const LineProduct<T>& product) {
  multiply_band(product);
  multiply_blocks(product, product.matrix.head);
  multiply_blocks(product, product.matrix.tail);
}

/// (real, imaginary) *= (a, b).
template <class Vector>
HWY_INLINE void rotate(Vector& real, Vector& imaginary, Vector a, Vector b) {
  const Vector rotated = hn::NegMulAdd(imaginary, b, real * a);
  imaginary = hn::MulAdd(real, b, imaginary * a);
  real = rotated;
}

// One lane is not left to Highway: GCC 12 for aarch64 never finishes compiling that.
template <class Tag, class T>
HWY_INLINE void load_parts(Tag tag, const T* from, hn::Vec<Tag>& real, hn::Vec<Tag>& imaginary) {
  if constexpr (hn::MaxLanes(Tag()) == 1) {
    real = hn::LoadU(tag, from);
    imaginary = hn::LoadU(tag, from + 1);
  } else {
    hn::LoadInterleaved2(tag, from, real, imaginary);
  }
}

template <class Tag, class T>
HWY_INLINE void store_parts(Tag tag, T* to, hn::Vec<Tag> real, hn::Vec<Tag> imaginary) {
  if constexpr (hn::MaxLanes(Tag()) == 1) {
    hn::StoreU(real, tag, to);
    hn::StoreU(imaginary, tag, to + 1);
  } else {
    hn::StoreInterleaved2(real, imaginary, tag, to);
  }
}

template <class Tag, class T>
HWY_INLINE void store_complex_at(Tag tag, const ComplexRun<T>& run, std::size_t i) {
  hn::Vec<Tag> real;
  hn::Vec<Tag> imaginary;
  load_parts(tag, run.sums + 2 * i, real, imaginary);
  if (run.imaginary) {
    rotate(real, imaginary, hn::LoadU(tag, run.real + i), hn::LoadU(tag, run.imaginary + i));
  } else if (run.real) {
    real = real * hn::LoadU(tag, run.real + i);
    imaginary = imaginary * hn::LoadU(tag, run.real + i);
  }
  rotate(real, imaginary, hn::Set(tag, run.factor.real()), hn::Set(tag, run.factor.imag()));
  if (run.keep != T{0}) {
    hn::Vec<Tag> kept_real;
    hn::Vec<Tag> kept_imaginary;
    load_parts(tag, run.result + 2 * i, kept_real, kept_imaginary);
    rotate(kept_real, kept_imaginary, hn::Set(tag, run.keep.real()), hn::Set(tag, run.keep.imag()));
    real = real + kept_real;
    imaginary = imaginary + kept_imaginary;
  }
  store_parts(tag, run.result + 2 * i, real, imaginary);
}

template <class T>
void store_complex_any(ComplexRun<T> run) {
  constexpr hn::ScalableTag<T> tag;
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= run.length; i += hn::Lanes(tag)) store_complex_at(tag, run, i);
  for (; i < run.length; ++i) store_complex_at(OneLane<T>(), run, i);
}

void sum_doubles(const TapRun<double>& run) { sum_any(run); }
void sum_floats(const TapRun<float>& run) { sum_any(run); }
void multiply_doubles(const LineProduct<double>& product) { multiply_any(product); }
void multiply_floats(const LineProduct<float>& product) { multiply_any(product); }
void store_doubles(const ComplexRun<double>& run) { store_complex_any(run); }
void store_floats(const ComplexRun<float>& run) { store_complex_any(run); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(sum_doubles);
HWY_EXPORT(sum_floats);
HWY_EXPORT(multiply_doubles);
HWY_EXPORT(multiply_floats);
HWY_EXPORT(store_doubles);
HWY_EXPORT(store_floats);

void sum_taps(const TapRun<double>& run) { HWY_DYNAMIC_DISPATCH(sum_doubles)(run); }
void sum_taps(const TapRun<float>& run) { HWY_DYNAMIC_DISPATCH(sum_floats)(run); }

void multiply_lines(const LineProduct<double>& product) {
  HWY_DYNAMIC_DISPATCH(multiply_doubles)(product);
}
void multiply_lines(const LineProduct<float>& product) {
  HWY_DYNAMIC_DISPATCH(multiply_floats)(product);
}

void store_complex(const ComplexRun<double>& run) { HWY_DYNAMIC_DISPATCH(store_doubles)(run); }
void store_complex(const ComplexRun<float>& run) { HWY_DYNAMIC_DISPATCH(store_floats)(run); }

}  // namespace fdw::detail
#endif
