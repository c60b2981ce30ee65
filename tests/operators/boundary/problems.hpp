// What the tests of boundary problems share.
#pragma once

#include <fdweights/armadillo/boundary.hpp>

#include "operators/support.hpp"

namespace fdw::test {

inline double distance(const arma::vec& a, const arma::vec& b) { return arma::norm(a - b, "inf"); }

inline arma::vec unit_nodes(std::size_t count) { return arma::linspace(0, 1, count); }

/// Smoothly stretched over [0, 1].
inline arma::vec graded_nodes(std::size_t count) {
  return arma::expm1(unit_nodes(count)) / std::expm1(1);
}

inline arma::sp_mat stencil_matrix(const arma::vec& x, int order,
                                   const StencilOptions& options = {}) {
  return StencilOperator(x, order, options).sparse();
}

/// a + times * I.
inline arma::sp_mat shifted(const arma::sp_mat& a, double times) {
  return a + times * arma::speye(a.n_rows, a.n_cols);
}

inline arma::vec filled(std::size_t count, double value) { return arma::ones(count) * value; }

}  // namespace fdw::test
