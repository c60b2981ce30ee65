// The two matrices of A g = B f, put together from their rows.
#pragma once

#include <fdweights/operators/stencil_operator.hpp>
#include <functional>
#include <span>
#include <vector>

#include "operators/compact/compact_row.hpp"

namespace fdw::detail {

struct CompactSides {
  Csr<> left{{0}, {}, {}};
  Csr<> right{{0}, {}, {}};
};

/// Calls `equation` for each node, from several threads.
CompactSides compact_sides(const Mesh& mesh,
                           const std::function<CompactEquation(NodeIndex)>& equation);

/// J = D x, for a tridiagonal first derivative D at unit spacing. Refuses a J that changes sign.
std::vector<double> mesh_jacobian(const CompactSides& unit, const Mesh& mesh);

/// Turns the sides of D into those of diag(divisors)^-1 D. A keeps its diagonal of ones.
void divide_derivative(CompactSides& sides, std::span<const double> divisors);

}  // namespace fdw::detail
