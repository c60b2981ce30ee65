// The rows and the norm of an operator that sums by parts, on a stretched grid.
//
// With D and H for unit spacing and J = D x, the first derivative is D / J and its norm is H |J|,
// which keeps the identity exact. Likewise (a u')' is D2 / |J|, with a / |J| as its coefficient.
#pragma once

#include <span>
#include <vector>

#include "operators/stencil/conductance.hpp"
#include "operators/stencil/layout.hpp"
#include "operators/stencil/sbp_rule.hpp"

namespace fdw::detail {

struct SbpRows {
  std::vector<double> norm;
  RowFormula formula;  ///< refers to the mesh
};

/// On the nodes of the mesh times `scale`. An empty coefficient stands for 1, and at accuracy 2 it
/// may be at the midpoints. If `exact`, every number is found in fractions and rounded once.
SbpRows sbp_rows(const SbpRule& rule, const Mesh& mesh, double scale,
                 std::span<const double> coefficient, bool exact);

/// How the rows of order 2, in the rule's layout, depend on a coefficient with `count` values.
ConductanceMap conductance_map(const SbpRule& rule, const Mesh& mesh, double scale,
                               std::size_t count);

}  // namespace fdw::detail
