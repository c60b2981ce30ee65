// Which of the equation's rows make way for the conditions.
//
// As many must go as there are conditions, but not always at the conditions' ends. The rows of an
// m-th derivative have m dependencies, and where those lie is settled by how the stencils lean. A
// forward difference repeats its last row, so that is the one to drop, even if the condition is at
// the first node; and a centred second derivative gives up a row at each end, even if both
// conditions are at one. Any other choice leaves a system that is wrong or nearly singular.
#pragma once

#include <cstddef>
#include <vector>

#include "operators/solve/line_operator.hpp"

namespace fdw::detail {

/// How an equation meets its constraints.
struct Displacement {
  std::size_t forward = 0;
  std::size_t back = 0;
  /// The most that each axis's order of accuracy can be.
  std::vector<std::size_t> accuracies = {};

  /// Whether any condition displaces another row than its own. Weak ends are then not folded.
  [[nodiscard]] bool shifted() const { return forward != back; }
  /// The node whose equation stands in the system's row for this interior node.
  [[nodiscard]] std::size_t source(std::size_t node) const { return node + forward - back; }
};

/// The best conditioned choice along each axis. Refuses too few or too many conditions.
template <MatrixEntry T>
Displacement choose_displacement(const LineSource<T>& lines, const Constraints& grid);

/// Refuses a matrix that cannot do without its boundary nodes' rows.
template <MatrixEntry T>
void require_replaceable(const EntryRows<T>& a, const Constraints& grid);

}  // namespace fdw::detail
