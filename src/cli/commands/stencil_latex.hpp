// One formula as a displayed equation.
#pragma once

#include <string>
#include <string_view>

#include "cli/commands/stencil_report.hpp"

namespace fdw::cli {

/// Adds factor * symbol to a sum, unless the factor is zero.
void add_latex_term(std::string& sum, std::string_view factor, std::string_view symbol,
                    std::string_view gap = " ");

/// The points count steps of h from x. It needs no package.
std::string stencil_latex(const StencilReport<io::Numeral>& report);

}  // namespace fdw::cli
