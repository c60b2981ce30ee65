// The edges of cells, which a command may take in place of nodes.
#pragma once

#include <cstddef>
#include <vector>

#include "cli/arguments.hpp"

namespace fdw::cli {

/// --edges and --edges-file.
OptionGroup edge_options();

inline bool has_edges(const Arguments& arguments) {
  return arguments.has("--edges") || arguments.has("--edges-file");
}

/// The edges, of which there may be at most `limit`.
template <io::Readable T>
std::vector<T> chosen_edges(const Arguments& arguments, std::size_t limit);

/// Refuses the options of the weights command that have no meaning for cell averages.
void require_cell_formula(const Arguments& arguments);

}  // namespace fdw::cli
