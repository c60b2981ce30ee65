// All that the operators of one accuracy need at unit spacing, node by node.
//
// For (b u')' the scheme is that of Mattsson, "Summation by parts operators for finite difference
// approximations of second-derivatives with variable coefficients":
//
//   H D2 = -D^T H b D - sum_k c_k Delta_k^T b Delta_k + diag(-1, 0, ..., 0, 1) b D,
//
// where Delta_k is the k-th difference. It is linear in b, so it is kept as each node's share.
#pragma once

#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/matrix.hpp>
#include <vector>

namespace fdw::detail {

/// One node's part in the operators. It involves a run of nodes, of which it is number `centre`.
template <Real T>
struct SbpNode {
  std::size_t centre = 0;
  T norm = T(1);
  std::vector<T> derivative;  ///< its row of D
  Matrix<T> share;            ///< -H D2, if b is 1 at this node and 0 at all others
};

template <Real T>
struct SbpScheme {
  /// Those of the closure, from the end inwards, and then one that stands for all inner nodes.
  std::vector<SbpNode<T>> nodes;
  /// The upwind pair is D -+ H^-1 damping Delta^T Delta, with this difference for Delta.
  std::vector<T> difference;
  T damping = T(0);
};

/// In Rational, or rounded to double. Each is derived once, when it is first needed.
template <Real T>
const SbpScheme<T>& sbp_scheme(int accuracy);

}  // namespace fdw::detail
