// A stencil operator's action on arrays of any layout. As in the sparse matrix, a value that is not
// finite reaches only the rows that have a weight other than zero on it.
#include <algorithm>
#include <array>

#include "kernels/stencil/band.hpp"
#include "operators/stencil/stencil_rows.hpp"

namespace fdw::detail {
namespace {

double row_times(const StencilRow& row, MatrixView<const double> values, std::size_t c) {
  double sum = 0;
  for (std::size_t k = 0; k < row.width; ++k) {
    if (row.weight(k) != 0) sum += row.weight(k) * values(row.column(k, values.rows), c);
  }
  return sum;
}

}  // namespace

// For columns that are contiguous: vectors run down the band.
void StencilRows::apply_down(MatrixView<double> result, MatrixView<const double> values) const {
  const Layout& layout = stored_.layout;
  for (std::size_t c = 0; c < values.columns; ++c) {
    band_.multiply(&result(layout.band_begin, c), &values(layout.band_footprint.first, c),
                   layout.band_rows);
    for (const LooseRow& loose : layout.loose) {
      result(loose.row, c) = row_times(row(loose), values, c);
    }
  }
}

// For rows that are contiguous: vectors run across them.
void StencilRows::apply_across(MatrixView<double> result, MatrixView<const double> values) const {
  // Short enough that the lines which one row reads are still in the cache for the next.
  constexpr std::size_t strip = 2048;
  std::array<double, max_width> weights;
  std::array<const double*, max_width> lines;
  for (std::size_t c = 0; c < values.columns; c += strip) {
    const std::size_t length = std::min(strip, values.columns - c);
    for (std::size_t i = 0; i < result.rows; ++i) {
      const StencilRow stencil = row(i);
      std::size_t count = 0;
      for (std::size_t k = 0; k < stencil.width; ++k) {
        weights[count] = stencil.weight(k);
        lines[count] = &values(stencil.column(k, values.rows), c);
        if (weights[count] != 0) ++count;
      }
      combine_lines({&result(i, c), length}, std::span(weights).first(count), lines.data());
    }
  }
}

void StencilRows::apply_to_sheet(MatrixView<double> result, MatrixView<const double> values) const {
  if (result.row_stride == 1 && values.row_stride == 1) return apply_down(result, values);
  if (result.column_stride == 1 && values.column_stride == 1 && values.columns >= 4) {
    return apply_across(result, values);
  }
  for (std::size_t c = 0; c < values.columns; ++c) {
    for (std::size_t i = 0; i < result.rows; ++i) result(i, c) = row_times(row(i), values, c);
  }
}

void StencilRows::apply(const Lines& lines) const {
  for (std::size_t k = 0; k < lines.values().count; ++k) {
    apply_to_sheet(lines.result()[k], lines.values()[k]);
  }
}

}  // namespace fdw::detail
