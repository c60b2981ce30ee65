// A run's steps, carried out on as many vectors as the registers hold. Reading a step then costs
// little beside its loads, and nothing is stored but the result.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_CHUNK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_CHUNK_INL
#undef FDWEIGHTS_CHUNK_INL
#else
#define FDWEIGHTS_CHUNK_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/grid/registers.hpp"
#include "kernels/grid/runs.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Where a chunk lies in its run. Its first vector on each line starts at `point`, and the others
/// follow one another from `second` points farther on. The last may step back, to `last`. So the
/// middle vectors can be aligned, on a line of any length.
struct ChunkPlace {
  std::size_t line;
  std::size_t point;
  std::size_t second;
  std::size_t last;
  /// A straight chunk is repeated along its line, and any other on the next lines.
  std::size_t repeats = 1;
  std::size_t lines_done = 0;  ///< the chunk's first lines, which are computed but not stored
};

enum class ChunkForm {
  straight,  ///< on a run's first line, with no vector out of step
  bent,      ///< anywhere in the band
  end,       ///< one vector a line, which may lie outside the band
};

/// `Count` vectors on each of `Lines` lines. If it `Fetches`, each step asks for some of what
/// the lookahead wants.
template <class Tag, std::size_t Lines, std::size_t Count, ChunkForm Form, bool Fetches>
class Chunk {
  using T = hn::TFromD<Tag>;
  using Vector = hn::Vec<Tag>;

 public:
  static HWY_NOINLINE void compute(const StepRun<T>& run, const Step<T>* steps,
                                   const ChunkPlace& place) {
    Chunk chunk(place);
    for (std::size_t left = place.repeats; left > 0; --left) {
      if constexpr (Fetches) chunk.fetcher_ = run.lookahead.resume();
      chunk.follow(steps, run.points.first);
      chunk.store(run, place.lines_done);
      if constexpr (Fetches) run.lookahead.suspend(chunk.fetcher_);
      if constexpr (straight) {
        chunk.point_ += Count * lanes;
      } else {
        chunk.line_ += Lines;
      }
    }
  }

 private:
  static constexpr bool straight = Form == ChunkForm::straight;
  static constexpr bool at_end = Form == ChunkForm::end;
  static constexpr Tag tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);
  static constexpr std::size_t size = Lines * Count;
  static constexpr std::size_t requests =
      (size * lanes * sizeof(T) + bytes_loaded_a_request - 1) / bytes_loaded_a_request;

  /// Addresses count from the second vector, if others follow it at fixed distances.
  HWY_INLINE explicit Chunk(const ChunkPlace& place)
      : line_(straight ? 0 : place.line),
        lead_(!straight && Count > 2 ? place.second : 0),
        point_(place.point + lead_),
        last_(static_cast<std::ptrdiff_t>(place.last - lead_)) {}

  static HWY_INLINE void clear(Vector (&vectors)[size]) {
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) vectors[v] = hn::Zero(tag);
  }

  /// Where vector v lies in an array, if point_ of the chunk's first line is at `start`.
  template <class Number>
  [[nodiscard]] HWY_INLINE Number* address(Number* start, std::size_t line, std::size_t v) const {
    Number* const origin = start + v / Count * line;
    const std::size_t k = v % Count;
    if (straight) return origin + k * lanes;
    if (k == 0) return origin - lead_;
    return k + 1 == Count ? origin + last_ : origin + (k - 1) * lanes;
  }

  [[nodiscard]] HWY_INLINE Vector load(const T* start, std::size_t line, std::size_t v) const {
    return hn::LoadU(tag, address(start, line, v));
  }

  [[nodiscard]] HWY_INLINE const T* start_of(const Step<T>& step) const {
    const T* start = step.operand.data + (line_ * step.operand.line + point_);
    keep_in_register(start);
    return start;
  }

  [[nodiscard]] HWY_INLINE Vector less_pivot(Vector value, std::size_t v) const {
    return takes_differences<T> ? value - pivot_[v] : value;
  }

  HWY_INLINE void fetch() {
    if constexpr (Fetches) fetcher_.template fetch<requests>();
  }

  static HWY_INLINE bool is_tap(const Step<T>& step) { return step.kind <= StepKind::tap_by_plane; }

  /// Leaves the results in the totals. The usual steps come in their usual order, which spares them
  /// most of the branches.
  HWY_INLINE void follow(const Step<T>* step, std::size_t first_row) {
    clear(pivot_);
    step = start_sum(step);
    if constexpr (straight && !takes_differences<T>) {
      // A plain sum needs no total of its own.
      for (; is_tap(*step); ++step) add_tap(*step);
      if (step->kind == StepKind::end) {
#pragma GCC unroll 16
        for (std::size_t v = 0; v < size; ++v) total_[v] = sum_[v] + hn::Zero(tag);
        return;
      }
    }
    clear(total_);
    for (;;) {
      for (; is_tap(*step); ++step) add_tap(*step);
      if constexpr (takes_differences<T>) {
        if (step->kind == StepKind::pivot) {
          set_pivot(step->operand.data ? start_of(*step) : nullptr, step->operand.line);
          ++step;
          continue;
        }
      } else {
        for (; step->kind == StepKind::shared_tap; ++step) add_shared_tap(*step);
      }
      if (HWY_LIKELY(step->kind == StepKind::add_product)) {
        add_product(*step++);
        if (step->kind == StepKind::end) return;
        step = start_sum(step);
      } else if (HWY_LIKELY(step->kind == StepKind::end)) {
        return add_sum();
      } else {
        step = follow_other(step, first_row);
      }
    }
  }

  /// Gives the step that comes next. A first tap saves clearing the sum.
  HWY_INLINE const Step<T>* start_sum(const Step<T>* step) {
    if (!is_tap(*step)) {
      clear(sum_);
      return step;
    }
    const T* const start = start_of(*step);
    const Vector w = hn::Set(tag, step->weight);
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      sum_[v] = w * less_pivot(load(start, step->operand.line, v), v);
    }
    fetch();
    return step + 1;
  }

  /// Likewise. A plain tap is left where it is.
  HWY_INLINE const Step<T>* follow_other(const Step<T>* step, std::size_t first_row) {
    switch (step->kind) {
      case StepKind::tap_by_line:
        for (; step->kind == StepKind::tap_by_line; ++step) add_tap_by_line<false>(*step);
        return step;
      case StepKind::sparse_tap_by_line:
        add_tap_by_line<true>(*step);
        return step + 1;
      case StepKind::tap_by_point:
        for (; step->kind == StepKind::tap_by_point; ++step) add_tap_by_point<false>(*step);
        return step;
      case StepKind::sparse_tap_by_point:
        add_tap_by_point<true>(*step);
        return step + 1;
      case StepKind::stencil:
        if constexpr (at_end) add_stencil(*step, first_row + point_);
        return step + 1;
      case StepKind::multiply:
      case StepKind::multiply_level:
        multiply(*step);
        return step + 1;
      case StepKind::add:
        add_sum();
        clear(sum_);
        return step + 1;
      default:
        return step;
    }
  }

  HWY_INLINE void add_sum() {
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) total_[v] = total_[v] + sum_[v];
  }

  HWY_INLINE void add_product(const Step<T>& step) {
    const T* const start = start_of(step);
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      total_[v] = hn::MulAdd(sum_[v], load(start, step.operand.line, v), total_[v]);
    }
    // The hardware's own prefetcher goes by the instruction, and these serve many arrays.
    if constexpr (straight) Fetcher::fetch_near<size * lanes * sizeof(T)>(start + 2 * size * lanes);
    fetch();
  }

  HWY_INLINE void add_tap(const Step<T>& step) {
    const T* const start = start_of(step);
    const Vector w = hn::Set(tag, step.weight);
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      sum_[v] = hn::MulAdd(w, less_pivot(load(start, step.operand.line, v), v), sum_[v]);
    }
    fetch();
  }

  HWY_INLINE void add_shared_tap(const Step<T>& step) {
    const T* const start = start_of(step);
    const Vector w = hn::Set(tag, step.weight);
    const Vector scale = hn::Set(tag, static_cast<T>(step.scale));
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      Vector value = load(start, step.operand.line, v);
#if HWY_ARCH_X86 && HWY_MAX_BYTES >= 32
      asm("" : "+v"(value.raw));  // or GCC loads it twice
#endif
      sum_[v] = hn::MulAdd(w, value, sum_[v]);
      total_[v] = hn::MulAdd(scale, value, total_[v]);
    }
    fetch();
    fetch();
  }

  template <bool Sparse>
  HWY_INLINE void add_tap_by_point(const Step<T>& step) {
    const T* const start = start_of(step);
    const Vector scale = hn::Set(tag, step.weight);
    const T* weights = step.point_weights + point_;
    keep_in_register(weights);
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      add_weighted<Sparse>(v, load(weights, 0, v), scale, load(start, step.operand.line, v));
    }
    fetch();
  }

  template <bool Sparse>
  HWY_INLINE void add_tap_by_line(const Step<T>& step) {
    const double* const weights = step.line_weights + line_;
    const Vector scale = hn::Set(tag, step.weight);
    const T* const start = start_of(step);
#pragma GCC unroll 16
    for (std::size_t l = 0; l < Lines; ++l) {
      const double weight = weights[l];
      if (Sparse && weight == 0) continue;
      const Vector w = takes_differences<T> ? hn::Set(tag, static_cast<T>(step.scale * weight))
                                            : hn::Set(tag, static_cast<T>(weight)) * scale;
#pragma GCC unroll 16
      for (std::size_t v = l * Count; v < (l + 1) * Count; ++v) {
        sum_[v] = hn::MulAdd(w, less_pivot(load(start, step.operand.line, v), v), sum_[v]);
      }
    }
    fetch();
  }

  HWY_INLINE void set_pivot(const T* start, std::size_t line) {
    if (!start) return clear(pivot_);
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) pivot_[v] = load(start, line, v);
  }

  HWY_INLINE void multiply(const Step<T>& step) {
    const std::size_t line = step.operand.line;
    if (step.kind == StepKind::multiply) {
      const T* const start = start_of(step);
#pragma GCC unroll 16
      for (std::size_t v = 0; v < size; ++v) sum_[v] = sum_[v] * load(start, line, v);
    } else {
#pragma GCC unroll 16
      for (std::size_t v = 0; v < size; ++v) {
        sum_[v] = sum_[v] * hn::Set(tag, step.operand.data[(line_ + v / Count) * line]);
      }
    }
  }

  /// With a weight for each lane, of which some may be zero if `Sparse`.
  template <bool Sparse>
  HWY_INLINE void add_weighted(std::size_t v, Vector weights, Vector scale, Vector value) {
    value = less_pivot(value, v);
    if constexpr (Sparse) value = hn::IfThenElseZero(weights != hn::Zero(tag), value);
    sum_[v] = hn::MulAdd(weights * scale, value, sum_[v]);
  }

  HWY_INLINE void add_stencil(const Step<T>& step, std::size_t row) {
    const LineMatrix<T>& matrix = *step.matrix;
    const std::size_t line = step.operand.line;
    const T* const values = step.operand.data + line_ * line;
    if (!matrix.band.holds(row)) return add_block(step, values, matrix.block_of(row), row);
    const Vector scale = hn::Set(tag, step.weight);
    if constexpr (takes_differences<T>) clear(pivot_);
    for (std::size_t t = 0; t < matrix.offsets.size(); ++t) {
      const T* const start =
          values + step.window->place(row + static_cast<std::size_t>(matrix.offsets[t]));
      if (takes_differences<T> && matrix.differences && t == 0) {
        set_pivot(start, line);
        continue;
      }
      const std::size_t length = matrix.diagonal_length;
      const Vector w =
          length == 0 ? hn::Set(tag, matrix.weights[t])
                      : hn::LoadU(tag, matrix.weights + (t * length + row - matrix.band.first));
#pragma GCC unroll 16
      for (std::size_t v = 0; v < size; ++v) add_weighted<true>(v, w, scale, load(start, line, v));
    }
  }

  HWY_INLINE void add_block(const Step<T>& step, const T* values, const RowBlock<T>& block,
                            std::size_t row) {
    const AxisWindow window = *step.window;
    const std::size_t lane = row - block.row;
    const std::size_t line = step.operand.line;
    if constexpr (takes_differences<T>) set_block_pivots(values, line, window, block, lane);
    const Vector scale = hn::Set(tag, step.weight);
    const T* weights = block.weights + lane;
    for (const std::size_t column : block.columns) {
      // Rows that were not asked for may have columns outside the window. Any value will do.
      const T* value = values + std::min(window.place(column), window.count - 1);
      const Vector w = hn::LoadU(tag, weights);
#pragma GCC unroll 16
      for (std::size_t v = 0; v < size; ++v)
        add_weighted<true>(v, w, scale, hn::Set(tag, value[v * line]));
      weights += block_rows<T>;
    }
  }

  /// A pivot that is not finite gives way to zero, since its own weight may be zero.
  HWY_INLINE void set_block_pivots(const T* values, std::size_t line, const AxisWindow& window,
                                   const RowBlock<T>& block, std::size_t lane) {
    if (block.own_pivots) {
      set_pivot(values + window.place(block.row + lane), line);
    } else {
      std::array<T, size * lanes> gathered;
      for (std::size_t k = 0; k < lanes; ++k) {
        const T* value = values + std::min(window.place(block.pivots[lane + k]), window.count - 1);
        for (std::size_t v = 0; v < size; ++v) {
          gathered[v * lanes + k] = block.pivot_factors[lane + k] * value[v * line];
        }
      }
      set_pivot(gathered.data(), lanes);
    }
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      pivot_[v] = hn::IfThenElseZero(hn::IsFinite(pivot_[v]), pivot_[v]);
    }
  }

  HWY_INLINE void store(const StepRun<T>& run, std::size_t lines_done) {
    const std::size_t line = run.line;
    T* start = run.result + (line_ * line + point_);
    keep_in_register(start);
#pragma GCC unroll 16
    for (std::size_t v = 0; v < size; ++v) {
      if (Lines == 1 || v / Count >= lines_done)
        hn::StoreU(total_[v], tag, address(start, line, v));
    }
  }

  std::size_t line_;
  std::size_t lead_;
  std::size_t point_;
  std::ptrdiff_t last_;
  Fetcher fetcher_;
  Vector sum_[size];
  Vector total_[size];
  Vector pivot_[size];
};

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
