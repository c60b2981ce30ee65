// An array's extents, in a form that can be indexed by axis and compared.
#pragma once

#include <array>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <string>
#include <string_view>

namespace fdw::detail {

using GridShape = std::array<std::size_t, 3>;

inline GridShape as_shape(const Extents& e) { return {e.rows, e.columns, e.slices}; }
inline Extents as_extents(const GridShape& shape) { return {shape[0], shape[1], shape[2]}; }

inline std::string shape_text(const GridShape& shape) {
  std::string text = std::to_string(shape[0]) + " x " + std::to_string(shape[1]);
  return shape[2] == 1 ? text : text + " x " + std::to_string(shape[2]);
}

inline std::size_t points_in(const GridShape& shape) {
  std::size_t count = 0;
  if (__builtin_mul_overflow(shape[0], shape[1], &count) ||
      __builtin_mul_overflow(count, shape[2], &count)) {
    fail(ErrorCode::limit_exceeded, "no array can be ", shape_text(shape), "; check the extents");
  }
  return count;
}

inline void require_entry_count(std::string_view what, std::size_t count, const GridShape& shape) {
  if (count == points_in(shape)) return;
  fail(ErrorCode::shape_mismatch, "there are ", count, " entries in the ", what, "; make that ",
       shape_text(shape));
}

}  // namespace fdw::detail
