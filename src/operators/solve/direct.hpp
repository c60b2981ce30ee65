// The direct solver: the system is assembled and factored, and its solutions are refined.
#pragma once

#include <memory>

#include "operators/solve/method.hpp"

namespace fdw::detail {

/// `derivative` promises that the rows of a would sum to zero but for rounding.
template <MatrixEntry T>
std::unique_ptr<const SolveMethod<T>> direct_method(EntryRows<T> a, bool derivative,
                                                    const Constraints& grid);

}  // namespace fdw::detail
