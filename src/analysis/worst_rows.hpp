// Measures the rows of some matrices on every thread, and keeps the worst errors of each matrix.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <mutex>
#include <vector>

#include "analysis/reference.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {

/// measure(first, count, worst) takes that range of rows, and raises worst[k] for each matrix k.
template <std::invocable<std::size_t, std::size_t, std::span<Errors>> Measure>
std::vector<Errors> worst_of_rows(std::size_t matrices, std::size_t rows, const Progress& progress,
                                  const Measure& measure) {
  constexpr std::size_t block = 8;
  std::vector<Errors> worst(matrices);
  std::size_t done = 0;
  std::mutex mutex;
  parallel_for((rows + block - 1) / block, rows > 2 * block, [&](std::size_t index) {
    const std::size_t count = std::min(block, rows - index * block);
    std::vector<Errors> found(matrices);
    measure(index * block, count, found);
    const std::scoped_lock lock(mutex);
    for (std::size_t k = 0; k < matrices; ++k) keep_worst(worst[k], found[k]);
    done += count;
    if (progress) progress(static_cast<double>(done) / static_cast<double>(rows));
  });
  return worst;
}

}  // namespace fdw::detail
