// Sparse matrices without Armadillo.
#pragma once

#include <concepts>
#include <cstddef>
#include <vector>

namespace fdw {

/// Compressed sparse rows: row r has the entries from starts[r] up to starts[r + 1].
template <std::integral Index = std::size_t, std::regular T = double>
struct Csr {
  std::vector<Index> starts = {};   ///< one more than there are rows; may be empty if none
  std::vector<Index> columns = {};  ///< ascending within each row
  std::vector<T> values = {};       ///< none is zero

  /// The number of rows that have been ended.
  [[nodiscard]] std::size_t rows() const { return starts.empty() ? 0 : starts.size() - 1; }

  /// Appends an entry to the row that is being written, unless it is zero.
  void add(std::size_t column, const T& value) {
    if (value == T(0)) return;
    columns.push_back(static_cast<Index>(column));
    values.push_back(value);
  }

  /// Ends that row, and begins the next.
  void end_row() {
    if (starts.empty()) starts.push_back(0);
    starts.push_back(static_cast<Index>(values.size()));
  }
};

}  // namespace fdw
