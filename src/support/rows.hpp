// Spreading scalar work on a matrix over threads.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/support/matrix.hpp>

#include "support/parallel.hpp"

namespace fdw::detail {

/// Calls fill(i) for each row.
template <class T, std::invocable<std::size_t> Fill>
void for_each_row(MatrixView<T> matrix, const Fill& fill) {
  constexpr std::size_t run = tuning::rows_per_task;
  const bool large = matrix.rows * matrix.columns >= tuning::scalar_entries_for_threads;
  parallel_for((matrix.rows + run - 1) / run, large, [&](std::size_t k) {
    for (std::size_t i = k * run; i < std::min((k + 1) * run, matrix.rows); ++i) fill(i);
  });
}

}  // namespace fdw::detail
