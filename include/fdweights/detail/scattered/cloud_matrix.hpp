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
#include <span>
#include <utility>
#include <vector>

namespace fdw::detail {

/// The rows lie in blocks of neighbouring points, since no row's length is known beforehand.
struct CloudMatrix {
  struct Place {
    std::uint16_t block = 0;
    std::uint16_t row = 0;
  };

  std::size_t columns = 0;
  std::vector<Csr<std::uint32_t>> blocks;
  std::vector<Place> places;  ///< one for each row

  [[nodiscard]] std::size_t entries() const {
    std::size_t count = 0;
    for (const auto& block : blocks) count += block.values.size();
    return count;
  }

  /// Refuses an index type that cannot count the entries or the columns.
  template <std::integral Index>
  void require_index() const {
    const std::size_t largest = std::max({entries(), columns, places.size()});
    if (largest <= static_cast<std::size_t>(std::numeric_limits<Index>::max())) return;
    fail(ErrorCode::limit_exceeded, "the matrix needs indices up to ", largest,
         "; use a wider index type, or ask for fewer rows");
  }

  /// One array at a time is moved over, which keeps the memory below twice the result's.
  template <std::integral Index>
  [[nodiscard]] Csr<Index> csr() && {
    require_index<Index>();
    Csr<Index> result;
    result.starts.reserve(places.size() + 1);
    result.starts.push_back(0);
    for (const Place place : places) {
      const std::size_t length = row_of(&Block::values, place).size();
      result.starts.push_back(static_cast<Index>(result.starts.back() + length));
    }
    const std::size_t count = entries();
    move_over(result.values, &Block::values, count);
    move_over(result.columns, &Block::columns, count);
    return result;
  }

  /// Writes compressed columns. `starts` must hold columns + 1 zeros.
  template <std::integral Index>
  void write_columns(Index* starts, Index* rows, double* values) const {
    for (const Block& block : blocks) {
      for (const std::uint32_t column : block.columns) ++starts[column];
    }
    // Each column is filled from its end, which leaves its start behind.
    std::partial_sum(starts, starts + columns + 1, starts);
    for (std::size_t i = places.size(); i-- > 0;) {
      const double* value = row_of(&Block::values, places[i]).data();
      for (const std::uint32_t column : row_of(&Block::columns, places[i])) {
        const Index slot = --starts[column];
        rows[slot] = static_cast<Index>(i);
        values[slot] = *value++;
      }
    }
  }

 private:
  using Block = Csr<std::uint32_t>;

  template <class T>
  [[nodiscard]] std::span<const T> row_of(std::vector<T> Block::*array, Place place) const {
    const Block& block = blocks[place.block];
    const T* data = (block.*array).data();
    return {data + block.starts[place.row], data + block.starts[place.row + 1]};
  }

  template <class To, class From>
  void move_over(std::vector<To>& result, std::vector<From> Block::*array, std::size_t count) {
    result.reserve(count);
    for (const Place place : places) {
      const std::span<const From> row = row_of(array, place);
      result.insert(result.end(), row.begin(), row.end());
    }
    for (Block& block : blocks) block.*array = std::vector<From>();
  }
};

}  // namespace fdw::detail
