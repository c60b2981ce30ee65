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

inline std::string shape_text(const GridShape& shape) { return shape_text(as_extents(shape)); }
inline std::size_t points_in(const GridShape& shape) { return as_extents(shape).size(); }

inline void require_entry_count(std::string_view what, std::size_t count, const GridShape& shape) {
  if (count == points_in(shape)) return;
  fail(ErrorCode::shape_mismatch, "there are ", count, " entries in the ", what, "; make that ",
       shape_text(shape));
}

}  // namespace fdw::detail
