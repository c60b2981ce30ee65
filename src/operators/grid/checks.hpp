// What a formula asks of its data, and the shapes that it gives.
#pragma once

#include <fdweights/operators/grid_operator.hpp>
#include <memory_resource>
#include <span>
#include <vector>

#include "operators/grid/formula.hpp"

namespace fdw::detail {

/// The shape of each source and then of each result. Refuses inputs that do not fit.
std::pmr::vector<Extents> shapes_in(
    const Formula& formula, std::span<const Extents> inputs,
    std::pmr::memory_resource* memory = std::pmr::new_delete_resource());

bool has_complex_coefficients(const Formula& formula);

/// Refuses numbers that data of this kind cannot be multiplied by.
void require_numbers_suit(const Formula& formula, const ApplyOptions& options,
                          bool single_precision, bool complex);

}  // namespace fdw::detail
