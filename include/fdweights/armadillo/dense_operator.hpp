// The operator of <fdweights/operators/dense_operator.hpp>, in Armadillo's types.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/axis_verbs.hpp>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/operators/dense_operator.hpp>

namespace fdw {

class DenseOperator : public BasicDenseOperator, public detail::AxisVerbs<DenseOperator> {
 public:
  using AxisVerbs::apply;
  using BasicDenseOperator::apply;
  using BasicDenseOperator::BasicDenseOperator;

  template <class Nodes>
  DenseOperator(const arma::Base<double, Nodes>& nodes, int order,
                const MatrixOptions<double>& options = {})
      : BasicDenseOperator(detail::column(nodes), order, options) {}

  explicit DenseOperator(const arma::mat& entries, const DenseOptions& options = {})
      : BasicDenseOperator(view(entries), options) {}

  /// A copy of the matrix.
  [[nodiscard]] arma::mat dense() const {
    return {matrix().data, static_cast<arma::uword>(rows()), static_cast<arma::uword>(columns())};
  }
};

}  // namespace fdw
