// Files that exist only in memory, for the tests of the readers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/read.hpp"
#include "support/testing.hpp"

namespace fdw::test {

using Doubles = std::vector<double>;
using ColumnChoice = std::optional<std::string>;

/// What the last file that was read drew, one remark a line.
inline std::string remarks;

inline io::Source file_of(std::string_view bytes, io::Layout layout = {}) {
  remarks.clear();
  return {"file", std::string(bytes), layout,
          [](std::string_view remark) { remarks.append(remark).append("\n"); }};
}

inline Doubles list_in(std::string_view bytes, const ColumnChoice& column = {},
                       io::Layout layout = {}) {
  return io::read_list<double>(file_of(bytes, layout), column);
}

/// Row by row.
inline std::vector<Doubles> matrix_in(std::string_view bytes, io::Layout layout = {}) {
  const Matrix<double> matrix = io::read_matrix(file_of(bytes, layout));
  std::vector<Doubles> rows(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) rows[i].push_back(matrix(i, j));
  }
  return rows;
}

/// The message with which `read` refuses.
template <class Read>
std::string refusal_of(Read read) {
  try {
    read();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was refused";
}

/// Checks that the message holds `words`.
inline void check_says(const std::string& message, std::string_view words) {
  INFO(message << "\nshould hold: " << words);
  CHECK(message.find(words) != std::string::npos);
}

template <class Unit>
std::string as_bytes(std::basic_string_view<Unit> units, bool big_endian) {
  std::string bytes;
  for (const Unit unit : units) {
    for (std::size_t k = 0; k < sizeof(Unit); ++k) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - k : k));
    }
  }
  return bytes;
}

}  // namespace fdw::test
