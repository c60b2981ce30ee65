// The lines at the ends of a table that could be a title, a row or a total.
#pragma once

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// A longer run of hashes or stars is a ruled line.
inline constexpr std::size_t widest_overflow = 32;

/// Once the wanted columns are known: makes rows of the headings that have values in them, and
/// remarks on any line at either end of the table that has a second reading.
void settle_top(const Document& document, Sheet& sheet, std::span<const std::size_t> columns);

/// For a cell that should be a number and is none. `near_top` suggests --skip.
[[noreturn]] void refuse_cell(const Document& document, std::string_view cell, bool near_top);

}  // namespace fdw::io
