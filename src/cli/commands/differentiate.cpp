#include "cli/arguments.hpp"
#include "cli/commands/commands.hpp"

namespace fdw::cli {

Command differentiate_command() {
  return {.name = "differentiate", .summary = "", .groups = {}, .example = "", .run = nullptr};
}

}  // namespace fdw::cli
