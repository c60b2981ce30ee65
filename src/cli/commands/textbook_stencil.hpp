// The stencil that --accuracy and --bias name, when no nodes are given.
#pragma once

#include <vector>

#include "cli/arguments.hpp"

namespace fdw::cli {

/// The whole numbers that a stencil operator would take on an endless grid of them. Empty without
/// --accuracy.
std::vector<double> textbook_nodes(const Arguments& arguments, int order);

}  // namespace fdw::cli
