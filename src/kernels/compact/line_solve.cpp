#include "kernels/compact/line_solve.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/compact/line_solve.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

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
  /// Subtracts each term's multiple of its row of x.
  HWY_INLINE void eliminate(const SolveTerm* term, const SolveTerm* end, const double* x,
                            std::size_t stride) {
    for (; term != end; ++term) {
      const double* row = x + term->node * stride;
#pragma GCC unroll 4
      for (std::size_t v = 0; v < Count; ++v) {
        parts[v] = hn::NegMulAdd(hn::Set(d, term->weight), hn::LoadU(d, row + v * step), parts[v]);
      }
    }
  }
};

/// Both sweeps, over as many whole runs of columns as there are from `first` on. Returns the first
/// column left over. Arguments come by value, since a vector store may alias anything.
template <class Columns>
std::size_t sweep_runs(const LineSolve& solve, MatrixView<double> x, MatrixView<const double> f,
                       std::size_t first) {
  const std::size_t end = x.columns - (x.columns - first) % Columns::length;
  if (end == first) return end;
  const SolveTerm* const terms = solve.terms.data();
  Columns sum;
  for (const SolveStep step : solve.steps) {
    for (std::size_t c = first; c < end; c += Columns::length) {
      Columns centre;
      centre.load(f.data + c + step.centre * f.row_stride);
      sum.clear();
      for (auto* term = terms + step.right_begin; term != terms + step.lower_begin; ++term) {
        sum.add_difference(term->weight, f.data + c + term->node * f.row_stride, centre);
      }
      sum.eliminate(terms + step.lower_begin, terms + step.upper_begin, x.data + c, x.row_stride);
      sum.store(x.data + c + step.node * x.row_stride);
    }
  }
  for (std::size_t k = solve.steps.size(); k-- > 0;) {
    const SolveStep step = solve.steps[k];
    double* const row = x.data + step.node * x.row_stride;
    for (std::size_t c = first; c < end; c += Columns::length) {
      sum.load(row + c);
      sum.eliminate(terms + step.upper_begin, terms + step.end, x.data + c, x.row_stride);
      sum.scale(step.reciprocal_pivot);
      sum.store(row + c);
    }
  }
  return end;
}

void solve_any(const LineSolve& solve, MatrixView<double> x, MatrixView<const double> f) {
  std::size_t done = sweep_runs<Run<Tag, chains>>(solve, x, f, 0);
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
                        MatrixView<const double> values) {
  HWY_DYNAMIC_DISPATCH(solve_any)(solve, result, values);
}

void transpose_into(MatrixView<double> result, MatrixView<const double> source) {
  HWY_DYNAMIC_DISPATCH(transpose_any)(result, source);
}

}  // namespace fdw::detail
#endif
