// The operator of <fdweights/operators/dense_operator.hpp>, in Armadillo's types.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/axis_operator.hpp>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/operators/dense_operator.hpp>

namespace fdw {

/// BasicDenseOperator, with Armadillo's types.
class DenseOperator : public WithArmadillo<BasicDenseOperator> {
 public:
  using WithArmadillo::WithArmadillo;

  /// Holds diffmat(nodes, order, options).
  template <class Nodes>
  DenseOperator(const arma::Base<double, Nodes>& nodes, int order,
                const MatrixOptions<double>& options = {})
      : WithArmadillo(detail::column(nodes), order, options) {}

  /// Holds a copy of a matrix, whose entries must be finite.
  explicit DenseOperator(const arma::mat& entries, const DenseOptions& options = {})
      : WithArmadillo(view(entries), options) {}

  /// A copy of the matrix.
  [[nodiscard]] arma::mat dense() const {
    return {matrix().data, static_cast<arma::uword>(rows()), static_cast<arma::uword>(columns())};
  }
};

}  // namespace fdw
