// A dense matrix times each line of an array, by BLAS.
#pragma once

#include <fdweights/support/matrix.hpp>
#include <optional>

#include "operators/lines.hpp"

namespace fdw::detail {

/// On symmetric nodes a matrix is the same read backwards, but for a sign. The even and the odd
/// part of a line then each need a matrix of half the size, which halves the work (Solomonoff, "A
/// fast algorithm for spectral differentiation").
class DenseProduct {
 public:
  explicit DenseProduct(Matrix<double> entries);

  [[nodiscard]] MatrixView<const double> matrix() const { return entries_.view(); }
  [[nodiscard]] bool halved() const { return halves_.has_value(); }

  void apply(const Lines& lines) const;

 private:
  /// For the upper half of the rows and any middle one. A middle column goes with the even part.
  struct Halves {
    Matrix<double> even;
    Matrix<double> odd;
    double sign;
  };

  // The lines are the columns. Either they are contiguous in both views, or the rows are.
  void multiply(MatrixView<double> result, MatrixView<const double> values, bool down) const;
  void multiply_by_halves(MatrixView<double> result, MatrixView<const double> values,
                          bool down) const;

  Matrix<double> entries_;
  std::optional<Halves> halves_;
};

}  // namespace fdw::detail
