// A table's header, and the names in it.
#pragma once

#include <string>
#include <vector>

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// Whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
bool counts_up(Lines cells);
/// Whether the cell is this name, in any letter case. The name may have the mark of a comment.
bool is_called(std::string_view cell, std::string_view name);

/// Whether lines[top] is a header that counts the columns, as pandas writes for unnamed ones.
bool numbers_the_columns(const Document& document, Lines lines, std::size_t top, char separator);
RowNames row_names_of(const Document& document, const Sheet& sheet);

/// The names in the nearest header, one for each column, or none.
std::vector<std::string> column_names(const Document& document, const Sheet& sheet);
/// Notes in the sheet which line has all these names. If several have them in different places, it
/// takes the likeliest, and says so.
void find_header(const Document& document, Sheet& sheet, std::span<const std::string> names);
/// The position of the column with this name, once find_header has looked for it.
std::size_t column_named(const Document& document, const Sheet& sheet, std::string_view name);
/// Whether the digits are a number from 1 to `count`.
bool can_count(std::string_view digits, std::size_t count);

/// The first few, in quotes, for a message.
std::string listed(std::span<const std::string> names);

}  // namespace fdw::io
