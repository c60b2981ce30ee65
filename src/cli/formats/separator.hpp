// Which character separates a file's columns, and whether its commas are decimal marks instead.
#pragma once

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// Whether the line starts with a name, as a title, a header or a labelled row does.
bool starts_with_name(std::string_view line);
/// Whether a number stands between separators of any kind.
bool holds_number(std::string_view line);

/// The separator that parts a number from other cells in the most rows, or else blanks.
char find_separator(const Document& document, Lines lines, const Wanted& wanted);

}  // namespace fdw::io
