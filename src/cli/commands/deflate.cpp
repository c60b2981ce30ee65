#include <fmt/format.h>
#include <ranges>

#include <algorithm>
#include <cmath>

#include "cli/commands/commands.hpp"
#include "cli/commands/series_options.hpp"

namespace fdw::cli {
namespace {

DeflationOptions deflation_options(const Arguments& arguments) {
  if (!arguments.has("--direction")) return {};
  const Names names{"composite", "forward", "backward"};  // in the order of Direction
  return {static_cast<Direction>(arguments.choice("--direction", names))};
}

/// Notes the remainder under the table, and warns of it in every format if it is more than
/// rounding.
void report_remainder(io::Table& table, const std::string& root, std::string remainder,
                      std::size_t power, bool is_root) {
  if (power > 0 && remainder != "0") remainder += fmt::format(" x^{}", power);
  table.notes.push_back("The remainder is " + remainder + ".");
  if (!is_root) warn(fmt::format("{} is not a root; the remainder is {}", root, remainder));
}

/// Whether rounding the coefficients and the root can explain p(root).
bool is_rounded_root(const std::vector<double>& polynomial, double root) {
  const Precision precision = Precision::from_bits(128);
  const Mpfr a(root, precision);
  Mpfr value, size;
  for (const double b : std::views::reverse(polynomial)) {
    value = value * a + Mpfr(b, precision);
    size = size * abs(a) + Mpfr(std::abs(b), precision);
  }
  return abs(value) <= ldexp(size * static_cast<int>(polynomial.size()), -50);
}

io::Table exact_quotient_table(const Arguments& arguments) {
  const auto polynomial = coefficients<Rational>(arguments, "--polynomial");
  const auto root = arguments.number<Rational>("--root");
  require_affordable_fractions(arguments, polynomial.size(), [&](double n) {
    return ExactWork{n, n * bits_of_power(root)};
  });
  const auto [quotient, remainder] = deflate(polynomial, root, deflation_options(arguments));
  io::Table table = coefficient_table(arguments, quotient);
  report_remainder(table, root.get_str(), exact_text(arguments, remainder.value), remainder.power,
                   remainder.value == 0);
  return table;
}

void run_deflate(const Arguments& arguments) {
  Output output(arguments);
  arguments.one_of({"--polynomial", "--polynomial-file"});
  arguments.require("--column", {"--polynomial-file"});
  arguments.require("--time-limit", {"--exact", "--digits"});
  if (series_mode(arguments, 0) == SeriesMode::exact) {
    return output.write(exact_quotient_table(arguments));
  }
  const double root = arguments.number("--root");
  const DeflationOptions options = deflation_options(arguments);
  const auto polynomial = coefficients<double>(arguments, "--polynomial");
  const auto [quotient, remainder] = deflate(polynomial, root, options);

  io::Table table = coefficient_table(quotient);
  const std::string_view advice = options.direction == Direction::composite
                                      ? "--digits D keeps them all"
                                      : "--direction composite is safer";
  if (series_mode(arguments, quotient.size()) == SeriesMode::bounded) {
    const DeflationBounds bounds =
        deflation_bounds(polynomial, root, options, reference_options(arguments));
    add_error_column(table, bounds.error);
    add_bound_column(table, "bound", bounds.rounding);
    if (arguments.has("--plot")) save_plot(arguments, "Deflation", plot::error_panel(bounds));
    warn_of_lost_digits(bounds.error, bounds.magnitude, advice);
  } else {
    const auto finer = deflate(std::vector<long double>(polynomial.begin(), polynomial.end()),
                               static_cast<long double>(root), options);
    // At a near tie the two may part the directions at different terms, and then cannot be
    // compared.
    if (finer.remainder.power == remainder.power)
      warn_of_lost_digits(quotient, finer.quotient, advice);
  }
  report_remainder(table, detail::shortest_text(root), detail::shortest_text(remainder.value + 0.0),
                   remainder.power, is_rounded_root(polynomial, root));
  output.write(table);
}

}  // namespace

Command deflate_command() {
  return {
      .name = "deflate",
      .summary = "A polynomial divided by x - A, with errors and their bounds",
      .groups = {coefficient_options("Polynomial", "--polynomial"),
                 file_options(),
                 {"Deflation",
                  {{"--root", "A", "The root to take out"},
                   Option{.name = "--direction",
                          .value = "NAME",
                          .help =
                              "composite (default), forward from the constant term, or backward "
                              "from the leading one",
                          .choices = {"composite", "forward", "backward"}}}},
                 accuracy_options(),
                 output_options(),
                 cost_options()},
      .example =
          "$ fdweights deflate --polynomial -6,11,-6,1 --root 2 --no-bounds --format csv\n"
          "k,coefficient\n0,3\n1,-4\n2,1",
      .run = run_deflate};
}

}  // namespace fdw::cli
