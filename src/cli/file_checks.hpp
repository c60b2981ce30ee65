// What is refused about a command's files before it reads or writes any.
#pragma once

#include "cli/arguments.hpp"

namespace fdw::cli {

/// Refuses a result or a picture that would replace an input or each other, by whatever path or
/// link; two inputs from standard input; and a picture that cannot be written.
void check_files(const Arguments& arguments);

}  // namespace fdw::cli
