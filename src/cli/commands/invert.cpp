#include <algorithm>
#include <climits>
#include <cmath>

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

/// For n terms of the inverse of a series of this length.
double recurrence_steps(double n, double length) {
  length = std::min(length, n);
  return length * (n - length / 2);
}

void require_affordable_inverse(const Arguments& arguments, std::span<const double> series,
                                std::size_t terms, SeriesMode mode) {
  const auto length = static_cast<double>(detail::checked_coefficients(series).size());
  const auto digits = static_cast<double>(reference_options(arguments).digits);
  const bool bounded = mode == SeriesMode::bounded;
  const auto cost = [&](double n) {
    const double steps = recurrence_steps(n, length);
    return Cost{bounded ? (n * n / 25 + steps / 4) * NumberLength::decimals(digits).step()
                        : steps / 10};
  };
  require_affordable(arguments, terms, "terms", cost, bounded ? "use --no-bounds" : "");
}

io::Table exact_inverse_table(const Arguments& arguments, std::size_t terms) {
  const std::vector<Rational> series = series_to_invert<Rational>(arguments, terms);
  // Coefficient k holds b_j to the power k / j, over b_0 to the power k.
  const auto length = static_cast<double>(std::min(series.size(), terms));
  double growth = 0;
  for (std::size_t j = 1; j < std::min(series.size(), terms); ++j) {
    growth = std::max(growth, bits_of_power(series[j]) / static_cast<double>(j));
  }
  growth += bits_of_power(series[0]) + (length > 2 ? 1 : 0);
  require_affordable_fractions(arguments, terms, [&](double n) {
    // The common denominator of many terms, which is what makes a sum slow, grows like a factorial.
    const double common = 2 * std::min(n, length) * std::log2(length);
    return ExactWork{recurrence_steps(n, length), growth * n + common};
  });
  return coefficient_table(arguments, invert(series, terms));
}

/// As many of the terms as take about a second in long double.
std::vector<long double> finer_inverse(std::span<const double> series, std::size_t terms) {
  constexpr double most_steps = 5e8;
  series = detail::checked_coefficients(series);
  const auto length = static_cast<double>(series.size());
  std::size_t affordable = 1;
  while (affordable < terms &&
         recurrence_steps(static_cast<double>(affordable), length) < most_steps)
    ++affordable;
  return invert(std::vector<long double>(series.begin(), series.end()), affordable);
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
  require_affordable_inverse(arguments, series, terms, mode);
  const std::vector<double> inverse = invert(series, terms);
  io::Table table = coefficient_table(inverse);
  if (mode == SeriesMode::bounded) {
    const InversionBounds bounds = inversion_bounds(series, terms, reference_options(arguments));
    add_error_column(table, bounds.error);
    add_bound_column(table, "rounding_bound", bounds.rounding);
    add_bound_column(table, "condition_bound", bounds.condition);
    if (arguments.has("--plot")) save_plot(arguments, "Inverse series", plot::error_panel(bounds));
    warn_of_lost_digits(bounds.error, bounds.magnitude, "--digits D keeps them all");
  } else {
    warn_of_lost_digits(inverse, finer_inverse(series, terms), "--digits D keeps them all");
  }
  output.write(table);
}

}  // namespace

Command invert_command() {
  OptionGroup input = coefficient_options("Series", "--series");
  input.options.insert(input.options.end(),
                       {Option{.name = "--example",
                               .value = "NAME",
                               .help = "exp, cos, log for 1 + log(1 + x), or randn",
                               .choices = {"exp", "cos", "log", "randn"}},
                        {"--seed", "S", "For randn (default 1)"},
                        {"--terms", "N", "How many coefficients of the inverse"}});
  return {.name = "invert",
          .summary = "The reciprocal of a power series, with errors and their bounds",
          .groups = {input, file_options(), accuracy_options(), output_options(), cost_options()},
          .example =
              "$ fdweights invert --example cos --terms 5 --exact --format csv\n"
              "k,coefficient\n0,1\n1,0\n2,1/2\n3,0\n4,5/24",
          .run = run_invert};
}

}  // namespace fdw::cli
