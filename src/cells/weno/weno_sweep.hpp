// Cuts a reconstruction along one axis of an array into runs for the kernel, and shares them among
// the threads. The cuts depend on the array's shape alone.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

#include "cells/weno/weno_coefficients.hpp"
#include "kernels/cells/weno.hpp"
#include "support/parallel.hpp"

namespace fdw::detail::cells {

/// The entries that a thread takes at a time, and the least that are worth several threads.
inline constexpr std::size_t weno_task_entries = 8192;
inline constexpr std::size_t weno_entries_for_threads = 4 * weno_task_entries;
/// The length of a run whose averages must first be copied side by side.
inline constexpr std::size_t weno_gathered = 128;

/// The array is `inner` x cells x `outer`, with the first index fastest. A line runs along the
/// middle one.
template <std::floating_point T>
class WenoSweep {
 public:
  WenoSweep(std::span<T> result, const T* averages, std::size_t inner,
            const WenoCoefficients& coefficients, const WenoRule<T>& rule)
      : result_(result),
        averages_(averages),
        inner_(inner),
        n_(coefficients.cells()),
        reach_(rule.k - 1),
        coefficients_(coefficients),
        table_(coefficients.table<T>()),
        rule_(rule) {}

  void run() const {
    const std::size_t lines = result_.size() / n_;
    const std::size_t inside = n_ - 2 * reach_;
    if (coefficients_.uniform()) {
      // One run passes over the ends of the lines too. What it writes there is replaced below.
      in_tasks(1, result_.size() - 2 * reach_ * inner_, [&](std::size_t, Range range) {
        strided({range.first + reach_ * inner_, range.count}, reach_, true);
      });
    } else if (inner_ >= weno_lanes) {
      in_tasks(lines / inner_ * inside, inner_, [&](std::size_t row, Range range) {
        const std::size_t cell = reach_ + row % inside;
        strided({(row / inside * n_ + cell) * inner_ + range.first, range.count}, cell, true);
      });
    } else {
      in_tasks(lines, inside, [&](std::size_t line, Range range) {
        along(line_start(line), {reach_ + range.first, range.count});
      });
    }
    in_tasks(
        1, lines, [&](std::size_t, Range range) { ends(range); }, 2 * reach_);
  }

 private:
  struct Range {
    std::size_t first;
    std::size_t count;
  };
  using Window = std::array<const T*, 2 * max_weno_stencils - 1>;

  /// Calls work(row, range) until it has covered `length` items in each row. An item stands for
  /// `entries` entries.
  template <std::invocable<std::size_t, Range> Work>
  void in_tasks(std::size_t rows, std::size_t length, const Work& work,
                std::size_t entries = 1) const {
    const std::size_t items = rows * length;
    const std::size_t each = weno_task_entries / entries;
    const bool worthwhile = items * entries >= weno_entries_for_threads;
    parallel_for((items + each - 1) / each, worthwhile, [&](std::size_t task) {
      const std::size_t end = std::min(items, (task + 1) * each);
      for (std::size_t item = task * each; item < end;) {
        const Range range{item % length, std::min(length - item % length, end - item)};
        work(item / length, range);
        item += range.count;
      }
    });
  }

  [[nodiscard]] std::size_t line_start(std::size_t line) const {
    return line / inner_ * inner_ * n_ + line % inner_;
  }

  void blend(T* result, const Window& window, std::size_t count, std::size_t cell,
             bool shared) const {
    blend_run({result, window.data(), count, table_ + coefficients_.column(cell), shared}, rule_);
  }

  /// Consecutive entries of the array, read where they lie.
  void strided(Range entries, std::size_t cell, bool shared) const {
    Window window;
    for (std::size_t j = 0; j <= 2 * reach_; ++j) {
      window[j] = averages_ + (entries.first + j * inner_ - reach_ * inner_);
    }
    blend(&result_[entries.first], window, entries.count, cell, shared);
  }

  /// Consecutive cells of one line, each with its own coefficients.
  void along(std::size_t start, Range cells) const {
    if (inner_ == 1) return strided({start + cells.first, cells.count}, cells.first, false);
    std::array<T, weno_gathered + 2 * max_weno_stencils> averages;
    std::array<T, weno_gathered> values;
    Window window;
    for (std::size_t j = 0; j <= 2 * reach_; ++j) window[j] = &averages[j];
    for (std::size_t done = 0; done < cells.count; done += weno_gathered) {
      const std::size_t first = cells.first + done;
      const std::size_t count = std::min(weno_gathered, cells.count - done);
      for (std::size_t i = 0; i < count + 2 * reach_; ++i) {
        averages[i] = averages_[start + (first - reach_ + i) * inner_];
      }
      blend(values.data(), window, count, first, false);
      for (std::size_t i = 0; i < count; ++i) result_[start + (first + i) * inner_] = values[i];
    }
  }

  /// The cell whose average stands at position `cell - reach`. Past a closed end it has no weight.
  [[nodiscard]] std::size_t neighbour(std::size_t cell) const {
    if (coefficients_.periodic()) return (cell + n_ - reach_) % n_;
    return std::clamp(cell, reach_, n_ - 1 + reach_) - reach_;
  }

  /// The cells of these lines whose windows pass an end, with a line in each lane.
  void ends(Range lines) const {
    std::array<std::size_t, weno_gathered> starts;
    std::array<std::array<T, weno_gathered>, 3 * (max_weno_stencils - 1)> averages;
    std::array<T, weno_gathered> values;
    for (std::size_t done = 0; done < lines.count; done += weno_gathered) {
      const std::size_t count = std::min(weno_gathered, lines.count - done);
      for (std::size_t l = 0; l < count; ++l) starts[l] = line_start(lines.first + done + l);
      for (const std::size_t first : {std::size_t{0}, n_ - reach_}) {
        for (std::size_t j = 0; j < 3 * reach_; ++j) {
          const T* const source = averages_ + neighbour(first + j) * inner_;
          for (std::size_t l = 0; l < count; ++l) averages[j][l] = source[starts[l]];
        }
        for (std::size_t i = 0; i < reach_; ++i) {
          Window window;
          for (std::size_t j = 0; j <= 2 * reach_; ++j) window[j] = averages[i + j].data();
          blend(values.data(), window, count, first + i, true);
          T* const target = &result_[(first + i) * inner_];
          for (std::size_t l = 0; l < count; ++l) target[starts[l]] = values[l];
        }
      }
    }
  }

  std::span<T> result_;
  const T* averages_;
  std::size_t inner_;
  std::size_t n_;
  std::size_t reach_;  ///< the cells on each side of a window's middle
  const WenoCoefficients& coefficients_;
  const T* table_;
  WenoRule<T> rule_;
};

}  // namespace fdw::detail::cells
