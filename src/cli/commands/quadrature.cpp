#include "cli/arguments.hpp"
#include "cli/commands/commands.hpp"

namespace fdw::cli {

Command quadrature_command() {
  return {.name = "quadrature", .summary = "", .groups = {}, .example = "", .run = nullptr};
}

}  // namespace fdw::cli
