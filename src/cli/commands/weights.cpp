#include <cmath>
#include <fdweights/schemes/compact.hpp>
#include <fdweights/schemes/hermite_data.hpp>
#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/weights.hpp>

#include "cli/arithmetic.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/stencil_report.hpp"
#include "cli/nodes.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {
namespace {

/// What the options say of the formula, apart from its points.
struct Formula {
  int order;
  PlanOptions options;
  std::vector<int> multiplicities = {};

  template <Scalar T>
  [[nodiscard]] SchemeOptions<T> scheme(const Problem<T>& problem) const {
    if (problem.at.size() > 1) {
      refuse("--at has ", problem.at.size(), " points; give one, or use the matrix command");
    }
    return {problem.at.empty() ? T(0) : problem.at[0], multiplicities, problem.implicit};
  }

  /// A row for each derivative at the nodes. A compact scheme's coefficients follow its weights.
  template <Scalar T>
  [[nodiscard]] Matrix<T> solve(const Problem<T>& problem) const {
    const SchemeOptions<T> given = scheme(problem);
    if (!multiplicities.empty()) return hermite_weights(problem.nodes, order, given);
    std::vector<T> found;
    if (problem.implicit.empty()) {
      found = weights(problem.nodes, order, {given.at, options.method, options.rounding});
    } else {
      const auto compact = compact_weights(problem.nodes, order, given);
      found = compact.weights;
      found.insert(found.end(), compact.implicit.begin(), compact.implicit.end());
    }
    Matrix<T> row(1, found.size());
    std::ranges::move(found, row.view().data);
    return row;
  }
};

Formula chosen_formula(const Arguments& arguments) {
  arguments.exclude("--multiplicity", {"--implicit"});
  arguments.exclude("--method", {"--multiplicity", "--implicit"}, "that scheme has one method");
  Formula formula{arguments.integer("--order", 0, max_order), plan_options(arguments)};
  if (arguments.has("--multiplicity")) {
    formula.multiplicities = arguments.integers("--multiplicity", 1, max_scheme_data);
  }
  return formula;
}

/// `show` turns a vector of T into the values of the report.
template <Scalar T, class Show>
auto report_of(const Formula& formula, const Problem<T>& problem, const Matrix<T>& found,
               Show show) {
  const auto line = [&](std::size_t k, std::size_t first, std::size_t end) {
    std::vector<T> values;
    for (std::size_t j = first; j < end; ++j) values.push_back(found(k, j));
    return show(values);
  };
  const std::size_t n = problem.nodes.size();
  const auto at = show(std::vector<T>{formula.scheme(problem).at})[0];
  StencilReport<std::remove_const_t<decltype(at)>> report{formula.order, at, show(problem.nodes),
                                                          show(problem.implicit)};
  for (std::size_t k = 0; k < found.rows(); ++k) report.lines.push_back(line(k, 0, n));
  if (found.columns() > n) report.lines.push_back(line(0, n, found.columns()));
  return report;
}

void draw_if_asked(const Arguments& arguments, const Formula& formula,
                   const Problem<double>& problem) {
  if (!arguments.has("--plot")) return;
  plot::save(wavenumber_figure(problem.nodes, formula.order, formula.scheme(problem)),
             arguments.text("--plot"));
}

/// The library rounds plain stencils correctly. The other schemes get there through fractions.
Matrix<double> double_weights(const Formula& formula, const Problem<double>& problem) {
  const bool plain = formula.multiplicities.empty() && problem.implicit.empty();
  Matrix<double> found = formula.solve(problem);  // which also refuses what is nearly singular
  if (!plain && formula.options.rounding == Rounding::correct) {
    const Matrix<Rational> exact = formula.solve(as_fractions(problem));
    std::ranges::copy(nearest_doubles({exact.view().data, exact.rows() * exact.columns()}),
                      found.view().data);
  }
  return found;
}

void weights_in_double(const Arguments& arguments, const Formula& formula, Output& output) {
  const auto problem = read_problem<double>(arguments, max_nodes);
  const Matrix<double> found = double_weights(formula, problem);
  LossMeter loss;
  if (formula.options.method != Method::partial_products) {
    loss.compare(found.view(), Formula{formula.order, {}}.solve(problem).view());
  }
  auto report = report_of(formula, problem, found, std::identity());
  if (shows_accuracy(output.format())) {
    const auto error = leading_error(problem.nodes, formula.order, formula.scheme(problem));
    report.accuracy = error.accuracy;
    report.error_constant = std::isnormal(error.error_constant)
                                ? detail::shortest_text(error.error_constant)
                                : error.wide_error_constant.to_string(17);
  }
  draw_if_asked(arguments, formula, problem);
  write_report(report, output);
  loss.warn_of_loss(formula.options.method, formula.order);
}

void weights_as_fractions(const Arguments& arguments, const Formula& formula, Output& output) {
  const auto problem = read_problem<Rational>(arguments, max_precise_nodes);
  auto report = report_of(formula, problem, formula.solve(problem), fractions);
  if (shows_accuracy(output.format())) {
    const auto error = leading_error(problem.nodes, formula.order, formula.scheme(problem));
    report.accuracy = error.accuracy;
    report.error_constant = error.error_constant.get_str();
  }
  draw_if_asked(arguments, formula, as_doubles(problem));
  write_report(report, output);
}

void weights_with_digits(const Arguments& arguments, const Formula& formula, Output& output) {
  const PreciseProblem precise(arguments, max_precise_nodes);
  const Problem<Mpfr> shown = precise.printable();
  const Matrix<Mpfr> found = precise.solve(
      [&](const auto& problem) { return formula.solve(problem); }, shown.nodes.size());
  auto report =
      report_of(formula, shown, found, [&](const auto& x) { return precise.numerals(x); });
  const auto error_constant = [&](const Problem<Mpfr>& problem) {
    const auto error = leading_error(problem.nodes, formula.order, formula.scheme(problem));
    report.accuracy = error.accuracy;
    Matrix<Mpfr> constant(1, 1);
    constant(0, 0) = error.error_constant;
    return constant;
  };
  if (shows_accuracy(output.format())) {
    report.error_constant = precise.numeral(precise.solve(error_constant, 1)(0, 0)).text;
  }
  draw_if_asked(arguments, formula, as_doubles(shown));
  write_report(report, output);
}

void run_weights(const Arguments& arguments) {
  Output output(arguments);
  const Formula formula = chosen_formula(arguments);
  if (arguments.has("--plot")) plot::check(arguments.text("--plot"));
  if (arguments.has("--exact")) return weights_as_fractions(arguments, formula, output);
  if (arguments.has("--digits")) return weights_with_digits(arguments, formula, output);
  weights_in_double(arguments, formula, output);
}

}  // namespace

Command weights_command() {
  OptionGroup output = output_options();
  output.options.push_back({"--plot", "FILE", "Draw the modified wavenumber: .svg, .png or .pdf"});
  return {.name = "weights",
          .summary = "The weights of one finite-difference formula, and its accuracy",
          .groups = {own_node_options(),
                     grid_options(),
                     {"Formula",
                      {{"--order", "M", "The derivative's order; 0 interpolates"},
                       {"--at", "Z", "Where the derivative is wanted (default 0)"},
                       {"--multiplicity", "K",
                        "Use the value and K - 1 derivatives at each node;\n"
                        "a list gives each node its own K"},
                       {"--implicit", "LIST",
                        "A compact scheme, coupled to the derivative at these points"}}},
                     arithmetic_options(),
                     output},
          .example =
              "$ fdweights weights --nodes -1..1 --order 2 --exact\n"
              "node  weight\n"
              "  -1       1\n"
              "   0      -2\n"
              "   1       1\n"
              "\n"
              "order of accuracy: 2\n"
              "leading error: 1/12 f^(4)(0)",
          .run = run_weights};
}

}  // namespace fdw::cli
