// One list that runs over several lines, as Fortran and R print it.
#pragma once

#include <optional>

#include "cli/formats/sheet.hpp"

namespace fdw::io {

/// R starts each line with the position of its first value.
bool starts_r_vector(std::string_view line);

/// Nothing if the lines are more likely a table. Fortran indents its lines, and a table that is
/// read across seldom ascends or descends.
std::optional<Pieces> wrapped_list(const Document& document, Lines rows);

}  // namespace fdw::io
