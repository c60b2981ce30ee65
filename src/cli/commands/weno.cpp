#include <algorithm>
#include <cmath>
#include <fdweights/cells.hpp>
#include <functional>
#include <type_traits>

#include "cli/arithmetic.hpp"
#include "cli/choices.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/weno_code.hpp"
#include "cli/commands/weno_report.hpp"
#include "cli/edges.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {
namespace {

/// The edges, as the nodes, and the one point.
template <io::Readable T>
Problem<T> weno_problem(const Arguments& arguments) {
  Problem<T> problem{{}, {}, {}, T(1)};
  if (arguments.one_of({"--edges", "--edges-file", "--accuracy"}) == "--accuracy") {
    const int cells = arguments.integer("--accuracy", 3, max_weno_accuracy);
    if (cells % 2 == 0) refuse("--accuracy is ", cells, "; WENO's must be odd");
    for (int twice = -cells; twice <= cells; twice += 2) problem.nodes.emplace_back(twice / 2.0);
  } else {
    problem.nodes = chosen_edges<T>(arguments, max_precise_nodes);
  }
  const std::size_t count = problem.nodes.size();
  problem.at = {arguments.has("--at") ? arguments.number<T>("--at") : problem.nodes.at(count / 2)};
  return problem;
}

template <SchemeScalar T>
WenoTable<T> table_of(const Problem<T>& problem) {
  return weno_table(problem.nodes, problem.at[0]);
}

/// `show` turns a vector of T into the values of the report.
template <SchemeScalar T, class Show>
void print_weno(const Problem<T>& problem, const WenoTable<T>& table, Show show, Output& output) {
  using Value = typename std::remove_cvref_t<decltype(show(problem.at))>::value_type;
  const auto rows = [&](const Matrix<T>& matrix) {
    std::vector<std::vector<Value>> shown;
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      std::vector<T> row(matrix.columns());
      for (std::size_t j = 0; j < row.size(); ++j) row[j] = matrix(i, j);
      shown.push_back(show(row));
    }
    return shown;
  };
  WenoReport<Value> report{
      show(problem.nodes), show(problem.at)[0], rows(table.stencils), show(table.ideal), {}, {},
      show(table.factors)};
  for (const Matrix<T>& form : table.indicators) report.indicators.push_back(rows(form));
  for (const Matrix<T>& squares : table.squares) report.squares.push_back(rows(squares));
  write_weno_report(report, output);
}

void print_weno_code(const Arguments& arguments, const Problem<Rational>& problem,
                     const WenoTable<Rational>& table, Output& output) {
  WenoOptions options;
  if (arguments.has("--blend")) options.blend = blend_named(arguments.text("--blend"));
  if (arguments.has("--epsilon")) options.epsilon = arguments.number("--epsilon");
  if (options.epsilon && *options.epsilon <= 0) {
    refuse("--epsilon is ", arguments.text("--epsilon"), "; give a positive number");
  }
  const Rational& first = problem.nodes[table.ideal.size() - 1];
  const Rational place = (problem.at[0] - first) / (problem.nodes[table.ideal.size()] - first);
  const std::string code = weno_code(table, to_double(place), options, *output.language());
  output.file() << code;
  output.finish();
}

/// Returns whether an ideal weight is negative.
bool weno_in_fractions(const Arguments& arguments, bool code, Output& output) {
  const auto problem = weno_problem<Rational>(arguments);
  const NumberLength numbers = workload_of(problem).numbers;
  const long digits =
      arguments.has("--digits") ? arguments.integer("--digits", 1, Precision::max_digits) : 0;
  const std::size_t cells = std::min<std::size_t>(problem.nodes.size() - 1, max_weno_accuracy);
  require_affordable(arguments, cells, "cells", [&](double n) {
    const double printing = n * n * n * NumberLength::decimals(static_cast<double>(digits)).step();
    return Cost{std::pow(n / 2, 4) * numbers.step(n) + printing};
  });
  const WenoTable<Rational> table = table_of(problem);
  const auto show = [&](const std::vector<Rational>& values) {
    if (digits == 0) return fractions(values);
    std::vector<io::Numeral> numerals;
    for (const Mpfr& value : to_mpfr(values, Precision::from_bits(4 * digits + 64))) {
      numerals.push_back({value.to_string(digits)});
    }
    return numerals;
  };
  code ? print_weno_code(arguments, problem, table, output)
       : print_weno(problem, table, show, output);
  return table.has_negative_weights();
}

bool weno_in_doubles(const Arguments& arguments, Output& output) {
  arguments.require("--time-limit", {"--exact", "--digits"});
  const auto problem = weno_problem<double>(arguments);
  const WenoTable<> table = table_of(problem);
  print_weno(problem, table, std::identity(), output);
  return table.has_negative_weights();
}

void run_weno(const Arguments& arguments) {
  Output output(arguments, Offer::formula);
  arguments.exclude("--exact", {"--digits"});
  const bool code = output.language() && output.language() != Language::latex;
  if (code && arguments.has("--digits")) refuse("the code works in double; leave out --digits");
  if (!code && (arguments.has("--blend") || arguments.has("--epsilon"))) {
    refuse("--blend and --epsilon do not change the table; give --format c, fortran or python");
  }
  const bool exact = output.language() || arguments.has("--exact") || arguments.has("--digits");
  if (exact ? weno_in_fractions(arguments, code, output) : weno_in_doubles(arguments, output)) {
    warn(
        std::string("some ideal weights are negative, so the usual blend is unstable at a jump; ") +
        (code ? "the code blends" : "blend") + " two positive sets instead, as Shi, Hu and Shu do");
  }
}

}  // namespace

Command weno_command() {
  OptionGroup cells = edge_options();
  cells.options.insert(
      cells.options.end(),
      {{"--column", "NAME", "The file's column, by name or by number from 1"},
       {"--accuracy", "P", "With no edges: P cells of width 1, the middle one centred on 0"},
       {"--at", "Z", "A point of the middle cell (default: its last edge)"}});
  const OptionGroup blend{
      "For code",
      {named_option("--blend", names_of(all_blends), name(WenoOptions{}.blend)),
       {"--epsilon", "E", "Add this to each indicator; without it the code is free of units"}}};
  return {.name = "weno",
          .summary = "WENO's stencils, ideal weights and indicators, as a table or as code",
          .groups = {cells, file_options(), blend, precision_options(),
                     output_options(Offer::formula), cost_options()},
          .example =
              "$ fdweights weno --edges 0,1,2,4 --at 2 --exact --format csv\n"
              "stencil,ideal,weight_0,weight_1,indicator_0_0,indicator_0_1,indicator_1_0,"
              "indicator_1_1\n"
              "0,1/2,-1/2,3/2,1,-1,-1,1\n"
              "1,1/2,2/3,1/3,4/9,-4/9,-4/9,4/9\n"
              "$ fdweights weno --accuracy 5 -o weno5.c",
          .run = run_weno};
}

}  // namespace fdw::cli
