// The cells of a line of delimited text, and what each looks like.
#pragma once

#include <string_view>
#include <vector>

#include "cli/formats/document.hpp"

namespace fdw::io {

/// As a separator, it stands for any run of blanks and tabs.
inline constexpr char blanks = ' ';

/// Replaces `cells` by those of the line, trimmed and without their quotes. It stops at one past
/// max_cells.
void split_cells(std::vector<std::string_view>& cells, std::string_view line, char separator);
std::vector<std::string_view> cells_of(std::string_view line, char separator);

/// The number of cells, without the empty ones at the end.
std::size_t used_width(const std::vector<std::string_view>& cells);

/// Whether it is a number, with either decimal mark, be it finite or not.
bool is_numeric(std::string_view cell);
/// Whether it is a name or a title, and not a number, a mistyped number or a missing value.
bool is_name(std::string_view cell);
/// Whether `mark` could be grouping thousands, as in 12,345.
bool could_be_grouped(std::string_view cell, char mark);

/// Sets `value` if the cell is a number, with either decimal mark.
template <Readable T>
Scan scan_cell(std::string_view cell, T& value);

}  // namespace fdw::io
