#include "cli/commands/textbook_stencil.hpp"

#include <cmath>
#include <fdweights/operators/stencil_operator.hpp>
#include <numeric>

namespace fdw::cli {

std::vector<double> textbook_nodes(const Arguments& arguments, int order) {
  arguments.require("--bias", {"--accuracy"});
  if (!arguments.has("--accuracy")) return {};
  arguments.exclude("--accuracy", {"--nodes", "--nodes-file", "--grid"}, "it chooses the nodes");
  arguments.exclude("--accuracy", {"--multiplicity", "--implicit", "--degree"},
                    "it gives a plain stencil");
  StencilOptions options{.accuracy = arguments.integer("--accuracy", 1, max_width)};
  if (arguments.has("--bias")) options.bias = arguments.integer("--bias", -max_width, max_width);

  const double at = arguments.has("--at") ? arguments.number("--at") : 0;
  if (std::abs(at) > 1e9) {
    refuse("with --accuracy, --at counts steps of the grid; give a number such as 1/2");
  }
  const auto reach = static_cast<std::size_t>(order + *options.accuracy) + 1;
  std::vector<double> grid(2 * reach + 1);
  std::iota(grid.begin(), grid.end(), std::round(at) - static_cast<double>(reach));
  // On a node, the periodic operator's rule for the bias holds, which is that of `matrix`.
  const bool on_node = at == std::round(at);
  if (on_node) {
    options.period = static_cast<double>(grid.size());
  } else {
    options.at = std::span(&at, 1);
  }
  // Only the choice of nodes is wanted from this operator.
  const BasicStencilOperator band(grid, order, options);
  std::vector<std::size_t> indices(band.width());
  std::vector<double> nodes(band.width());
  nodes.resize(band.row(indices, nodes, on_node ? reach : 0));
  for (std::size_t k = 0; k < nodes.size(); ++k) nodes[k] = grid[indices[k]];
  return nodes;
}

}  // namespace fdw::cli
