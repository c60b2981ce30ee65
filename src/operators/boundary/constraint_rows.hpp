// The rows B of the constraints B u = g, in the one form that all conditions come to.
#pragma once

#include <cstddef>
#include <fdweights/support/extents.hpp>
#include <vector>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// A row's rank is its place in these lists.
struct ConstraintRows {
  Extents extents;
  std::vector<std::size_t> nodes = {};  ///< that the rows take over, ascending
  EntryRows<ComplexEntry> rows = {{0}};
  /// Of the nodes taken over, a row holds only those of its own stage and of earlier ones.
  std::vector<std::size_t> stages = {};
  /// Of each row, without its rounding errors. Empty if they are not known.
  std::vector<ComplexEntry> sums = {};
};

}  // namespace fdw::detail
