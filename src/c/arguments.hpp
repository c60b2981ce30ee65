// From C's pointers and counts to spans and views, refusing what cannot be an array.
#pragma once

#include <fdweights/fdweights.h>

#include <cstddef>
#include <cstdint>
#include <fdweights/grids.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <span>
#include <string_view>

namespace fdw::c {

template <class T>
T& pointee(T* pointer, std::string_view name) {
  if (pointer == nullptr) {
    detail::fail(ErrorCode::invalid_argument, name, " is a null pointer; pass a valid address");
  }
  return *pointer;
}

/// The number of doubles in a `count` by `times` array.
inline std::size_t array_size(std::size_t count, std::size_t times, std::string_view name) {
  constexpr std::size_t most = PTRDIFF_MAX / sizeof(double);
  if (count > most || times > most || (times != 0 && count > most / times)) {
    detail::fail(ErrorCode::limit_exceeded, name, " cannot hold ", count, " x ", times,
                 " entries; was a negative size passed?");
  }
  return count * times;
}

/// An empty array may be a null pointer.
template <class T>
std::span<T> array(T* data, std::size_t count, std::string_view name) {
  if (array_size(count, 1, name) == 0) return {};
  return {&pointee(data, name), count};
}

/// C has no optional, so zero asks for the default.
template <class T>
std::optional<T> unless_zero(T value) {
  return value == 0 ? std::nullopt : std::optional(value);
}

inline std::optional<Interval<>> interval_or_none(const double* ends) {
  if (ends == nullptr) return std::nullopt;
  return Interval<>{ends[0], ends[1]};
}

template <class T>
MatrixView<T> strided_matrix(T* data, int layout, std::size_t leading, std::size_t rows,
                             std::size_t columns, std::string_view name) {
  if (layout != FDW_COLUMN_MAJOR && layout != FDW_ROW_MAJOR) {
    detail::fail(ErrorCode::invalid_argument, "the layout is ", layout,
                 "; it must be FDW_COLUMN_MAJOR or FDW_ROW_MAJOR");
  }
  const bool by_rows = layout == FDW_ROW_MAJOR;
  const std::size_t length = by_rows ? columns : rows;
  const std::size_t lines = by_rows ? rows : columns;
  if (leading < length) {
    detail::fail(ErrorCode::shape_mismatch, "the leading dimension is ", leading, ", but each ",
                 by_rows ? "row" : "column", " has ", length, " entries; make it at least that");
  }
  const std::span<T> storage = array(data, array_size(leading, lines, name), name);
  const MatrixView<T> by_columns{storage.data(), length, lines, 1, leading};
  return by_rows ? by_columns.transposed() : by_columns;
}

inline MatrixView<double> result_matrix(double* data, int layout, std::size_t leading,
                                        std::size_t rows, std::size_t columns) {
  return strided_matrix(data, layout, leading, rows, columns, "result");
}

}  // namespace fdw::c
