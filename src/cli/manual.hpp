// The manual page and the shell's completion, made from the definitions of the commands.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/parser.hpp"

namespace fdw::cli {

inline constexpr std::string_view program_summary =
    "Finite-difference weights and spectral differentiation matrices";

/// In roff, for section 1.
std::string manual_page(const std::vector<Command>& commands, std::string_view version);

/// A script for bash to source.
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace fdw::cli
