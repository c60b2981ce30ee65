// Conditions on the faces of a tensor-product grid, as rows: each axis's, on every line along it.
#pragma once

#include <cstddef>
#include <fdweights/operators/boundary.hpp>
#include <span>
#include <vector>

#include "operators/boundary/constraint_rows.hpp"
#include "operators/boundary/line_conditions.hpp"

namespace fdw::detail {

/// A place in a caller's list of values, and the rank of the row that the value there belongs to.
struct ValueSlot {
  std::size_t place;
  std::size_t rank;
};

/// The slots of each equation of each axis. Their places are the lines.
using FaceSlots = std::vector<std::vector<std::vector<ValueSlot>>>;

/// Lays the axes out in a grid, and refuses conditions that are faulty.
std::vector<LineConditions> conditions_on_lines(std::span<const AxisConditions* const> axes,
                                                AxisLabels labels);

/// The k-th equation of a condition takes over the k-th node from its end. A node that several axes
/// claim goes to the last of them, and that axis is its row's stage.
ConstraintRows face_rows(std::span<const LineConditions> axes, FaceSlots& slots);

}  // namespace fdw::detail
