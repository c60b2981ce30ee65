// One formula as code, ready to paste.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/commands/stencil_report.hpp"

namespace fdw::cli {

/// An expression of type double. A fraction stays one if that loses nothing.
std::string double_literal(std::string text, Language language);
/// The literals between commas, in indented lines that each end with `line_end`.
std::string literal_lines(std::span<const io::Numeral> values, Language language,
                          std::string_view line_end);

/// The points count steps of h from x. Only numbers reach the code, and never a user's own text.
std::string stencil_code(const StencilReport<io::Numeral>& report, Language language);

}  // namespace fdw::cli
