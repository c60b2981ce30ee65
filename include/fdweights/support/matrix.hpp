// Matrices without Armadillo: a strided view, and an owner for scalars that Armadillo cannot hold.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

namespace fdw {

/// Someone else's storage: entry (i, j) is data[i * row_stride + j * column_stride].
template <class T>
struct MatrixView {
  T* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t row_stride = 1;
  std::size_t column_stride = rows;

  T& operator()(std::size_t i, std::size_t j) const {
    return data[i * row_stride + j * column_stride];
  }

  /// `count` rows, starting from row `first`.
  [[nodiscard]] MatrixView row_range(std::size_t first, std::size_t count) const {
    return {data + first * row_stride, count, columns, row_stride, column_stride};
  }

  [[nodiscard]] MatrixView transposed() const {
    return {data, columns, rows, column_stride, row_stride};
  }

  operator MatrixView<const T>() const
    requires(!std::is_const_v<T>)
  {
    return {data, rows, columns, row_stride, column_stride};
  }
};

/// A dense matrix of any scalar, stored by columns.
template <std::copyable T>
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns, T(0)) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }

  T& operator()(std::size_t i, std::size_t j) { return entries_[i + j * rows_]; }
  const T& operator()(std::size_t i, std::size_t j) const { return entries_[i + j * rows_]; }

  [[nodiscard]] MatrixView<T> view() { return {entries_.data(), rows_, columns_}; }
  [[nodiscard]] MatrixView<const T> view() const { return {entries_.data(), rows_, columns_}; }

  bool operator==(const Matrix&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T> entries_;
};

namespace detail {

template <class T>
MatrixView<T> as_row(std::span<T> values) {
  return {values.data(), 1, values.size()};
}

}  // namespace detail
}  // namespace fdw
