// Where the values of a stage lie in one of its planes.
#pragma once

#include <cstddef>

#include "kernels/grid/window.hpp"

namespace fdw::detail {

struct PlaneLayout {
  AxisWindow x;
  AxisWindow y;
  std::size_t parts = 1;  ///< the numbers in an entry
  std::size_t line = 0;   ///< the numbers from one line to the next
  std::size_t origin = 0;
  AxisWindow x_numbers = {x.first * parts, x.count* parts, x.length* parts};

  [[nodiscard]] std::size_t offset(std::size_t i, std::size_t j) const {
    return origin + y.place(j) * line + x.place(i) * parts;
  }
  /// Points, counted in numbers.
  [[nodiscard]] IndexRange numbers(IndexRange points) const {
    return {points.first * parts, points.last * parts};
  }
};

}  // namespace fdw::detail
