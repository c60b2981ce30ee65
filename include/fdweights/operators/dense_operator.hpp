// A dense matrix, such as a spectral derivative, that acts along one axis of an array. This header
// takes spans and views; fdw::DenseOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <span>

namespace fdw {

/// What a given matrix cannot tell about itself. The operator only reports these.
struct DenseOptions {
  int order = 0;     ///< of the derivative
  int accuracy = 0;  ///< its order of accuracy
};

/// A dense matrix as an operator along one axis.
class FDW_API BasicDenseOperator : public BasicAxisOperator {
 public:
  /// Holds diffmat(nodes, order, options). Its accuracy is the number of nodes less the order.
  BasicDenseOperator(std::span<const double> nodes, int order,
                     const MatrixOptions<double>& options = {});
  /// Holds a copy of a matrix, whose entries must be finite.
  explicit BasicDenseOperator(MatrixView<const double> entries, const DenseOptions& options = {});

  /// Stored by columns, for as long as the operator or a copy of it lives.
  [[nodiscard]] MatrixView<const double> matrix() const;
};

}  // namespace fdw
