#include <algorithm>
#include <climits>

#include "cli/commands/commands.hpp"
#include "cli/commands/series_options.hpp"

namespace fdw::cli {
namespace {

template <io::Readable T>
std::vector<T> series_to_invert(const Arguments& arguments, std::size_t terms) {
  if (!arguments.has("--example")) return coefficients<T>(arguments, "--series");
  const std::string& name = arguments.text("--example");
  if (arguments.has("--seed") && name != "randn") refuse("--seed needs --example randn");
  const int seed = arguments.has("--seed") ? arguments.integer("--seed", 0, INT_MAX) : 1;
  if constexpr (std::same_as<T, double>) {
    return example_series(name, terms, seed);
  } else {
    return exact_example_series(name, terms, seed);
  }
}

io::Table exact_inverse_table(const Arguments& arguments, std::size_t terms) {
  const std::vector<Rational> series = series_to_invert<Rational>(arguments, terms);
  // The last coefficient holds b_j to the power terms / j.
  std::size_t operations = 0, bits = 0;
  for (std::size_t j = 0; j < std::min(series.size(), terms); ++j) {
    operations += terms - j;
    bits = std::max(bits, bits_of(series[j]) * terms / std::max<std::size_t>(j, 1));
  }
  require_exact_size(operations, bits);
  return coefficient_table(arguments, invert(series, terms));
}

void run_invert(const Arguments& arguments) {
  Output output(arguments);
  arguments.one_of({"--series", "--series-file", "--example"});
  arguments.require("--column", {"--series-file"});
  arguments.require("--seed", {"--example"});
  const std::size_t terms = arguments.integer("--terms", 1, max_terms);
  const SeriesMode mode = series_mode(arguments, terms);
  if (mode == SeriesMode::exact) return output.write(exact_inverse_table(arguments, terms));

  const std::vector<double> series = series_to_invert<double>(arguments, terms);
  io::Table table = coefficient_table(invert(series, terms));
  if (mode == SeriesMode::bounded) {
    const InversionBounds bounds = inversion_bounds(series, terms, reference_options(arguments));
    add_error_column(table, bounds.error);
    add_bound_column(table, "rounding_bound", bounds.rounding);
    add_bound_column(table, "condition_bound", bounds.condition);
    if (arguments.has("--plot")) save_plot(arguments, "Inverse series", plot::error_panel(bounds));
    warn_of_lost_digits(bounds.error, bounds.magnitude, "--digits D keeps them all");
  }
  output.write(table);
}

}  // namespace

Command invert_command() {
  OptionGroup input = coefficient_options("Series", "--series");
  input.options.insert(input.options.end(),
                       {{"--example", "NAME", "exp, cos, log for 1 + log(1 + x), or randn"},
                        {"--seed", "S", "For randn (default 1)"},
                        {"--terms", "N", "How many coefficients of the inverse"}});
  return {.name = "invert",
          .summary = "The reciprocal of a power series, with errors and their bounds",
          .groups = {input, accuracy_options(), output_options()},
          .example =
              "$ fdweights invert --example cos --terms 5 --exact --format csv\n"
              "k,coefficient\n0,1\n1,0\n2,1/2\n3,0\n4,5/24",
          .run = run_invert};
}

}  // namespace fdw::cli
