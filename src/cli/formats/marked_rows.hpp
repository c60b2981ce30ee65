// Rows that start as comments do: with a label such as #1, or with #### for a number.
#pragma once

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// If the lines end without a row, removes and returns the comments below them that could be rows.
Pieces take_only_rows(Pieces& comments, Lines lines);

/// The lines that start like comments but are rows: they are like the other rows, and their first
/// cell is a label among labels.
Pieces rows_among(const Document& document, Lines comments, Lines lines, std::size_t top,
                  char separator);

}  // namespace fdw::io
