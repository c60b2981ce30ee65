// The rectangle of cells that a text file holds, whichever way it is laid out.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "cli/formats/cells.hpp"
#include "cli/formats/document.hpp"

namespace fdw::io {

/// Every cell is a view into the Document.
struct Sheet {
  std::size_t columns = 0;
  std::vector<std::string_view> cells = {};  ///< row by row
  char separator = blanks;
  std::string_view heading = {};  ///< the last line above the rows that is not a comment
  bool second_header = false;     ///< that line and the one above it both look like headers
  bool heading_holds_number = false;

  [[nodiscard]] std::size_t rows() const { return cells.size() / columns; }
  [[nodiscard]] std::span<const std::string_view> row(std::size_t i) const {
    return std::span(cells).subspan(i * columns, columns);
  }
};

/// What the caller knows of the shape, which settles some layouts that have two readings.
enum class Expect { list, some_column, columns };

using Lines = std::span<const std::string_view>;

/// Rows between commas, semicolons, tabs, bars or blanks, below any title and header.
Sheet delimited_sheet(const Document& document, Lines lines, Expect expect);

/// For a line above the rows that may be a row itself.
[[noreturn]] void refuse_heading(const Document& document, std::string_view line);

/// An array in brackets, as NumPy, MATLAB, JSON, C or Fortran write it; nothing for other text.
std::optional<Sheet> bracketed_sheet(const Document& document, Lines lines, Expect expect);

/// The position of the column that the header calls `name`.
std::size_t column_named(const Document& document, const Sheet& sheet, std::string_view name);

}  // namespace fdw::io
