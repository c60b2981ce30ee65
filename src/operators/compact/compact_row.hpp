// The coefficients of one row of a compact operator.
#pragma once

#include <cstddef>
#include <vector>

#include "operators/compact/compact_layout.hpp"

namespace fdw::detail {

/// One row of A g = B f.
struct CompactEquation {
  CompactRow row;
  std::vector<double> right;  ///< one for each of the row's values
  std::vector<double> left;   ///< one for each of its derivatives; 1 for its own
};

/// The equation that is exact for polynomials of the highest degree.
CompactEquation compact_equation(const Mesh& mesh, const CompactRow& row, std::size_t order);
/// The same, slower, with every coefficient correctly rounded.
CompactEquation rounded_compact_equation(const Mesh& mesh, const CompactRow& row,
                                         std::size_t order);

}  // namespace fdw::detail
