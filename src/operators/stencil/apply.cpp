// A stencil operator's action on arrays of any layout.
#include <array>
#include <concepts>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <functional>
#include <vector>

#include "kernels/stencil/band.hpp"
#include "operators/stencil/stencil_table.hpp"

namespace fdw {
namespace detail {
namespace {

/// The entries from a view's first to its last, with whatever lies between them.
template <class T>
std::span<const T> storage_of(MatrixView<T> view) {
  if (view.rows == 0 || view.columns == 0) return {};
  return {view.data, &view(view.rows - 1, view.columns - 1) + 1};
}

template <class T>
bool share_storage(std::span<const T> a, std::span<const T> b) {
  const std::less<const T*> before;
  return before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size());
}

template <class T>
T row_times(const StencilRow& row, MatrixView<const T> values, std::size_t c) {
  T sum = 0;
  for (std::size_t k = 0; k < row.width; ++k) {
    sum += row.weight(k) * values(row.column(k, values.rows), c);
  }
  return sum;
}

/// For real columns that are contiguous: vectors run down the band.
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

/// For rows that are contiguous: vectors run across them. A complex entry is two real ones.
template <class T>
void apply_across(const StencilTable& table, MatrixView<T> result, MatrixView<const T> values) {
  // Short enough that the lines which one row reads are still in the cache for the next.
  constexpr std::size_t strip = 2048;
  constexpr std::size_t parts = std::same_as<T, double> ? 1 : 2;
  std::array<double, max_width> weights;
  std::array<const double*, max_width> lines;
  for (std::size_t c = 0; c < values.columns; c += strip) {
    const std::size_t length = std::min(strip, values.columns - c) * parts;
    for (std::size_t i = 0; i < result.rows; ++i) {
      const StencilRow row = table.row(i);
      for (std::size_t k = 0; k < row.width; ++k) {
        weights[k] = row.weight(k);
        lines[k] = reinterpret_cast<const double*>(&values(row.column(k, values.rows), c));
      }
      combine_lines({reinterpret_cast<double*>(&result(i, c)), length},
                    std::span(weights).first(row.width), lines.data());
    }
  }
}

template <class T>
void apply_disjoint(const StencilTable& table, MatrixView<T> result, MatrixView<const T> values) {
  if (result.rows == 0) return;
  if constexpr (std::same_as<T, double>) {
    if (result.row_stride == 1 && values.row_stride == 1) return apply_down(table, result, values);
  }
  if (result.column_stride == 1 && values.column_stride == 1 && values.columns >= 4) {
    return apply_across(table, result, values);
  }
  for (std::size_t c = 0; c < values.columns; ++c) {
    for (std::size_t i = 0; i < result.rows; ++i) result(i, c) = row_times(table.row(i), values, c);
  }
}

template <class T>
void apply_to_view(const StencilTable& table, MatrixView<T> result, MatrixView<const T> values) {
  const Extents wanted = applied_extents({values.rows, values.columns}, 0, table.layout().rows,
                                         table.layout().columns);
  if (result.rows != wanted.rows || result.columns != wanted.columns) {
    fail(ErrorCode::shape_mismatch, "the result is ", result.rows, " x ", result.columns,
         "; make it ", wanted.rows, " x ", wanted.columns,
         ", with one row for each evaluation point");
  }
  std::vector<T> copy;
  if (const auto storage = storage_of(values); share_storage<T>(storage_of(result), storage)) {
    copy.assign(storage.begin(), storage.end());
    values.data = copy.data();
  }
  apply_disjoint(table, result, values);
}

void require_entries(std::string_view what, std::size_t count, const Extents& extents) {
  std::size_t needed = 0;
  if (__builtin_mul_overflow(extents.rows, extents.columns, &needed) ||
      __builtin_mul_overflow(needed, extents.slices, &needed) || count != needed) {
    fail(ErrorCode::shape_mismatch, "there are ", count, " entries in the ", what, "; make that ",
         extents.rows, " x ", extents.columns, " x ", extents.slices);
  }
}

template <class T>
void apply_to_array(const StencilTable& table, std::span<T> result, std::span<const T> values,
                    const Extents& extents, std::size_t axis) {
  const std::size_t rows = table.layout().rows;
  const std::size_t nodes = table.layout().columns;
  require_entries("values", values.size(), extents);
  require_entries("result", result.size(), applied_extents(extents, axis, rows, nodes));
  if (result.empty()) return;
  std::vector<T> copy;
  if (share_storage<T>(result, values)) {
    copy.assign(values.begin(), values.end());
    values = copy;
  }

  const std::size_t inner = std::array{std::size_t{1}, extents.rows,  //
                                       extents.rows * extents.columns}[axis];
  const std::size_t outer = values.size() / (inner * nodes);
  if (inner == 1) {
    return apply_disjoint<T>(table, {result.data(), rows, outer}, {values.data(), nodes, outer});
  }
  for (std::size_t k = 0; k < outer; ++k) {
    apply_disjoint<T>(table, {&result[k * inner * rows], rows, inner, inner, 1},
                      {&values[k * inner * nodes], nodes, inner, inner, 1});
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
  detail::apply_to_view(*table_, result, values);
}

void BasicStencilOperator::apply(MatrixView<Complex> result,
                                 MatrixView<const Complex> values) const {
  detail::apply_to_view(*table_, result, values);
}

void BasicStencilOperator::apply(std::span<double> result, std::span<const double> values,
                                 const Extents& extents, std::size_t axis) const {
  detail::apply_to_array(*table_, result, values, extents, axis);
}

void BasicStencilOperator::apply(std::span<Complex> result, std::span<const Complex> values,
                                 const Extents& extents, std::size_t axis) const {
  detail::apply_to_array(*table_, result, values, extents, axis);
}

}  // namespace fdw
