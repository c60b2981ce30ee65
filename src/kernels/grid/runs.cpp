// Covers a run with chunks. Within the stencils' band a chunk lies along the line. At the ends it
// goes across several lines, which share their irregular weights.
#include "kernels/grid/runs.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/runs.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <fdweights/detail/support/tuning.hpp>
#include <utility>

#include "kernels/grid/chunk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

template <class T, bool Fetches>
class Cover {
 public:
  explicit Cover(const StepRun<T>& run) : run_(run) {}

  /// The ends of some lines follow their middles at once, while they are in the cache.
  void compute() const {
    const IndexRange band = run_.middle.points;
    const std::size_t gap = run_.points.size() - band.size();
    const bool join =
        run_.joinable && run_.lines > 1 && gap <= band.size() && gap * tall <= most_saved;
    const std::size_t height = join ? joined_height(gap) : tall;
    for (std::size_t line = 0; line < run_.lines; line += height) {
      const IndexRange lines{line, std::min(line + height, run_.lines)};
      const std::size_t length = band.size() + (join ? (lines.size() - 1) * run_.line : 0);
      if (length < lanes) {
        across(run_.middle, lines);
      } else {
        join ? joined_middles(lines) : middles(lines);
      }
      for (const RunPart<T>& end : run_.ends) across(end, lines);
    }
  }

 private:
  using Tag = hn::ScalableTag<T>;
  using Compute = void (*)(const StepRun<T>&, const Step<T>*, const ChunkPlace&);
  static constexpr std::size_t lanes = hn::MaxLanes(Tag());

  /// The sums, totals and pivots must fit in the registers, of which x86-64 has 16 before AVX-512.
  static constexpr std::size_t registers = HWY_ARCH_X86 && HWY_MAX_BYTES < 64 ? 16 : 32;
  static constexpr std::size_t most =
      std::min((registers - 3) / (takes_differences<T> ? 3 : 2), tuning::accumulators);
  static constexpr std::size_t tall = std::min(most, tuning::lines_at_ends);

  /// The old results at the ends that are put aside at once.
  static constexpr std::size_t most_saved = 512;

  template <bool Tall, std::size_t Count>
  using Bent = Chunk<Tag, std::max<std::size_t>(Tall ? tall / Count : 1, 1), Count, ChunkForm::bent,
                     Fetches>;

  /// For each number of vectors from 1 on, the chunk on one line, or on as many as fit.
  template <bool Tall, std::size_t... Less>
  static constexpr std::array<Compute, most> chunks(std::index_sequence<Less...> /*counts*/) {
    return {&Bent<Tall, Less + 1>::compute...};
  }
  static constexpr auto on_one_line = chunks<false>(std::make_index_sequence<most>());
  static constexpr auto on_many_lines = chunks<true>(std::make_index_sequence<most>());

  [[nodiscard]] HWY_INLINE std::size_t joined_height(std::size_t gap) const {
    if (gap == 0) return run_.lines;
    const std::size_t lines =
        std::min(tuning::joined_bytes / (run_.line * sizeof(T)), most_saved / gap);
    return std::max(tall, lines - lines % tall);
  }

  /// One long line passes over the ends between the lines too. They are computed again afterwards,
  /// from the old result if that is an operand.
  HWY_INLINE void joined_middles(IndexRange lines) const {
    const std::size_t line = run_.line;
    const std::size_t first = lines.first * line + run_.middle.points.first - run_.points.first;
    const std::size_t gap = line - run_.middle.points.size();
    const std::size_t gaps = run_.keeps && gap > 0 ? lines.size() - 1 : 0;
    T* const first_gap = run_.result + (first + run_.middle.points.size());
    std::array<T, most_saved> saved;
    for (std::size_t g = 0; g < gaps; ++g) std::copy_n(first_gap + g * line, gap, &saved[g * gap]);
    middle(first, first + lines.size() * line - gap, 0);
    for (std::size_t g = 0; g < gaps; ++g) std::copy_n(&saved[g * gap], gap, first_gap + g * line);
  }

  /// Short lines share a chunk.
  HWY_INLINE void middles(IndexRange lines) const {
    const std::size_t first = run_.middle.points.first - run_.points.first;
    const std::size_t length = run_.middle.points.size();
    const std::size_t count = (length + lanes - 1) / lanes;
    if (2 * count > tall) {
      const std::size_t together = count < most && run_.line % lanes == 0 ? lines.size() : 1;
      for (std::size_t line = lines.first; line < lines.last; line += together)
        middle(first, first + length, line, together);
      return;
    }
    const std::size_t height = tall / count;
    const std::size_t rest = lines.size() % height;
    on_many_lines[count - 1](run_, run_.middle.steps,
                             {lines.first, first, lanes, length - lanes, lines.size() / height});
    if (rest > 0)
      on_one_line[count - 1](run_, run_.middle.steps,
                             {lines.last - rest, first, lanes, length - lanes, rest});
  }

  /// A vector that straddles two cache lines takes two loads, so the second vector starts at a
  /// boundary of the anchor. Vectors that overlap share a chunk, which loads before it stores, and
  /// so a run may read its own result.
  HWY_INLINE void middle(std::size_t first, std::size_t last, std::size_t line,
                         std::size_t lines = 1) const {
    const T* const anchor = run_.anchor + (line * run_.line + first);
    std::size_t second = lanes - reinterpret_cast<std::uintptr_t>(anchor) / sizeof(T) % lanes;
    for (std::size_t left = 1 + (last - first - second + lanes - 1) / lanes; left > 0;) {
      if (second == lanes && line == 0 && left >= most + 2) {
        const std::size_t repeats = (left - 2) / most;
        Chunk<Tag, 1, most, ChunkForm::straight, Fetches>::compute(run_, run_.middle.steps,
                                                                   {0, first, lanes, 0, repeats});
        first += repeats * most * lanes;
        left -= repeats * most;
      }
      const std::size_t count = left <= most ? left : std::min(most, (left + 1) / 2);
      const std::size_t next = std::min(first + second + (count - 1) * lanes, last);
      on_one_line[count - 1](run_, run_.middle.steps,
                             {line, first, second, next - lanes - first, lines});
      first = next;
      second = lanes;
      left -= count;
    }
  }

  /// Block by block, in the widest vectors that fit.
  HWY_INLINE void across(const RunPart<T>& part, IndexRange lines) const {
    for (std::size_t point = part.points.first; point < part.points.last;) {
      const std::size_t last = std::min(run_.lattice.block_of(point).last, part.points.last);
      columns<block_rows<T>>(part.steps, point, last, lines);
      columns<block_rows<T> / 2>(part.steps, point, last, lines);
      columns<1>(part.steps, point, last, lines);
    }
  }

  template <std::size_t Width>
  HWY_INLINE void columns(const Step<T>* steps, std::size_t& point, std::size_t last,
                          IndexRange lines) const {
    using Narrow = hn::CappedTag<T, Width>;
    for (; point + hn::MaxLanes(Narrow()) <= last; point += hn::MaxLanes(Narrow()))
      column<Narrow>(steps, point, lines);
  }

  /// A chunk that is taller than the lines reaches back over some that are done.
  template <class AnyTag>
  HWY_NOINLINE void column(const Step<T>* steps, std::size_t point, IndexRange lines) const {
    constexpr std::size_t half = tall / 2;
    const auto place = [&](std::size_t height) {
      const std::size_t line = std::min(lines.first, lines.last - height);
      const std::size_t repeats = (lines.last - line) / height;
      const ChunkPlace at{line, point - run_.points.first, 0, 0, repeats, lines.first - line};
      lines.first = line + repeats * height;
      return at;
    };
    while (lines.size() > half && lines.last >= tall) {
      Chunk<AnyTag, tall, 1, ChunkForm::end, false>::compute(run_, steps, place(tall));
    }
    while (lines.size() > 1 && lines.last >= half) {
      Chunk<AnyTag, half, 1, ChunkForm::end, false>::compute(run_, steps, place(half));
    }
    if (lines.size() > 0)
      Chunk<AnyTag, 1, 1, ChunkForm::end, false>::compute(run_, steps, place(1));
  }

  const StepRun<T>& run_;
};

template <class T>
void cover(const StepRun<T>& run) {
  run.lookahead.active() ? Cover<T, true>(run).compute() : Cover<T, false>(run).compute();
}

void run_doubles(const StepRun<double>& run) { cover(run); }
void run_floats(const StepRun<float>& run) { cover(run); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(run_doubles);
HWY_EXPORT(run_floats);

void run_steps(const StepRun<double>& run) { HWY_DYNAMIC_DISPATCH(run_doubles)(run); }
void run_steps(const StepRun<float>& run) { HWY_DYNAMIC_DISPATCH(run_floats)(run); }

}  // namespace fdw::detail
#endif
