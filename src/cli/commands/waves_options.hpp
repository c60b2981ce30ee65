// The options that design a stencil for waves.
#pragma once

#include <fdweights/waves/wave_weights.hpp>
#include <optional>

#include "cli/arguments.hpp"

namespace fdw::cli {

/// --band, --tolerance and --speed.
OptionGroup design_options();

/// What they say, with --accuracy; nothing if they ask for no design.
std::optional<WaveOptions> chosen_design(const Arguments& arguments);

}  // namespace fdw::cli
