// The top of a table: its header, the names in it, and the lines that could be a title or a row.
#pragma once

#include <string>
#include <vector>

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// A longer run of hashes or stars is a ruled line.
inline constexpr std::size_t widest_overflow = 32;

/// Whether the cell is this name, in any letter case.
bool is_called(std::string_view cell, std::string_view name);

/// Whether lines[top] is a header that counts the columns, as pandas writes for unnamed ones.
bool numbers_the_columns(const Document& document, Lines lines, std::size_t top, char separator);
RowNames row_names_of(const Document& document, const Sheet& sheet);

/// The names in the nearest header, one for each column, or none.
std::vector<std::string> column_names(const Document& document, const Sheet& sheet);
/// The position of the column with this name. Notes in the sheet which line is the header.
std::size_t column_named(const Document& document, Sheet& sheet, std::string_view name);

/// The first few, in quotes, for a message.
std::string listed(std::span<const std::string> names);

/// Once the wanted columns are known: makes rows of the headings that have values in them, and
/// remarks on any line at either end of the table that has a second reading.
void settle_top(const Document& document, Sheet& sheet, std::span<const std::size_t> columns);

/// For a cell that should be a number and is none. `near_top` suggests --skip.
[[noreturn]] void refuse_cell(const Document& document, std::string_view cell, bool near_top);

}  // namespace fdw::io
