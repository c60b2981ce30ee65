// A formula's sparse matrix.
#pragma once

#include <array>
#include <fdweights/operators/stencil_operator.hpp>

#include "operators/grid/formula.hpp"
#include "operators/grid/shape.hpp"

namespace fdw::detail {

/// The real and the imaginary part.
std::array<Csr<>, 2> assemble_formula(const Formula& formula, const GridShape& shape);

}  // namespace fdw::detail
