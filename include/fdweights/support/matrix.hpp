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
  T* data = nullptr;                 ///< entry (0, 0)
  std::size_t rows = 0;              ///< the number of rows
  std::size_t columns = 0;           ///< the number of columns
  std::size_t row_stride = 1;        ///< from one row to the next, in entries
  std::size_t column_stride = rows;  ///< from one column to the next; by default there are no gaps

  /// The entry in row i and column j. Neither is checked.
  T& operator()(std::size_t i, std::size_t j) const {
    return data[i * row_stride + j * column_stride];
  }

  /// `count` rows, starting from row `first`.
  [[nodiscard]] MatrixView row_range(std::size_t first, std::size_t count) const {
    return {data + first * row_stride, count, columns, row_stride, column_stride};
  }

  /// The same storage, with rows and columns exchanged.
  [[nodiscard]] MatrixView transposed() const {
    return {data, columns, rows, column_stride, row_stride};
  }

  /// The same storage, for reading only.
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
  /// No rows and no columns.
  Matrix() = default;
  /// A matrix of zeros.
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns, T(0)) {}

  /// The number of rows.
  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// The number of columns.
  [[nodiscard]] std::size_t columns() const { return columns_; }

  /// The entry in row i and column j. Neither is checked.
  T& operator()(std::size_t i, std::size_t j) { return entries_[i + j * rows_]; }
  /// The same, for reading only.
  const T& operator()(std::size_t i, std::size_t j) const { return entries_[i + j * rows_]; }

  /// A view of the entries, which lasts as long as the matrix does.
  [[nodiscard]] MatrixView<T> view() { return {entries_.data(), rows_, columns_}; }
  /// The same, for reading only.
  [[nodiscard]] MatrixView<const T> view() const { return {entries_.data(), rows_, columns_}; }

  /// Whether the shapes and all the entries agree.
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
