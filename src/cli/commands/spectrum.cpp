#include "cli/arguments.hpp"
#include "cli/commands/commands.hpp"

namespace fdw::cli {

Command spectrum_command() {
  return {.name = "spectrum", .summary = "", .groups = {}, .example = "", .run = nullptr};
}

}  // namespace fdw::cli
