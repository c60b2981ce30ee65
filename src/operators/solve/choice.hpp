// Which solver takes a problem.
#pragma once

#include <fdweights/operators/boundary.hpp>
#include <memory>

#include "operators/solve/method.hpp"

namespace fdw::detail {

/// Refuses a problem that the `wanted` solver cannot take, or that none can.
template <MatrixEntry T>
std::unique_ptr<const SolveMethod<T>> chosen_method(OperatorView a, const Constraints& grid,
                                                    Solver wanted);

}  // namespace fdw::detail
