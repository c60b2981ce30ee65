// Sums, multiples and transposes of axis operators. Like a given matrix, each reports order 0.
#pragma once

#include <fdweights/operators/axis_operator.hpp>
#include <utility>
#include <vector>

namespace fdw::detail {

/// The sum of factor * operator, over at least one term. Stencils stay stencils.
BasicAxisOperator axis_sum(std::vector<std::pair<double, BasicAxisOperator>> terms);

BasicAxisOperator axis_transpose(const BasicAxisOperator& d);

}  // namespace fdw::detail
