#include "operators/lines.hpp"

#include <array>
#include <complex>
#include <fdweights/support/error.hpp>
#include <functional>
#include <type_traits>

namespace fdw::detail {
namespace {

template <class T>
constexpr std::size_t real_parts = std::is_floating_point_v<T> ? 1 : 2;

template <class T>
auto* as_reals(T* entries) {
  return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const double, double>*>(entries);
}

/// The columns of a view, `inner` to a sheet: either all of them, or one.
template <class T>
auto sheets_of_view(MatrixView<T> view, std::size_t inner) {
  constexpr std::size_t parts = real_parts<T>;
  using Result = Sheets<std::remove_pointer_t<decltype(as_reals(view.data))>>;
  return Result{{as_reals(view.data), view.rows, parts * inner, parts * view.row_stride,
                 parts == 1 ? view.column_stride : 1},
                inner == view.columns ? 1 : view.columns,
                parts * view.column_stride};
}

/// The numbers from the first entry to the last, with whatever lies between them.
template <class T>
std::span<const double> storage_of_sheets(const Sheets<T>& sheets) {
  const MatrixView<T> last = sheets[sheets.count - 1];
  return {sheets.first.data, &last(last.rows - 1, last.columns - 1) + 1};
}

/// An array of `inner` x `length` x `outer` entries, with its lines along the middle axis.
template <class T>
auto sheets_of_array(T* entries, std::size_t inner, std::size_t length, std::size_t outer) {
  if (inner == 1) {
    return sheets_of_view(MatrixView<T>{entries, length, outer}, real_parts<T> == 1 ? outer : 1);
  }
  auto sheets = sheets_of_view(MatrixView<T>{entries, length, inner, inner, 1}, inner);
  sheets.count = outer;
  sheets.stride = real_parts<T> * inner * length;
  return sheets;
}

}  // namespace

template <class T>
Lines::Lines(MatrixView<T> result, MatrixView<const T> values, std::size_t rows,
             std::size_t columns) {
  applied_extents({values.rows, values.columns}, 0, rows, columns);
  if (result.rows != rows || result.columns != values.columns) {
    fail(ErrorCode::shape_mismatch, "the result is ", result.rows, " x ", result.columns,
         "; make it ", rows, " x ", values.columns, ", with one row for each evaluation point");
  }
  const bool one_sheet =
      real_parts<T> == 1 || (result.column_stride == 1 && values.column_stride == 1);
  result_ = sheets_of_view(result, one_sheet ? values.columns : 1);
  values_ = sheets_of_view(values, one_sheet ? values.columns : 1);
  separate();
}

template <class T>
Lines::Lines(std::span<T> result, std::span<const T> values, const Extents& extents,
             std::size_t axis, std::size_t rows, std::size_t columns) {
  require_entry_count("values", values.size(), extents);
  require_entry_count("result", result.size(), applied_extents(extents, axis, rows, columns));
  if (result.empty()) return;
  const std::size_t inner =
      std::array{std::size_t{1}, extents.rows, extents.rows * extents.columns}[axis];
  const std::size_t outer = values.size() / (inner * columns);
  result_ = sheets_of_array(result.data(), inner, rows, outer);
  values_ = sheets_of_array(values.data(), inner, columns, outer);
  separate();
}

template Lines::Lines(MatrixView<double>, MatrixView<const double>, std::size_t, std::size_t);
template Lines::Lines(MatrixView<std::complex<double>>, MatrixView<const std::complex<double>>,
                      std::size_t, std::size_t);
template Lines::Lines(std::span<double>, std::span<const double>, const Extents&, std::size_t,
                      std::size_t, std::size_t);
template Lines::Lines(std::span<std::complex<double>>, std::span<const std::complex<double>>,
                      const Extents&, std::size_t, std::size_t, std::size_t);

void Lines::separate() {
  if (empty()) return;
  const auto written = storage_of_sheets(result_);
  const auto read = storage_of_sheets(values_);
  const std::less<const double*> before;
  if (before(written.data(), read.data() + read.size()) &&
      before(read.data(), written.data() + written.size())) {
    copy_.assign(read.begin(), read.end());
    values_.first.data = copy_.data();
  }
}

bool Lines::side_by_side() const {
  return values_.first.columns == 1 ||
         (values_.first.column_stride == 1 && result_.first.column_stride == 1);
}

bool Lines::end_to_end() const {
  return values_.count == 1 && values_.first.row_stride == 1 && result_.first.row_stride == 1;
}

void Lines::gather(MatrixView<double> block, std::size_t first) const {
  for (std::size_t j = 0; j < block.columns; ++j) {
    const double* line = values_.line(first + j);
    for (std::size_t i = 0; i < block.rows; ++i) block(i, j) = line[i * values_.first.row_stride];
  }
}

void Lines::scatter(MatrixView<const double> block, std::size_t first) const {
  for (std::size_t j = 0; j < block.columns; ++j) {
    double* line = result_.line(first + j);
    for (std::size_t i = 0; i < block.rows; ++i) line[i * result_.first.row_stride] = block(i, j);
  }
}

}  // namespace fdw::detail
