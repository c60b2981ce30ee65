// The formats that state their own shape: NumPy's npy, and Matrix Market.
#pragma once

#include <fdweights/support/matrix.hpp>
#include <string_view>
#include <variant>

#include "cli/formats/document.hpp"

namespace fdw::io {

/// A matrix in the form that its file has.
using StatedMatrix = std::variant<Matrix<double>, SparseMatrix>;

/// Refuses more than max_cells entries, zeros included.
Matrix<double> as_dense(StatedMatrix stated, std::string_view name);
SparseMatrix as_sparse(StatedMatrix stated);

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// Floats of 32 or 64 bits and integers, in either byte order. One dimension gives one column.
Matrix<double> read_npy(const Source& source, bool allows_nan);

bool is_matrix_market(std::string_view text);
/// Real or integer; array or coordinate; general, symmetric or skew-symmetric. Entries that
/// repeat add up.
StatedMatrix read_matrix_market(const Document& document);

}  // namespace fdw::io
