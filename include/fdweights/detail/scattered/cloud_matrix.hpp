// A cloud's matrix as the threads leave it, and its conversion to the caller's kind.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <fdweights/support/csr.hpp>
#include <fdweights/support/error.hpp>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

namespace fdw::detail {

/// No row's length is known beforehand. So each has a slot of the usual width, in the array that
/// becomes the result's, and a row that had to be widened lies apart.
struct CloudMatrix {
  struct Entries {
    std::vector<std::uint32_t> columns;
    std::vector<double> values;
  };
  struct WideRow : Entries {
    std::size_t row = 0;
  };

  std::size_t columns = 0;
  std::size_t width = 0;
  std::vector<std::uint16_t> lengths;  ///< one for each row
  Entries slots;
  std::vector<WideRow> wide;  ///< the rows that are longer than the width, ascending

  [[nodiscard]] std::size_t entries() const {
    return std::accumulate(lengths.begin(), lengths.end(), std::size_t{0});
  }

  /// Refuses an index type that cannot count the entries or the columns.
  template <std::integral Index>
  void require_index() const {
    const std::size_t largest = std::max({entries(), columns, lengths.size()});
    if (largest <= static_cast<std::size_t>(std::numeric_limits<Index>::max())) return;
    fail(ErrorCode::limit_exceeded, "the matrix needs indices up to ", largest,
         "; use a wider index type, or ask for fewer rows");
  }

  template <std::integral Index>
  [[nodiscard]] Csr<Index> csr() && {
    require_index<Index>();
    Csr<Index> result;
    pack();
    result.values = std::move(slots.values);
    result.columns.assign(slots.columns.begin(), slots.columns.end());
    slots = {};
    result.starts.resize(lengths.size() + 1);
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      result.starts[i + 1] = static_cast<Index>(result.starts[i] + lengths[i]);
    }
    return result;
  }

  /// Makes the slots compressed rows, without their starts, and frees the rest.
  void pack() {
    slots = {packed(&Entries::columns), packed(&Entries::values)};
    wide = std::vector<WideRow>();
  }

  /// Writes compressed columns, after pack(). `starts` must hold columns + 1 zeros.
  template <std::integral Index>
  void write_columns(Index* starts, Index* rows, double* values) const {
    for (const std::uint32_t column : slots.columns) ++starts[column];
    // Each column is filled from its end, which leaves its start behind.
    std::partial_sum(starts, starts + columns + 1, starts);
    for (std::size_t i = lengths.size(), k = slots.values.size(); i-- > 0;) {
      for (const std::size_t first = k - lengths[i]; k > first;) {
        const Index place = --starts[slots.columns[--k]];
        rows[place] = static_cast<Index>(i);
        values[place] = slots.values[k];
      }
    }
  }

 private:
  /// Closes the gaps between the slots, and then opens others for the wide rows, all in place.
  template <class T>
  std::vector<T> packed(std::vector<T> Entries::*array) {
    std::vector<T> all = std::move(slots.*array);
    std::size_t from = 0;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      if (lengths[i] > width) continue;
      if (from < i * width) std::copy_n(all.data() + i * width, lengths[i], all.data() + from);
      from += lengths[i];
    }
    std::size_t to = entries();
    all.reserve(to);
    all.resize(to);
    auto next = wide.rbegin();
    for (std::size_t i = lengths.size(); to > from; to -= lengths[i]) {
      const std::size_t length = lengths[--i];
      const T* row = length > width ? (*next++.*array).data() : all.data() + (from -= length);
      std::copy_backward(row, row + length, all.data() + to);
    }
    return all;
  }
};

}  // namespace fdw::detail
