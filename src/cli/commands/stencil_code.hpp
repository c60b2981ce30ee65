// One formula as code, ready to paste.
#pragma once

#include <string>

#include "cli/commands/stencil_report.hpp"

namespace fdw::cli {

/// The points count steps of h from x. Only numbers reach the code, and never a user's own text.
std::string stencil_code(const StencilReport<io::Numeral>& report, Language language);

}  // namespace fdw::cli
