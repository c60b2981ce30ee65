// A whole formula, applied pass by pass.
#pragma once

#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <span>

#include "operators/grid/formula.hpp"
#include "operators/grid/shape.hpp"

namespace fdw::detail {

/// GridOperator::apply, checks included. T is double or float, or a complex of either.
template <class T>
void apply_formula(const Formula& formula, std::span<T> result, std::span<const T> values,
                   const GridShape& shape, const ApplyOptions& options,
                   const tuning::GridSweep& tuning = {});

}  // namespace fdw::detail
