// Every command. Each is defined in the file of its name.
#pragma once

#include <vector>

#include "cli/parser.hpp"

namespace fdw::cli {

Command compare_command();
Command grid_command();
Command weights_command();
Command matrix_command();
Command differentiate_command();
Command quadrature_command();
Command spectrum_command();
Command judge_command();
Command scattered_command();
Command weno_command();
Command invert_command();
Command deflate_command();
Command pseudozeros_command();

/// In the order of the help.
inline std::vector<Command> all_commands() {
  return {
      compare_command(),       grid_command(),       weights_command(),  matrix_command(),
      differentiate_command(), quadrature_command(), spectrum_command(), judge_command(),
      scattered_command(),     weno_command(),       invert_command(),   deflate_command(),
      pseudozeros_command(),
  };
}

}  // namespace fdw::cli
