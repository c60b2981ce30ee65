// An operator on a Uniform grid is built on a short model of it, whose band is then lengthened.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <vector>

#include "operators/stencil/layout.hpp"

namespace fdw::detail {

/// Refuses a grid that has no meaning, or that the options contradict.
void require_uniform(const Uniform& grid, int order, const StencilOptions& options);

/// Whole numbers that run the same way as the grid: enough of them for a band between two closures
/// of `width` rows, unless the grid itself is shorter.
std::vector<double> model_nodes(const Uniform& grid, std::size_t width);

/// The correctly rounded weights of the polynomial through a row's footprint.
RowFormula uniform_rows(double spacing, int order);

/// Adds rows to the band until there are `points` in all.
void lengthen(Layout& layout, std::size_t points);

}  // namespace fdw::detail
