// Writes compressed rows into a caller's arrays.
#pragma once

#include <algorithm>
#include <concepts>
#include <fdweights/support/csr.hpp>
#include <utility>

#include "c/arguments.hpp"

namespace fdw::c {

/// A caller's room for compressed sparse rows.
template <std::integral Index>
struct CsrArrays {
  Index* starts;
  Index* columns;
  double* values;
  std::size_t capacity;

  /// `enough` names a capacity that would do, for the message.
  template <std::integral From>
  void fill(const Csr<From>& csr, std::string_view enough) const {
    const std::size_t entries = csr.values.size();
    if (entries > capacity) {
      detail::fail(ErrorCode::shape_mismatch, "these rows have ", entries,
                   " entries, but the capacity is ", capacity, "; make room for ", enough);
    }
    copy_indices(csr.starts, array(starts, csr.starts.size(), "starts"));
    copy_indices(csr.columns, array(columns, entries, "columns"));
    std::ranges::copy(csr.values, array(values, entries, "values").begin());
  }

 private:
  template <std::integral From>
  static void copy_indices(const std::vector<From>& indices, std::span<Index> result) {
    std::ranges::transform(indices, result.begin(), [](From index) {
      if (!std::in_range<Index>(index)) {
        detail::fail(ErrorCode::limit_exceeded, "the index ", index,
                     " needs more than 32 bits; call the function that ends in csr64");
      }
      return static_cast<Index>(index);
    });
  }
};

}  // namespace fdw::c
