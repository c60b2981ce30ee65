// The first derivative D and diagonal norm H that sum by parts at unit spacing, derived exactly
// (Kreiss and Scherer, "Finite element and finite difference methods for hyperbolic partial
// differential equations"; Strand, "Summation by parts for finite difference approximations for
// d/dx").
#pragma once

#include <fdweights/numbers/rational.hpp>
#include <fdweights/support/matrix.hpp>
#include <vector>

namespace fdw::detail {

struct SbpClosure {
  std::vector<Rational> inner;  ///< the central stencil, on accuracy + 1 nodes
  std::vector<Rational> norm;   ///< H, in the rows of the closure; it is 1 in the others
  Matrix<Rational> rows;        ///< D, in the same rows, from column 0 on
};

/// H D + (H D)^T = diag(-1, 0, ..., 0, 1), and the closure has half the accuracy: 2, 4, 6 or 8.
SbpClosure derive_sbp_closure(int accuracy);
/// The same for any skew inner stencil of that accuracy, whose radius is no more than it.
SbpClosure derive_sbp_closure(int accuracy, std::vector<Rational> inner);

}  // namespace fdw::detail
