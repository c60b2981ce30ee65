// A long curve with no more points than a picture can show.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fdweights/plot/plot.hpp>
#include <span>

namespace fdw::plot {

/// Keeps the ends, the least and the greatest point of each of `strips` equal strips of x, so that
/// no spike is lost. x must ascend or descend.
inline Series outline(std::span<const double> x, std::span<const double> y, std::size_t strips) {
  // Halves, since the whole span may overflow.
  const auto strip_of = [&](std::size_t i) {
    return static_cast<std::size_t>((x[i] / 2 - x[0] / 2) / (x.back() / 2 - x[0] / 2) *
                                    static_cast<double>(strips));
  };
  if (x.size() <= 4 * strips) return {.x = {x.begin(), x.end()}, .y = {y.begin(), y.end()}};
  Series series;
  for (std::size_t first = 0, end = 0; first < x.size(); first = end) {
    while (end < x.size() && strip_of(end) == strip_of(first)) ++end;
    const auto [least, greatest] = std::ranges::minmax_element(y.subspan(first, end - first));
    for (std::size_t i = first; i < end; ++i) {
      if (i != first && i + 1 != end && &y[i] != &*least && &y[i] != &*greatest) continue;
      series.x.push_back(x[i]);
      series.y.push_back(y[i]);
    }
  }
  return series;
}

}  // namespace fdw::plot
