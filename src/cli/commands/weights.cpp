#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "cli/arithmetic.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/formula.hpp"
#include "cli/commands/stencil_report.hpp"
#include "cli/commands/waves_options.hpp"
#include "cli/edges.hpp"
#include "cli/nodes.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {
namespace {

/// `show` turns a vector of T into the values of the report.
template <Scalar T, class Show>
auto report_of(const Formula& formula, const Problem<T>& problem, const Matrix<T>& found,
               Show show) {
  const auto line = [&](std::size_t k, std::size_t first, std::size_t end) {
    std::vector<T> values;
    for (std::size_t j = first; j < end; ++j) values.push_back(found(k, j));
    return show(values);
  };
  const std::size_t n = problem.nodes.size() - (formula.cells ? 1 : 0);
  const auto at = show(std::vector<T>{formula.scheme(problem).at})[0];
  StencilReport<std::remove_const_t<decltype(at)>> report{formula.order, at, show(problem.nodes),
                                                          show(problem.implicit)};
  for (std::size_t k = 0; k < found.rows(); ++k) report.lines.push_back(line(k, 0, n));
  if (found.columns() > n) report.lines.push_back(line(0, n, found.columns()));
  return report;
}

/// What the options may give that their user did not expect.
void remark_on_formula(const Arguments& arguments, const std::vector<double>& nodes) {
  const auto [lowest, highest] = std::ranges::minmax(nodes);
  if (!arguments.has("--at") && (lowest > 0 || highest < 0)) {
    warn(fmt::format(
        "the formula is for the point 0, which is outside the nodes ({} to {}); give --at {} for "
        "their middle, or --at 0 to extrapolate",
        lowest, highest, std::midpoint(lowest, highest)));
  }
  if (const auto grid = arguments.find("--grid"); grid && has_own_matrix(grid_named(*grid))) {
    report("note", "these are polynomial weights; for those that suit the " + *grid +
                       " grid, use 'fdweights matrix' with --at");
  }
  note_idle_method(arguments);
}

template <class Value, Scalar T>
void deliver(const Arguments& arguments, const Formula& formula, const Problem<T>& problem,
             const StencilReport<Value>& report, Output& output) {
  const Problem<double> doubles = as_doubles(problem);
  arguments.refuse_unread();
  if (arguments.has("--plot")) {
    plot::save(wavenumber_figure(doubles, formula), arguments.text("--plot"));
  }
  write_report(report, output);
  remark_on_formula(arguments, doubles.nodes);
}

void weights_in_double(const Arguments& arguments, const Formula& formula,
                       const Problem<double>& problem, Output& output) {
  // The library rounds plain stencils correctly. The other schemes get there through fractions.
  const bool plain = formula.is_plain(problem);
  const bool by_fractions = !plain && formula.options.rounding == Rounding::correct;
  Workload work = by_fractions ? workload_of(as_fractions(problem)) : workload_of(problem);
  if (!plain && !by_fractions) {
    work.numbers = NumberLength::decimals(std::numeric_limits<double>::max_digits10);
  }
  formula.require_affordable(arguments, work, shows_accuracy(output.format()));
  Matrix<double> found = formula.solve(problem);  // which also refuses what is nearly singular
  if (by_fractions) {
    const Matrix<Rational> exact = formula.solve(as_fractions(problem));
    std::ranges::copy(nearest_doubles({exact.view().data, exact.rows() * exact.columns()}),
                      found.view().data);
  }
  LossMeter loss;
  if (formula.options.method != PlanOptions{}.method) {
    loss.compare(found.view(), Formula{formula.order, {}}.solve(problem).view());
  }
  auto report = report_of(formula, problem, found, std::identity());
  if (shows_accuracy(output.format())) {
    const auto error = formula.error(problem);
    report.accuracy = error.accuracy;
    report.error_constant = std::isnormal(error.error_constant)
                                ? detail::shortest_text(error.error_constant)
                                : error.wide_error_constant.to_string(17);
  }
  deliver(arguments, formula, problem, report, output);
  loss.warn_of_loss(formula.options.method, formula.order);
}

void weights_as_fractions(const Arguments& arguments, const Formula& formula,
                          const Problem<Rational>& problem, Output& output) {
  formula.require_affordable(arguments, workload_of(problem), shows_accuracy(output.format()));
  auto report = report_of(formula, problem, formula.solve(problem), fractions);
  if (shows_accuracy(output.format())) {
    const auto error = formula.error(problem);
    report.accuracy = error.accuracy;
    report.error_constant = error.error_constant.get_str();
  }
  deliver(arguments, formula, problem, report, output);
}

void weights_with_digits(const Arguments& arguments, const Formula& formula, Output& output) {
  const PreciseProblem precise(arguments, max_precise_nodes, formula.textbook);
  formula.require_affordable(arguments, precise.workload(), shows_accuracy(output.format()));
  const Problem<Mpfr> shown = precise.printable();
  const Matrix<Mpfr> found = precise.solve(
      [&](const auto& problem) { return formula.solve(problem); }, shown.nodes.size());
  auto report =
      report_of(formula, shown, found, [&](const auto& x) { return precise.numerals(x); });
  const auto error_constant = [&](const Problem<Mpfr>& problem) {
    const auto error = formula.error(problem);
    report.accuracy = error.accuracy;
    Matrix<Mpfr> constant(1, 1);
    constant(0, 0) = error.error_constant;
    return constant;
  };
  if (shows_accuracy(output.format())) {
    report.error_constant = precise.numeral(precise.solve(error_constant, 1)(0, 0)).text;
  }
  deliver(arguments, formula, shown, report, output);
}

/// Code is easier to check with fractions, which are short on a few whole or half steps.
bool reads_best_as_fractions(const Arguments& arguments, const Problem<double>& problem) {
  constexpr double reach = 32;
  const auto plain = [](double x) { return std::abs(x) <= reach && 2 * x == std::round(2 * x); };
  return !arguments.has("--method") && !arguments.has("--rounding") &&
         std::ranges::all_of(problem.nodes, plain) && std::ranges::all_of(problem.at, plain) &&
         std::ranges::all_of(problem.implicit, plain);
}

void run_weights(const Arguments& arguments) {
  Output output(arguments, Offer::formula);
  Formula formula = chosen_formula(arguments);
  if (arguments.has("--digits")) return weights_with_digits(arguments, formula, output);
  if (arguments.has("--exact")) {
    const auto problem = read_problem<Rational>(arguments, max_precise_nodes, formula.textbook);
    return weights_as_fractions(arguments, formula, problem, output);
  }
  const auto problem = read_problem<double>(arguments, max_nodes, formula.textbook);
  if (output.language() && !formula.design && reads_best_as_fractions(arguments, problem)) {
    formula.options = {};
    return weights_as_fractions(arguments, formula, as_fractions(problem), output);
  }
  weights_in_double(arguments, formula, problem, output);
}

}  // namespace

Command weights_command() {
  OptionGroup output = output_options(Offer::formula);
  output.options.push_back({"--plot", "FILE", "Draw the modified wavenumber: .svg, .png or .pdf"});
  return {
      .name = "weights",
      .summary = "The weights of one finite-difference formula, and its accuracy",
      .groups = {own_node_options(), file_options(), grid_options(), edge_options(),
                 formula_options(), design_options(), arithmetic_options(), output, cost_options()},
      .example =
          "$ fdweights weights --nodes -1..1 --order 2 --exact\n"
          "node  weight\n"
          "  -1       1\n"
          "   0      -2\n"
          "   1       1\n"
          "\n"
          "order of accuracy: 2\n"
          "leading error: 1/12 f^(4)(0)\n"
          "$ fdweights weights --order 1 --accuracy 2 --bias -1 --format csv\n"
          "0.5,-2,1.5",
      .run = run_weights};
}

}  // namespace fdw::cli
