// The operator of <fdweights/operators/compact_operator.hpp>, in Armadillo's types.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/axis_operator.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/operators/compact_operator.hpp>

namespace fdw {

/// BasicCompactOperator, with Armadillo's types.
class CompactOperator : public WithArmadillo<BasicCompactOperator> {
 public:
  using WithArmadillo::WithArmadillo;

  /// The derivative of this order, on a vector of nodes that strictly ascend or descend.
  template <class Nodes>
  CompactOperator(const arma::Base<double, Nodes>& nodes, int order,
                  const CompactOptions& options = {})
      : WithArmadillo(detail::column(nodes), order, options) {}

  /// A in A g = B f.
  [[nodiscard]] arma::sp_mat left() const {
    return detail::sparse_matrix<double>(left_csr(), size());
  }
  /// B.
  [[nodiscard]] arma::sp_mat right() const {
    return detail::sparse_matrix<double>(right_csr(), size());
  }
};

}  // namespace fdw
