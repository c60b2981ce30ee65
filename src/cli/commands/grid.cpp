#include "cli/arithmetic.hpp"
#include "cli/commands/commands.hpp"
#include "cli/nodes.hpp"
#include "cli/output.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {
namespace {

void run_grid(const Arguments& arguments) {
  Output output(arguments);
  arguments.exclude("--exact", {"--digits"});
  arguments.require("--time-limit", {"--digits"});
  if (arguments.has("--exact")) {
    output.write_vector(fractions(chosen_nodes<Rational>(arguments, io::max_values<Rational>)));
  } else if (arguments.has("--digits")) {
    const PreciseProblem precise(arguments, io::max_values<Rational>);
    const Workload work = precise.workload();
    const auto cost = [&](double n) {
      return Cost{work.making_nodes(n), 2 * n * work.numbers.bytes()};
    };
    require_affordable(arguments, work.nodes, "nodes", cost, work.advice());
    output.write_vector(precise.numerals(precise.printable().nodes));
  } else {
    output.write_vector(chosen_nodes(arguments, io::max_values<double>));
  }
}

}  // namespace

Command grid_command() {
  return {.name = "grid",
          .summary = "The nodes of a named grid, or your own as they are read",
          .groups = {grid_options(), own_node_options(), file_options(), precision_options(),
                     output_options(), cost_options()},
          .example =
              "$ fdweights grid --grid chebyshev --points 4 --interval 0,2 --format csv\n"
              "0\n0.5\n1.5\n2",
          .run = run_grid};
}

}  // namespace fdw::cli
