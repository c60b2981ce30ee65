// The constraints, solved for the values at the nodes that they take over.
#pragma once

#include <cstddef>
#include <optional>

#include "operators/boundary/constraint_rows.hpp"

namespace fdw::detail {

/// u[boundary] = from_interior u + from_values g, with a row for each rank.
struct Elimination {
  explicit Elimination(const ConstraintRows& constraints);

  EntryRows<ComplexEntry> from_interior = {{0}};  ///< a column for each node
  EntryRows<ComplexEntry> from_values = {{0}};    ///< a column for each rank
  /// The rank of a row that could not be solved for its node. Both matrices are then empty.
  std::optional<std::size_t> unsolved;
};

}  // namespace fdw::detail
