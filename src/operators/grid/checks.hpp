// What a formula asks of its data, and the shapes that it gives.
#pragma once

#include <fdweights/operators/grid_operator.hpp>

#include "operators/grid/formula.hpp"
#include "operators/grid/shape.hpp"

namespace fdw::detail {

// The shape of the result, for values of the given shape. Each refuses one that does not fit.
GridShape shape_after(const Formula& formula, const GridShape& shape);
GridShape shape_after(const WholeLines& whole, const GridShape& shape);
GridShape shape_after(const Star& star, const GridShape& shape);

bool has_complex_coefficients(const Formula& formula);

/// Refuses numbers that data of this kind cannot be multiplied by.
void require_numbers_suit(const Formula& formula, const ApplyOptions& options,
                          bool single_precision, bool complex);

}  // namespace fdw::detail
