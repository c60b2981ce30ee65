// A dense matrix, such as a spectral derivative, that acts along one axis of an array. This header
// takes spans and views; fdw::DenseOperator adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <memory>
#include <span>

namespace fdw {

/// What a given matrix cannot tell about itself. The operator only reports these.
struct DenseOptions {
  int order = 0;
  int accuracy = 0;
};

/// Threads may share one, and copies are cheap.
class FDW_API BasicDenseOperator {
 public:
  using Complex = std::complex<double>;

  /// Holds diffmat(nodes, order, options).
  BasicDenseOperator(std::span<const double> nodes, int order,
                     const MatrixOptions<double>& options = {});
  /// Holds a copy of a matrix, whose entries must be finite.
  explicit BasicDenseOperator(MatrixView<const double> entries, const DenseOptions& options = {});

  /// The number of evaluation points.
  [[nodiscard]] std::size_t rows() const { return entries_->rows(); }
  /// The number of nodes.
  [[nodiscard]] std::size_t columns() const { return entries_->columns(); }
  [[nodiscard]] int order() const { return stated_.order; }
  /// The number of nodes less the order, or what was stated with the matrix.
  [[nodiscard]] int accuracy() const { return stated_.accuracy; }
  /// Stored by columns, for as long as the operator or a copy of it lives.
  [[nodiscard]] MatrixView<const double> matrix() const { return entries_->view(); }

  /// result = D values. The two may overlap.
  void apply(std::span<double> result, std::span<const double> values) const;
  void apply(std::span<Complex> result, std::span<const Complex> values) const;
  /// Down each column. To go along each row, pass both views transposed().
  void apply(MatrixView<double> result, MatrixView<const double> values) const;
  void apply(MatrixView<Complex> result, MatrixView<const Complex> values) const;
  /// Along axis 0, 1 or 2 of values with these extents. The result has rows() entries on that axis.
  void apply(std::span<double> result, std::span<const double> values, const Extents& extents,
             std::size_t axis) const;
  void apply(std::span<Complex> result, std::span<const Complex> values, const Extents& extents,
             std::size_t axis) const;

 private:
  std::shared_ptr<const Matrix<double>> entries_;
  DenseOptions stated_;
};

}  // namespace fdw
