// A formula's sparse matrix.
#pragma once

#include <array>
#include <fdweights/support/csr.hpp>
#include <fdweights/support/extents.hpp>
#include <span>

#include "operators/grid/formula.hpp"

namespace fdw::detail {

/// The real and the imaginary part. The columns take the inputs in turn, and the rows the results.
std::array<Csr<>, 2> assemble_formula(const Formula& formula, std::span<const Extents> inputs);

/// The same, for a formula that must have no complex coefficients.
Csr<> assemble_real_formula(const Formula& formula, std::span<const Extents> inputs);

}  // namespace fdw::detail
