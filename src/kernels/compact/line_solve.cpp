#include "kernels/compact/line_solve.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/compact/line_solve.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// Vectors in flight: they share each term's address and weight, and hide one another's latency.
constexpr std::size_t chains = 4;

/// Neighbouring entries of one row, held in `Count` vectors.
template <class AnyTag, std::size_t Count>
struct Run {
  static constexpr AnyTag d{};
  static constexpr std::size_t step = hn::MaxLanes(d);
  static constexpr std::size_t length = Count * step;
  std::array<hn::Vec<AnyTag>, Count> parts;

  HWY_INLINE void clear() {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) parts[v] = hn::Zero(d);
  }
  HWY_INLINE void load(const double* row) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) parts[v] = hn::LoadU(d, row + v * step);
  }
  HWY_INLINE void store(double* row) const {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) hn::StoreU(parts[v], d, row + v * step);
  }
  HWY_INLINE void scale(double factor) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) parts[v] = parts[v] * hn::Set(d, factor);
  }
  /// Adds weight * (row - centre). Negated twice, so that the load folds into the subtraction.
  HWY_INLINE void add_difference(double weight, const double* row, const Run& centre) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) {
      const auto difference = centre.parts[v] - hn::LoadU(d, row + v * step);
      parts[v] = hn::NegMulAdd(hn::Set(d, weight), difference, parts[v]);
    }
  }
  HWY_INLINE void subtract(double weight, const double* row) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < Count; ++v) {
      parts[v] = hn::NegMulAdd(hn::Set(d, weight), hn::LoadU(d, row + v * step), parts[v]);
    }
  }
};

/// Terms as rows of a matrix, when their number is known: they stay in registers along the row.
template <std::size_t Count>
struct Operands {
  std::array<const double*, Count> rows;
  std::array<double, Count> weights;

  HWY_INLINE Operands(const SolveTerm* begin, const SolveTerm* /*end*/, const double* data,
                      std::size_t stride) {
#pragma GCC unroll 6
    for (std::size_t k = 0; k < Count; ++k) {
      rows[k] = data + begin[k].node * stride;
      weights[k] = begin[k].weight;
    }
  }
  template <class Columns>
  HWY_INLINE void add_differences(Columns& sum, const Columns& centre, std::size_t c) const {
#pragma GCC unroll 6
    for (std::size_t k = 0; k < Count; ++k) sum.add_difference(weights[k], rows[k] + c, centre);
  }
  template <class Columns>
  HWY_INLINE void subtract_from(Columns& sum, std::size_t c) const {
#pragma GCC unroll 6
    for (std::size_t k = 0; k < Count; ++k) sum.subtract(weights[k], rows[k] + c);
  }
};

/// Any number of them.
template <>
struct Operands<0> {
  const SolveTerm* begin;
  const SolveTerm* end;
  const double* data;
  std::size_t stride;

  template <class Columns>
  HWY_INLINE void add_differences(Columns& sum, const Columns& centre, std::size_t c) const {
    for (const SolveTerm* term = begin; term != end; ++term) {
      sum.add_difference(term->weight, data + term->node * stride + c, centre);
    }
  }
  template <class Columns>
  HWY_INLINE void subtract_from(Columns& sum, std::size_t c) const {
    for (const SolveTerm* term = begin; term != end; ++term) {
      sum.subtract(term->weight, data + term->node * stride + c);
    }
  }
};

/// The steps of both sweeps on the first `columns` of x and f, which make whole runs.
template <class Columns>
struct Sweeps {
  const SolveTerm* terms;
  double* x;
  std::size_t x_stride;
  const double* f;
  std::size_t f_stride;
  std::size_t columns;

  template <std::size_t Right, std::size_t Lower>
  HWY_INLINE void forward(const SolveStep& step) const {
    const Operands<Right> right{terms + step.right_begin, terms + step.lower_begin, f, f_stride};
    const Operands<Lower> lower{terms + step.lower_begin, terms + step.upper_begin, x, x_stride};
    const double* const middle = f + step.centre * f_stride;
    double* const row = x + step.node * x_stride;
    for (std::size_t c = 0; c < columns; c += Columns::length) {
      Columns centre, sum;
      centre.load(middle + c);
      sum.clear();
      right.add_differences(sum, centre, c);
      lower.subtract_from(sum, c);
      sum.store(row + c);
    }
  }

  template <std::size_t Upper>
  HWY_INLINE void backward(const SolveStep& step) const {
    const Operands<Upper> upper{terms + step.upper_begin, terms + step.end, x, x_stride};
    const double reciprocal = step.reciprocal_pivot;
    double* const row = x + step.node * x_stride;
    for (std::size_t c = 0; c < columns; c += Columns::length) {
      Columns sum;
      sum.load(row + c);
      upper.subtract_from(sum, c);
      sum.scale(reciprocal);
      sum.store(row + c);
    }
  }

  // The sizes known at compile time are those of the inner rows of tridiagonal schemes, up to
  // accuracy 8. A period doubles the terms of the factors.

  template <std::size_t Lower>
  HWY_INLINE void forward_with(const SolveStep& step) const {
    const std::size_t right = step.lower_begin - step.right_begin;
    if (right == 2) return forward<2, Lower>(step);
    if (right == 4) return forward<4, Lower>(step);
    if (right == 6) return forward<6, Lower>(step);
    forward<0, Lower>(step);
  }

  HWY_INLINE void forward_any(const SolveStep& step) const {
    if constexpr (Columns::length > lanes) {  // the columns left over are too few to matter
      const std::size_t lower = step.upper_begin - step.lower_begin;
      if (lower == 1) return forward_with<1>(step);
      if (lower == 2) return forward_with<2>(step);
    }
    forward<0, 0>(step);
  }

  HWY_INLINE void backward_any(const SolveStep& step) const {
    if (step.end - step.upper_begin == 1) return backward<1>(step);
    backward<0>(step);
  }
};

/// Asks for the next `count` entries of `memory`, and leaves the rest.
HWY_INLINE void prefetch_next(std::span<const double>& memory, std::size_t count) {
  constexpr std::size_t cache_line = 8;
  count = std::min(count, memory.size());
  for (std::size_t k = 0; k < count; k += cache_line) __builtin_prefetch(memory.data() + k, 0, 2);
  memory = memory.subspan(count);
}

/// Solves as many whole runs of columns as there are from `first` on, and returns the first column
/// left over. Arguments come by value, since a vector store may alias anything.
template <class Columns>
std::size_t sweep_runs(const LineSolve& solve, MatrixView<double> x, MatrixView<const double> f,
                       std::size_t first, Upcoming upcoming = {}) {
  const std::size_t count = (x.columns - first) / Columns::length * Columns::length;
  if (count == 0) return first;
  const Sweeps<Columns> sweeps{solve.terms.data(), x.data + first, x.row_stride,
                               f.data + first,     f.row_stride,   count};
  const std::span<const SolveStep> steps = solve.steps;
  for (const SolveStep& step : steps) {
    prefetch_next(upcoming.during_forward, count);
    sweeps.forward_any(step);
  }
  for (std::size_t k = steps.size(); k-- > 0;) {
    prefetch_next(upcoming.during_backward, count);
    sweeps.backward_any(steps[k]);
  }
  return first + count;
}

void solve_any(const LineSolve& solve, MatrixView<double> x, MatrixView<const double> f,
               const Upcoming& upcoming) {
  std::size_t done = sweep_runs<Run<Tag, chains>>(solve, x, f, 0, upcoming);
  done = sweep_runs<Run<Tag, 1>>(solve, x, f, done);
  sweep_runs<Run<hn::CappedTag<double, 1>, 1>>(solve, x, f, done);
}

/// Transposes a square with as many rows as the tag has lanes: 1, 2 or 4.
template <class AnyTag>
HWY_INLINE void transpose_square(AnyTag d, double* to, [[maybe_unused]] std::size_t to_stride,
                                 const double* from, [[maybe_unused]] std::size_t from_stride) {
  constexpr std::size_t side = hn::MaxLanes(AnyTag());
  const auto first = hn::LoadU(d, from);
  if constexpr (side == 1) {
    hn::StoreU(first, d, to);
  } else {
#if HWY_TARGET != HWY_SCALAR
    const auto second = hn::LoadU(d, from + from_stride);
    const auto even = hn::InterleaveLower(d, first, second);
    const auto odd = hn::InterleaveUpper(d, first, second);
    if constexpr (side == 2) {
      hn::StoreU(even, d, to);
      hn::StoreU(odd, d, to + to_stride);
    } else {
      const auto third = hn::LoadU(d, from + 2 * from_stride);
      const auto fourth = hn::LoadU(d, from + 3 * from_stride);
      const auto next_even = hn::InterleaveLower(d, third, fourth);
      const auto next_odd = hn::InterleaveUpper(d, third, fourth);
      hn::StoreU(hn::ConcatLowerLower(d, next_even, even), d, to);
      hn::StoreU(hn::ConcatLowerLower(d, next_odd, odd), d, to + to_stride);
      hn::StoreU(hn::ConcatUpperUpper(d, next_even, even), d, to + 2 * to_stride);
      hn::StoreU(hn::ConcatUpperUpper(d, next_odd, odd), d, to + 3 * to_stride);
    }
#endif
  }
}

void transpose_any(MatrixView<double> to, MatrixView<const double> from) {
  constexpr hn::CappedTag<double, 4> d;
  constexpr std::size_t side = hn::MaxLanes(d);
  // A tile reads and writes a cache line's length of each column that it touches.
  constexpr std::size_t tile = 8;
  const std::size_t rows = from.rows - from.rows % tile;
  const std::size_t columns = from.columns - from.columns % tile;
  for (std::size_t j = 0; j < columns; j += tile) {
    for (std::size_t i = 0; i < rows; i += tile) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < tile * tile / (side * side); ++k) {
        const std::size_t row = i + k / (tile / side) * side;
        const std::size_t column = j + k % (tile / side) * side;
        transpose_square(d, to.data + column + row * to.column_stride, to.column_stride,
                         from.data + row + column * from.column_stride, from.column_stride);
      }
    }
  }
  for (std::size_t j = 0; j < from.columns; ++j) {
    for (std::size_t i = j < columns ? rows : 0; i < from.rows; ++i) to(j, i) = from(i, j);
  }
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(solve_any);
HWY_EXPORT(transpose_any);

void solve_side_by_side(const LineSolve& solve, MatrixView<double> result,
                        MatrixView<const double> values, const Upcoming& upcoming) {
  HWY_DYNAMIC_DISPATCH(solve_any)(solve, result, values, upcoming);
}

void transpose_into(MatrixView<double> result, MatrixView<const double> source) {
  HWY_DYNAMIC_DISPATCH(transpose_any)(result, source);
}

}  // namespace fdw::detail
#endif
