#include <fdweights/support/error.hpp>
#include <fdweights/support/extents.hpp>

namespace fdw {

std::size_t Extents::size() const {
  std::size_t count = 0;
  if (__builtin_mul_overflow(rows, columns, &count) ||
      __builtin_mul_overflow(count, slices, &count)) {
    detail::fail(ErrorCode::limit_exceeded, "no array can be ", detail::shape_text(*this),
                 "; check the extents");
  }
  return count;
}

namespace detail {

std::string shape_text(const Extents& extents) {
  const std::string text = std::to_string(extents.rows) + " x " + std::to_string(extents.columns);
  return extents.slices == 1 ? text : text + " x " + std::to_string(extents.slices);
}

void require_entry_count(std::string_view what, std::size_t count, const Extents& extents) {
  std::size_t needed = 0;
  if (__builtin_mul_overflow(extents.rows, extents.columns, &needed) ||
      __builtin_mul_overflow(needed, extents.slices, &needed) || count != needed) {
    fail(ErrorCode::shape_mismatch, "there are ", count, " entries in the ", what, "; make that ",
         shape_text(extents));
  }
}

Extents applied_extents(const Extents& extents, std::size_t axis, std::size_t rows,
                        std::size_t columns) {
  if (axis >= 3) {
    fail(ErrorCode::invalid_argument, "there is no axis ", axis,
         "; give 0 (down columns), 1 (along rows) or 2 (across slices)");
  }
  if (extents[axis] != columns) {
    fail(ErrorCode::shape_mismatch, "the data have ", extents[axis], " values along axis ", axis,
         ", but the operator has ", columns, " nodes; give one value for each node");
  }
  Extents result = extents;
  result[axis] = rows;
  return result;
}

}  // namespace detail
}  // namespace fdw
