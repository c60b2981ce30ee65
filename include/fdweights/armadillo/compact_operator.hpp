// The operator of <fdweights/operators/compact_operator.hpp>, in Armadillo's types.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/axis_verbs.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/operators/compact_operator.hpp>

namespace fdw {

class CompactOperator : public BasicCompactOperator, public detail::AxisVerbs<CompactOperator> {
 public:
  using AxisVerbs::apply;
  using BasicCompactOperator::apply;
  using BasicCompactOperator::BasicCompactOperator;

  template <class Nodes>
  CompactOperator(const arma::Base<double, Nodes>& nodes, int order,
                  const CompactOptions& options = {})
      : BasicCompactOperator(detail::column(nodes), order, options) {}

  [[nodiscard]] arma::vec norm() const { return BasicCompactOperator::norm(); }

  /// A and B in A g = B f.
  [[nodiscard]] arma::sp_mat left() const {
    return detail::sparse_matrix<double>(left_csr(), size());
  }
  [[nodiscard]] arma::sp_mat right() const {
    return detail::sparse_matrix<double>(right_csr(), size());
  }
};

}  // namespace fdw
