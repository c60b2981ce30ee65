// Grids and dense matrices for the tests of summation by parts.
#pragma once

#include <fdweights/armadillo/operators.hpp>

#include "operators/support.hpp"

namespace fdw::test {

inline StencilOptions by_parts(int accuracy, int bias = 0) {
  return {.accuracy = accuracy, .bias = bias, .closure = Closure::sbp};
}

/// From 0 to `length`, with a spacing that grows smoothly by a factor of e^stretch.
inline Nodes stretched_nodes(std::size_t count, double length = 1, double stretch = 1) {
  Nodes nodes = even_nodes(count, 1 / static_cast<double>(count - 1));
  for (double& x : nodes)
    x = length * (stretch == 0 ? x : std::expm1(stretch * x) / std::expm1(stretch));
  return nodes;
}

inline arma::mat dense(const BasicStencilOperator& d) {
  arma::mat matrix(d.rows(), d.columns(), arma::fill::zeros);
  for (std::size_t i = 0; i < d.rows(); ++i) {
    const Stencil row = stencil_of(d, i);
    for (std::size_t k = 0; k < row.columns.size(); ++k) matrix(i, row.columns[k]) = row.weights[k];
  }
  return matrix;
}

inline arma::mat diagonal(const Nodes& entries) { return arma::diagmat(arma::vec(entries)); }

/// H D.
inline arma::mat weighted(const BasicStencilOperator& d) { return diagonal(d.norm()) * dense(d); }

/// The largest magnitude; NaN if there is one.
inline double largest(const arma::mat& matrix) {
  return matrix.has_nan() ? arma::datum::nan : arma::abs(matrix).max();
}

/// That of the symmetric part.
inline double greatest_eigenvalue(const arma::mat& matrix) {
  return arma::eig_sym(arma::mat((matrix + matrix.t()) / 2)).max();
}

/// One step of the classical method for u' = A u, in Horner's form.
inline void runge_kutta_step(arma::vec& u, const arma::mat& a, double step) {
  arma::vec stage = u;
  for (const int k : {4, 3, 2, 1}) stage = u + step / k * (a * stage);
  u = stage;
}

}  // namespace fdw::test
