// Products and transposes of compressed rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fdweights/support/error.hpp>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// Collects one row at a time, from entries that come in any order and may repeat a column.
template <MatrixEntry T>
class RowCollector {
 public:
  explicit RowCollector(std::size_t columns) : sums_(columns), seen_(columns) {}

  void add(std::size_t column, const T& value) {
    if (seen_[column] == 0) columns_.push_back(column);
    seen_[column] = 1;
    sums_[column] += value;
  }

  template <MatrixEntry From>
  void add_row(const T& times, const EntryRows<From>& a, std::size_t i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      add(a.columns[k], times * a.values[k]);
    }
  }

  /// Appends the row to `matrix`, and begins another.
  void move_to(EntryRows<T>& matrix) {
    std::ranges::sort(columns_);
    for (const std::size_t column : columns_) {
      matrix.add(column, sums_[column]);
      sums_[column] = 0;
      seen_[column] = 0;
    }
    matrix.end_row();
    columns_.clear();
  }

 private:
  std::vector<T> sums_;
  std::vector<unsigned char> seen_;
  std::vector<std::size_t> columns_;
};

template <MatrixEntry T, MatrixEntry From>
EntryRows<T> rows_as(const EntryRows<From>& a) {
  EntryRows<T> result{{0}};
  result.columns.reserve(a.values.size());
  result.values.reserve(a.values.size());
  for (std::size_t i = 0; i < a.rows(); ++i) copy_sparse_row(result, a, i);
  return result;
}

/// a b, where b has this many columns.
template <MatrixEntry T, MatrixEntry Left>
EntryRows<T> rows_product(const EntryRows<Left>& a, const EntryRows<T>& b, std::size_t columns) {
  EntryRows<T> result{{0}};
  RowCollector<T> row(columns);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      row.add_row(a.values[k], b, a.columns[k]);
    }
    row.move_to(result);
  }
  return result;
}

/// a + times b, for square matrices.
template <MatrixEntry T>
EntryRows<T> rows_sum(const EntryRows<T>& a, const T& times, const EntryRows<T>& b) {
  EntryRows<T> result{{0}};
  RowCollector<T> row(a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    row.add_row(1, a, i);
    row.add_row(times, b, i);
    row.move_to(result);
  }
  return result;
}

template <MatrixEntry T>
EntryRows<T> diagonal_rows(std::span<const T> entries) {
  EntryRows<T> result{{0}};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    result.add(i, entries[i]);
    result.end_row();
  }
  return result;
}

template <MatrixEntry T>
EntryRows<T> rows_transposed(const EntryRows<T>& a, std::size_t columns) {
  EntryRows<T> result{std::vector<std::size_t>(columns + 1), a.columns, a.values};
  for (const std::size_t j : a.columns) ++result.starts[j + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  std::vector<std::size_t> next = result.starts;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      const std::size_t place = next[a.columns[k]]++;
      result.columns[place] = i;
      result.values[place] = a.values[k];
    }
  }
  return result;
}

/// Row i of a, times x.
template <MatrixEntry T, MatrixEntry Entry>
T row_times(const EntryRows<Entry>& a, std::size_t i, std::span<const T> x) {
  T sum = 0;
  for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
    sum += entry_as<T>(a.values[k]) * x[a.columns[k]];
  }
  return sum;
}

/// Adds a multiple of row i of a to x.
template <MatrixEntry T, MatrixEntry Entry>
void spread_row(std::span<T> x, T times, const EntryRows<Entry>& a, std::size_t i) {
  for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
    x[a.columns[k]] += entry_as<T>(a.values[k]) * times;
  }
}

/// Refuses a caller's arrays, called `what`, unless they are compressed rows of so many columns.
template <MatrixEntry T>
void require_compressed_rows(const EntryRows<T>& a, std::size_t columns, std::string_view what) {
  if (a.columns.size() != a.values.size() || !std::ranges::is_sorted(a.starts) ||
      (!a.starts.empty() && (a.starts.front() != 0 || a.starts.back() != a.values.size()))) {
    fail(ErrorCode::invalid_argument, "the row starts of ", what, " do not ascend from 0 to its ",
         a.values.size(), " values, each with a column; give compressed rows");
  }
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      if (a.columns[k] < columns && (k == a.starts[i] || a.columns[k - 1] < a.columns[k])) continue;
      fail(ErrorCode::invalid_argument, "row ", i, " of ", what, " has the column ", a.columns[k],
           "; make each row's columns ascend, and keep them below ", columns);
    }
  }
}

}  // namespace fdw::detail
