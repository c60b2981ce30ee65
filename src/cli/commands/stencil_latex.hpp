// One formula as a displayed equation.
#pragma once

#include <string>

#include "cli/commands/stencil_report.hpp"

namespace fdw::cli {

/// The points count steps of h from x. It needs no package.
std::string stencil_latex(const StencilReport<io::Numeral>& report);

}  // namespace fdw::cli
