// The order of the differential equation that a matrix stands for, against its conditions.
#pragma once

#include "operators/solve/line_operator.hpp"

namespace fdw::detail {

/// Refuses an axis with too few or too many conditions. Either often leaves a matrix that is far
/// from singular, with a solution that means nothing. Where the rows leave any doubt, it accepts.
template <MatrixEntry T>
void require_matching_order(const LineSource<T>& lines, const Constraints& grid);

}  // namespace fdw::detail
