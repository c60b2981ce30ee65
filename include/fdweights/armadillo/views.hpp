// Armadillo's storage as the spans and views that the compiled library takes.
#pragma once

#include <armadillo>
#include <fdweights/support/matrix.hpp>

namespace fdw {

/// A view through which the library fills an Armadillo matrix. Resizing the matrix ends it.
template <class T>
MatrixView<T> view(arma::Mat<T>& matrix) {
  return {matrix.memptr(), matrix.n_rows, matrix.n_cols};
}

/// A view through which the library reads one.
template <class T>
MatrixView<const T> view(const arma::Mat<T>& matrix) {
  return {matrix.memptr(), matrix.n_rows, matrix.n_cols};
}

}  // namespace fdw
