// The coefficients of one row of a compact operator.
#pragma once

#include <cstddef>
#include <vector>

#include "operators/compact/compact_layout.hpp"

namespace fdw::detail {

/// One for each of the row's values, and then one for each of its derivatives.
std::vector<double> compact_row_coefficients(const Mesh& mesh, const CompactRow& row,
                                             std::size_t order);

}  // namespace fdw::detail
