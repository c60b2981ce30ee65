// The formats that state their own shape: NumPy's npy, and Matrix Market.
#pragma once

#include <fdweights/support/matrix.hpp>
#include <string_view>

#include "cli/formats/document.hpp"

namespace fdw::io {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// Floats of 32 or 64 bits and integers, in either byte order. One dimension gives one column.
Matrix<double> read_npy(const Source& source);

bool is_matrix_market(const Document& document);
/// Real or integer; array or coordinate; general, symmetric or skew-symmetric.
Matrix<double> read_matrix_market(const Document& document);

}  // namespace fdw::io
