// Which character separates a file's columns, and whether its commas are decimal marks instead.
#pragma once

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// Whether the line starts with a name, as a title, a header or a labelled row does.
bool starts_with_name(std::string_view line);

/// Refuses a file that has two readings.
char find_separator(const Document& document, Lines lines, Expect expect);

}  // namespace fdw::io
