// Rows that differentiate a least-squares polynomial, for StencilOptions::degree.
#pragma once

#include <fdweights/weights/options.hpp>
#include <span>

#include "operators/stencil/layout.hpp"

namespace fdw::detail {

/// Row i is at points[i]. The result refers to the mesh and the points.
RowFormula fitted_rows(const Mesh& mesh, std::span<const double> points, int order, int degree,
                       Rounding rounding = Rounding::correct);
/// On the nodes j * spacing, where row i is at node i.
RowFormula fitted_rows(double spacing, int order, int degree);

}  // namespace fdw::detail
