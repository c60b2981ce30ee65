// Sparse matrices behind a handle.
#include <algorithm>
#include <cmath>
#include <vector>

#include "c/arguments.hpp"
#include "c/csr_arrays.hpp"
#include "c/handles.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

/// Checked before any entry is read, since the last start is the length of the other two arrays.
template <std::integral Index>
std::span<const Index> row_starts(const Index* starts, std::size_t rows) {
  const auto given = array(starts, array_size(rows, 1, "starts") + 1, "starts");
  if (given.front() != 0 || !std::ranges::is_sorted(given)) {
    detail::fail(ErrorCode::invalid_argument,
                 "the starts of the rows must begin with the first entry, and never fall");
  }
  return given;
}

template <std::integral Index>
fdw_sparse copied_rows(std::span<const Index> starts, const Index* columns, const double* values,
                       std::size_t count) {
  const auto entries = static_cast<std::size_t>(starts.back());
  const auto places = array(columns, entries, "columns");
  const auto numbers = array(values, entries, "values");
  fdw_sparse matrix{.entries = {.starts = {0}}, .columns = array_size(count, 1, "a row")};
  for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
    Index previous = -1;
    for (Index k = starts[row]; k < starts[row + 1]; previous = places[k++]) {
      if (places[k] <= previous || std::cmp_greater_equal(places[k], count)) {
        detail::fail(ErrorCode::invalid_argument, "row ", row, " has an entry in column ",
                     places[k], "; its columns must ascend, from 0 to below ", count);
      }
      if (!std::isfinite(numbers[k])) {
        detail::fail(ErrorCode::not_finite, "the entry in row ", row, " and column ", places[k],
                     " is not finite");
      }
      matrix.entries.add(static_cast<std::size_t>(places[k]), numbers[k]);
    }
    matrix.entries.end_row();
  }
  return matrix;
}

template <std::integral Index>
int write_sparse(const fdw_sparse* matrix, const CsrArrays<Index>& arrays) {
  return status_of([&] { arrays.fill(pointee(matrix, "matrix").entries, "all its entries"); });
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_sparse_create(fdw_sparse** result, const int32_t* starts, const int32_t* columns,
                      const double* values, size_t rows, size_t count) {
  return create_handle(
      result, [&] { return copied_rows(row_starts(starts, rows), columns, values, count); });
}

int fdw_sparse_create64(fdw_sparse** result, const int64_t* starts, const int64_t* columns,
                        const double* values, size_t rows, size_t count) {
  return create_handle(
      result, [&] { return copied_rows(row_starts(starts, rows), columns, values, count); });
}

void fdw_sparse_destroy(fdw_sparse* matrix) { delete matrix; }

int fdw_sparse_describe(const fdw_sparse* matrix, fdw_sparse_info* result) {
  return status_of([&] {
    const auto& [entries, columns] = pointee(matrix, "matrix");
    pointee(result, "result") = {entries.rows(), columns, entries.values.size()};
  });
}

int fdw_sparse_apply(const fdw_sparse* matrix, double* result, const double* values, size_t count) {
  return status_of([&] {
    const auto& [a, columns] = pointee(matrix, "matrix");
    fdw::detail::require_entry_count("the data", count, {columns});
    const auto x = array(values, count, "values");
    std::vector<double> product(a.rows());
    for (size_t row = 0; row < a.rows(); ++row) {
      for (size_t k = a.starts[row]; k < a.starts[row + 1]; ++k) {
        product[row] += a.values[k] * x[a.columns[k]];
      }
    }
    std::ranges::copy(product, array(result, product.size(), "result").begin());
  });
}

int fdw_sparse_csr(const fdw_sparse* matrix, int32_t* starts, int32_t* columns, double* values,
                   size_t capacity) {
  return write_sparse<int32_t>(matrix, {starts, columns, values, capacity});
}

int fdw_sparse_csr64(const fdw_sparse* matrix, int64_t* starts, int64_t* columns, double* values,
                     size_t capacity) {
  return write_sparse<int64_t>(matrix, {starts, columns, values, capacity});
}
