// The cells of a line of delimited text, and what each looks like.
#pragma once

#include <span>
#include <string_view>

#include "cli/formats/document.hpp"

namespace fdw::io {

/// As a separator, it stands for any run of blanks and tabs.
inline constexpr char blanks = ' ';

/// Replaces `cells` by those of the line, trimmed and without their quotes. It stops at one past
/// max_cells.
void split_cells(Pieces& cells, std::string_view line, char separator);
Pieces cells_of(std::string_view line, char separator);
/// Removes and returns the first piece between any of the usual separators, or quotes.
std::string_view take_token(std::string_view& text);

/// The number of cells, without the empty ones at the end.
std::size_t used_width(std::span<const std::string_view> cells);

/// Whether it is a number, with either decimal mark, be it finite or not.
bool is_numeric(std::string_view cell);
/// Whether it is digits alone.
bool is_whole(std::string_view cell);
/// Whether it is a name or a title, and not a number, a mistyped number or a missing value.
bool is_name(std::string_view cell);
/// Whether it can only label a row, as "inlet" and "#1" do. "%" would change a number beside it.
bool is_label(std::string_view cell);
/// Whether it is a name that may stand for a number: -pi, sqrt(2), L/2, =A1.
bool is_formula(std::string_view cell);
/// Whether it is #### or ****, which spreadsheets and Fortran write for a number that is too wide.
bool is_overflow(std::string_view cell);
/// Whether the text starts with the like of #N/A or #DIV/0!.
bool is_spreadsheet_error(std::string_view text);
/// Whether it stands for a missing value: empty, NaN, stars, or the like of NA, null and #N/A.
bool marks_gap(std::string_view cell);
/// Whether it is a number with separators between its thousands, as 1,234.5 and 1 234 567 are.
bool groups_thousands(std::string_view cell);
/// Whether `mark` could be grouping thousands, as in 12,345.
bool could_be_grouped(std::string_view cell, char mark);

/// Sets `value` if the cell is a number, with either decimal mark.
template <Readable T>
Scan scan_cell(std::string_view cell, T& value);

}  // namespace fdw::io
