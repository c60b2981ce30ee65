// Spreading scalar work on a matrix over threads.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <fdweights/support/matrix.hpp>

#include "support/parallel.hpp"

namespace fdw::detail {

/// Calls fill(i) for each row. Threads take runs of rows, since neighbours share cache lines.
template <class T, std::invocable<std::size_t> Fill>
void for_each_row(MatrixView<T> matrix, const Fill& fill) {
  constexpr std::size_t run = 16;
  const bool large = matrix.rows * matrix.columns >= 10'000;
  parallel_for((matrix.rows + run - 1) / run, large, [&](std::size_t k) {
    for (std::size_t i = k * run; i < std::min((k + 1) * run, matrix.rows); ++i) fill(i);
  });
}

}  // namespace fdw::detail
