// A dense matrix times each line of an array, by BLAS.
#pragma once

#include "operators/lines.hpp"

namespace fdw::detail {

/// The matrix is stored by columns, without gaps.
void multiply_lines(MatrixView<const double> matrix, const Lines& lines);

}  // namespace fdw::detail
