// Slides a window along series that have a sample at every position.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "schemes/sampled_data/window.hpp"

namespace fdw::detail::schemes {

/// The result must not share storage with y or x.
void slide_window(std::span<double> result, const Positions& x, std::span<const double> y,
                  const SeriesLayout& layout, const Window& window,
                  const std::function<void(double)>& progress);

/// Runs tasks 0 to count - 1 on all the threads, and tells of progress between rounds of them.
void run_in_rounds(std::size_t count, const std::function<void(std::size_t)>& task,
                   const std::function<void(double)>& progress);

/// Refuses the first sample that is infinite, or is NaN where gaps are not allowed.
void require_samples(std::span<const double> y, const SeriesLayout& layout, GapRule gaps);

}  // namespace fdw::detail::schemes
