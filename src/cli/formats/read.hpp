// Lists and matrices from files as other programs save them. docs/files.md has the rules.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/matrix.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/number.hpp"

namespace fdw::io {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30;
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 28;
/// The most entries in a file, over all its columns.
inline constexpr std::size_t max_cells = 50'000'000;

inline constexpr std::string_view possible_separators = " \t,;|:&~^@=";

/// What the user says of a text file, in place of what its contents suggest.
struct Layout {
  std::optional<std::size_t> skip = {};  ///< the lines to pass over
  std::optional<char> separator = {};    ///< ' ' is any run of blanks and tabs
};

/// Is told of each choice between two readings of a file.
using Warn = void (*)(std::string_view);

/// The whole of a file, and what messages call it.
struct Source {
  std::string name;
  std::string bytes;
  Layout layout = {};
  Warn warn = nullptr;
};

/// "-" is standard input.
Source load(const std::string& path);

enum class Repeats { allowed, refused };

/// The file's one row or column of numbers, or else the column with this name or number (from 1).
template <Readable T>
std::vector<T> read_list(Source source, const std::optional<std::string>& column = {},
                         Repeats repeats = Repeats::allowed);

/// A row for each point: the 1 to 3 columns with these names or numbers, or else all that hold
/// numbers.
template <Readable T>
Matrix<T> read_points(Source source, const std::vector<std::string>& columns);

/// Delimited text, Matrix Market, npy or json, told apart by their contents.
Matrix<double> read_matrix(Source source);

struct SparseMatrix {
  Csr<> rows;
  std::size_t columns;
};

/// The same files. Of Matrix Market's coordinates, only those listed count against the limit.
SparseMatrix read_sparse_matrix(Source source);

}  // namespace fdw::io
