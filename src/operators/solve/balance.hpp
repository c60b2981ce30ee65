// Whether data admit a solution of a system S u = r that leaves a constant free. They do only if
// y' r = 0, where y' S = 0: the sources must balance the fluxes.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "operators/boundary/constraints.hpp"

namespace fdw::detail {

/// Refuses data that are further from balance than `allowed`, or than the grid can explain.
/// `accuracies` has the most that each axis's order of accuracy can be.
template <MatrixEntry T, MatrixEntry X>
void require_balance(const Constraints& grid, std::span<const std::size_t> accuracies,
                     std::span<const T> y, std::span<const X> r, std::span<const X> u,
                     const SolveReport& report, std::optional<double> allowed);

}  // namespace fdw::detail
