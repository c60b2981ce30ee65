// The arguments of apply(), checked, and seen as real lines along the operator's axis.
#pragma once

#include <cstddef>
#include <fdweights/support/extents.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

namespace fdw::detail {

/// Matrices of one shape, `stride` apart, whose columns are the lines.
template <class T>
struct Sheets {
  MatrixView<T> first;
  std::size_t count = 1;
  std::size_t stride = 0;

  [[nodiscard]] MatrixView<T> operator[](std::size_t k) const {
    return {first.data + k * stride, first.rows, first.columns, first.row_stride,
            first.column_stride};
  }

  [[nodiscard]] std::size_t lines() const { return count * first.columns; }
  /// The first entry of a line, counting through all the sheets.
  [[nodiscard]] T* line(std::size_t l) const {
    return &(*this)[l / first.columns](0, l % first.columns);
  }
};

/// What a rows x columns operator reads and writes. A complex line is two real ones. The values
/// never overlap the result: if the caller's did, these are a copy, and only then is memory taken.
class Lines {
 public:
  /// T is double or std::complex<double>. Both refuse shapes that do not fit.
  template <class T>
  Lines(MatrixView<T> result, MatrixView<const T> values, std::size_t rows, std::size_t columns);
  template <class T>
  Lines(std::span<T> result, std::span<const T> values, const Extents& extents, std::size_t axis,
        std::size_t rows, std::size_t columns);
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  [[nodiscard]] const Sheets<double>& result() const { return result_; }
  [[nodiscard]] const Sheets<const double>& values() const { return values_; }
  [[nodiscard]] bool empty() const { return result_.lines() == 0 || result_.first.rows == 0; }
  /// Whether each row of each sheet is contiguous, so that vectors can run across the lines.
  [[nodiscard]] bool side_by_side() const;
  /// Whether there is one sheet, and each of its lines is contiguous.
  [[nodiscard]] bool end_to_end() const;
  /// Whether the sheets hold so few lines each that it pays to copy several into one.
  [[nodiscard]] bool thin() const { return values_.count > 1 && values_.first.columns < 8; }

  /// Copies the values' lines from `first` on into the columns of `block`.
  void gather(MatrixView<double> block, std::size_t first) const;
  /// Copies the columns of `block` into the result's lines from `first` on.
  void scatter(MatrixView<const double> block, std::size_t first) const;

 private:
  void separate();

  Sheets<double> result_;
  Sheets<const double> values_;
  std::vector<double> copy_;
};

}  // namespace fdw::detail
