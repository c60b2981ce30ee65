// Compact, dense and Fourier operators, on the data of a grid operator.
#pragma once

#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/operators/grid_array.hpp>

#include "operators/grid/scratch.hpp"

namespace fdw::detail {

/// The result has the type of the values. Such operators work in double, whatever that is.
void apply_to_whole_lines(const BasicAxisOperator& d, std::size_t axis, void* result,
                          const ArrayView& values, ScratchPool& pool);

}  // namespace fdw::detail
