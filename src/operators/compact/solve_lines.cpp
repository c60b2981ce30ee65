#include "operators/compact/solve_lines.hpp"

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <fdweights/detail/support/tuning.hpp>
#include <new>

#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

template <class T>
MatrixView<T> columns_of_block(MatrixView<T> sheet, std::size_t first, std::size_t most) {
  return sheet.transposed().row_range(first, std::min(most, sheet.columns - first)).transposed();
}

/// The entries from a column on, to the last.
std::span<const double> storage_from(MatrixView<const double> sheet, std::size_t column) {
  if (column == sheet.columns) return {};
  return {&sheet(0, column), &sheet(sheet.rows - 1, sheet.columns - 1) + 1};
}

/// Lines that lie side by side are solved where they are.
void solve_in_place(const LineSolve& solve, const Lines& lines, bool threaded) {
  const std::size_t fitting =
      tuning::cached_entries / solve.steps.size() / tuning::packed_lines * tuning::packed_lines;
  const std::size_t width = std::clamp(fitting, tuning::narrowest_block, tuning::widest_block);
  const std::size_t blocks = (lines.values().first.columns + width - 1) / width;
  parallel_for(lines.values().count * blocks, threaded, [&](std::size_t k) {
    const FloatingPointScope scope;
    const std::size_t first = k % blocks * width;
    solve_side_by_side(solve, columns_of_block(lines.result()[k / blocks], first, width),
                       columns_of_block(lines.values()[k / blocks], first, width));
  });
}

/// Any others are copied side by side, solved, and copied back.
void solve_packed(const LineSolve& solve, const Lines& lines, std::size_t begin, std::size_t end) {
  const FloatingPointScope scope;
  const std::size_t n = solve.steps.size();
  const std::size_t most = std::min(tuning::packed_lines, end - begin);
  const auto storage = hwy::AllocateAligned<double>(2 * n * most);
  if (!storage) throw std::bad_alloc();
  for (std::size_t first = begin; first < end; first += most) {
    const std::size_t count = std::min(most, end - first);
    const MatrixView<double> f{storage.get(), n, count, most, 1};
    const MatrixView<double> x{storage.get() + n * most, n, count, most, 1};
    if (lines.end_to_end()) {
      const auto values = columns_of_block(lines.values().first, first, 2 * most);
      const auto result = columns_of_block(lines.result().first, first, count);
      transpose_into(f.transposed(), columns_of_block(values, 0, count));
      solve_side_by_side(solve, x, f, {storage_from(values, count), storage_from(result, 0)});
      transpose_into(result, x.transposed());
    } else {
      lines.gather(f, first);
      solve_side_by_side(solve, x, f);
      lines.scatter(x, first);
    }
  }
}

}  // namespace

void solve_lines(const LineSolve& solve, const Lines& lines) {
  if (lines.empty()) return;
  const std::size_t n = solve.steps.size();
  const std::size_t count = lines.values().lines();
  const bool threaded = n * count > tuning::entries_in_share;
  if (lines.side_by_side() && !lines.thin()) return solve_in_place(solve, lines, threaded);

  const std::size_t share =
      (tuning::entries_in_share / (n * tuning::packed_lines) + 1) * tuning::packed_lines;
  parallel_for((count + share - 1) / share, threaded, [&](std::size_t k) {
    solve_packed(solve, lines, k * share, std::min(count, (k + 1) * share));
  });
}

}  // namespace fdw::detail
