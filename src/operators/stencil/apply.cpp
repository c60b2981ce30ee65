// A stencil operator's action on arrays of any layout.
#include <array>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>

#include "kernels/stencil/band.hpp"
#include "operators/lines.hpp"
#include "operators/stencil/stencil_table.hpp"

namespace fdw {
namespace detail {
namespace {

double row_times(const StencilRow& row, MatrixView<const double> values, std::size_t c) {
  double sum = 0;
  for (std::size_t k = 0; k < row.width; ++k) {
    sum += row.weight(k) * values(row.column(k, values.rows), c);
  }
  return sum;
}

/// For columns that are contiguous: vectors run down the band.
void apply_down(const StencilTable& table, MatrixView<double> result,
                MatrixView<const double> values) {
  const Layout& layout = table.layout();
  for (std::size_t c = 0; c < values.columns; ++c) {
    table.multiply_band(&result(layout.band_begin, c), &values(layout.band_footprint.first, c));
    for (const LooseRow& loose : layout.loose) {
      result(loose.row, c) = row_times(table.row(loose), values, c);
    }
  }
}

/// For rows that are contiguous: vectors run across them.
void apply_across(const StencilTable& table, MatrixView<double> result,
                  MatrixView<const double> values) {
  // Short enough that the lines which one row reads are still in the cache for the next.
  constexpr std::size_t strip = 2048;
  std::array<double, max_width> weights;
  std::array<const double*, max_width> lines;
  for (std::size_t c = 0; c < values.columns; c += strip) {
    const std::size_t length = std::min(strip, values.columns - c);
    for (std::size_t i = 0; i < result.rows; ++i) {
      const StencilRow row = table.row(i);
      for (std::size_t k = 0; k < row.width; ++k) {
        weights[k] = row.weight(k);
        lines[k] = &values(row.column(k, values.rows), c);
      }
      combine_lines({&result(i, c), length}, std::span(weights).first(row.width), lines.data());
    }
  }
}

void apply_to_sheet(const StencilTable& table, MatrixView<double> result,
                    MatrixView<const double> values) {
  if (result.row_stride == 1 && values.row_stride == 1) return apply_down(table, result, values);
  if (result.column_stride == 1 && values.column_stride == 1 && values.columns >= 4) {
    return apply_across(table, result, values);
  }
  for (std::size_t c = 0; c < values.columns; ++c) {
    for (std::size_t i = 0; i < result.rows; ++i) result(i, c) = row_times(table.row(i), values, c);
  }
}

void apply_to_lines(const StencilTable& table, const Lines& lines) {
  if (lines.empty()) return;
  for (std::size_t k = 0; k < lines.values().count; ++k) {
    apply_to_sheet(table, lines.result()[k], lines.values()[k]);
  }
}

}  // namespace

Extents applied_extents(const Extents& extents, std::size_t axis, std::size_t rows,
                        std::size_t columns) {
  std::array sizes{extents.rows, extents.columns, extents.slices};
  if (axis >= sizes.size()) {
    fail(ErrorCode::invalid_argument, "there is no axis ", axis,
         "; give 0 (down columns), 1 (along rows) or 2 (across slices)");
  }
  if (sizes[axis] != columns) {
    fail(ErrorCode::shape_mismatch, "the data have ", sizes[axis], " values along axis ", axis,
         ", but the operator has ", columns, " nodes; give one value for each node");
  }
  sizes[axis] = rows;
  return {sizes[0], sizes[1], sizes[2]};
}

}  // namespace detail

void BasicStencilOperator::apply(std::span<double> result, std::span<const double> values) const {
  apply(detail::as_row(result).transposed(), detail::as_row(values).transposed());
}

void BasicStencilOperator::apply(std::span<Complex> result, std::span<const Complex> values) const {
  apply(detail::as_row(result).transposed(), detail::as_row(values).transposed());
}

void BasicStencilOperator::apply(MatrixView<double> result, MatrixView<const double> values) const {
  detail::apply_to_lines(*table_, {result, values, rows(), columns()});
}

void BasicStencilOperator::apply(MatrixView<Complex> result,
                                 MatrixView<const Complex> values) const {
  detail::apply_to_lines(*table_, {result, values, rows(), columns()});
}

void BasicStencilOperator::apply(std::span<double> result, std::span<const double> values,
                                 const Extents& extents, std::size_t axis) const {
  detail::apply_to_lines(*table_, {result, values, extents, axis, rows(), columns()});
}

void BasicStencilOperator::apply(std::span<Complex> result, std::span<const Complex> values,
                                 const Extents& extents, std::size_t axis) const {
  detail::apply_to_lines(*table_, {result, values, extents, axis, rows(), columns()});
}

}  // namespace fdw
