// What every kind of axis operator does. `name` is the handle's, for the message if it is null.
#pragma once

#include <algorithm>

#include "c/csr_arrays.hpp"
#include "c/handles.hpp"
#include "c/shapes.hpp"

namespace fdw::c {

template <class T>
int apply_along(const fdw_axis_operator* handle, std::string_view name, T* result, const T* values,
                const std::size_t* extents, std::size_t axis) {
  return status_of([&] {
    const BasicAxisOperator& d = pointee(handle, name).any_kind();
    const Extents before = given_extents(extents);
    const Extents after = detail::applied_extents(before, axis, d.rows(), d.columns());
    d.apply(cube(result, after, "result"), cube(values, before, "values"), before, axis);
  });
}

inline int apply_to_line(const fdw_axis_operator* handle, std::string_view name, double* result,
                         const double* values, std::size_t count) {
  return status_of([&] {
    const BasicAxisOperator& d = pointee(handle, name).any_kind();
    d.apply(array(result, d.rows(), "result"), array(values, count, "values"));
  });
}

inline int write_norm(const fdw_axis_operator* handle, std::string_view name, double* result,
                      std::size_t count) {
  return status_of([&] {
    const BasicAxisOperator& d = pointee(handle, name).any_kind();
    if (count != d.rows()) {
      detail::fail(ErrorCode::shape_mismatch, "the result has ", count,
                   " entries; give it one for each of the ", d.rows(),
                   d.rows() == d.columns() ? " nodes" : " rows");
    }
    std::ranges::copy(d.norm(), array(result, count, "result").begin());
  });
}

template <std::integral Index>
int write_rows(const fdw_axis_operator* handle, std::string_view name,
               const CsrArrays<Index>& arrays, std::size_t first, std::size_t rows) {
  return status_of([&] {
    arrays.fill(pointee(handle, name).any_kind().template csr<Index>(first, rows), "rows * width");
  });
}

}  // namespace fdw::c
