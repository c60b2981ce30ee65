// Which of the equation's rows make way for the conditions.
//
// As many must go as there are conditions, but not always at the conditions' ends. The rows of an
// m-th derivative have m dependencies, and where those lie is settled by how the stencils lean. A
// forward difference repeats its last row, so that is the one to drop, even if the condition is at
// the first node; and a centred second derivative gives up a row at each end, even if both
// conditions are at one. Any other choice leaves a system that is wrong or nearly singular.
#pragma once

#include <cstddef>

#include "operators/boundary/line_operator.hpp"

namespace fdw::detail {

struct DroppedRows {
  std::size_t at_first;  ///< the others go at the last end
  /// How many times worse the system is conditioned if each condition takes its own node's row.
  double gain = 1;
};

/// The best conditioned choice along one axis.
template <MatrixEntry T>
DroppedRows choose_dropped_rows(const LineOperator<T>& line);

}  // namespace fdw::detail
