// The rectangle of cells that a text file holds, whichever way it is laid out.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/formats/cells.hpp"
#include "cli/formats/document.hpp"

namespace fdw::io {

using Lines = std::span<const std::string_view>;

/// Whether the first column holds R's or pandas's row names, which the header does not name.
enum class RowNames { none, likely, certain };

/// Every cell is a view into the Document.
struct Sheet {
  std::size_t columns = 0;
  Pieces cells = {};       ///< row by row
  bool delimited = false;  ///< and not in brackets
  char separator = blanks;
  std::vector<std::string> keys = {};  ///< the names of JSON's columns
  Pieces headings = {};                ///< the lines above the rows, but not comments
  std::string_view header = {};        ///< the line that is known to name the columns
  RowNames row_names = RowNames::none;
  Pieces short_rows = {};          ///< the lines that were padded with empty cells
  std::string_view full_row = {};  ///< a line that was not, if there are such

  [[nodiscard]] std::size_t rows() const { return cells.size() / columns; }
  [[nodiscard]] Lines row(std::size_t i) const {
    return std::span(cells).subspan(i * columns, columns);
  }
};

/// Programs differ in whether they write the empty cells at the end of a row.
struct Width {
  explicit Width(Lines cells) : all(cells.size()), used(used_width(cells)) {}
  [[nodiscard]] bool fits(Lines cells) const {
    return cells.size() == all || used_width(cells) == used;
  }

  std::size_t all;
  std::size_t used;
};

/// `samples` are two columns, which may hold times and gaps.
enum class Expect { list, some_column, columns, samples };

/// The digits of a choice such as "2" or "column:2"; empty for a name.
inline std::string_view column_number(std::string_view choice) {
  if (choice.starts_with("column:")) choice.remove_prefix(7);
  return is_whole(choice) ? choice : "";
}

/// The name in a choice such as "depth" or "name:2".
inline std::string_view column_name(std::string_view choice) {
  return choice.starts_with("name:") && is_whole(choice.substr(5)) ? choice.substr(5) : choice;
}

/// What the caller is after, which settles some layouts that have two readings.
struct Wanted {
  Expect expect;
  std::vector<std::string> columns = {};  ///< by name, or by number from 1

  [[nodiscard]] bool several_columns() const { return expect >= Expect::columns; }
  /// Whether only some columns matter, so that a row may lack the others.
  [[nodiscard]] bool allows_short_rows() const {
    return !columns.empty() || expect == Expect::samples;
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> found;
    for (const std::string& choice : columns) {
      if (column_number(choice).empty()) found.emplace_back(column_name(choice));
    }
    return found;
  }
};

inline bool has_number(Lines cells) { return std::ranges::any_of(cells, is_numeric); }

/// Rows between commas, semicolons, tabs, bars or blanks, below any title and header.
Sheet delimited_sheet(const Document& document, Pieces lines, const Wanted& wanted);

/// Whether the command has --gaps, and whether it says to skip them.
enum class GapAdvice { none, offered, taken };

/// Refuses a short row that lacks one of these columns, unless gaps are allowed, and remarks on one
/// whose cells may have slipped.
void check_short_rows(const Document& document, const Sheet& sheet,
                      std::span<const std::size_t> columns, GapAdvice gaps = GapAdvice::none);

/// An array in brackets, as NumPy, MATLAB, JSON, C or Fortran write it; nothing for other text.
std::optional<Sheet> bracketed_sheet(const Document& document, Lines lines, const Wanted& wanted);

/// A JSON object of columns, or JSON records; nothing for other text.
std::optional<Sheet> json_sheet(const Document& document, Lines lines, const Wanted& wanted);

}  // namespace fdw::io
