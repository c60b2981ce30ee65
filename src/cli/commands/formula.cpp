#include "cli/commands/formula.hpp"

#include <algorithm>
#include <fdweights/cells/weights.hpp>
#include <fdweights/schemes/compact.hpp>
#include <fdweights/schemes/hermite_data.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/waves/judge.hpp>
#include <fdweights/weights.hpp>
#include <numeric>

#include "cli/arithmetic.hpp"
#include "cli/commands/textbook_stencil.hpp"
#include "cli/commands/waves_options.hpp"
#include "cli/edges.hpp"

namespace fdw::cli {
namespace {

double mean_multiplicity(const std::vector<int>& multiplicities) {
  if (multiplicities.empty()) return 1;
  return std::reduce(multiplicities.begin(), multiplicities.end(), 0.0) /
         static_cast<double>(multiplicities.size());
}

}  // namespace

std::vector<double> Formula::designed(const Problem<double>& problem) const {
  WaveOptions wanted = design.value();
  wanted.at = scheme(problem).at;
  return wave_weights(problem.nodes, order, wanted);
}

template <SchemeScalar T>
Matrix<T> Formula::solve(const Problem<T>& problem) const {
  const SchemeOptions<T> given = scheme(problem);
  if (!multiplicities.empty()) return hermite_weights(problem.nodes, order, given);
  std::vector<T> found;
  if (design) {
    if constexpr (std::same_as<T, double>) found = designed(problem);
  } else if (cells) {
    found = cell_weights(problem.nodes, order, {given.at, options.rounding});
  } else if (degree) {
    found = least_squares_weights(problem.nodes, order, *degree, {given.at});
  } else if (problem.implicit.empty()) {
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

template <SchemeScalar T>
LeadingError<T> Formula::error(const Problem<T>& problem) const {
  if constexpr (std::same_as<T, double>) {
    if (design) {
      const Judgement found = judge(problem.nodes, designed(problem), order,
                                    {.at = scheme(problem).at, .tolerances = {}, .digits = 17});
      return {
          found.accuracy, found.error_constant, {found.error_constant, Precision::from_bits(53)}};
    }
  }
  if (cells) return cell_error(problem.nodes, order, {scheme(problem).at});
  if (degree) return least_squares_error(problem.nodes, order, *degree, {scheme(problem).at});
  return leading_error(problem.nodes, order, scheme(problem));
}

template Matrix<double> Formula::solve(const Problem<double>&) const;
template Matrix<Mpfr> Formula::solve(const Problem<Mpfr>&) const;
template Matrix<Rational> Formula::solve(const Problem<Rational>&) const;
template LeadingError<double> Formula::error(const Problem<double>&) const;
template LeadingError<Mpfr> Formula::error(const Problem<Mpfr>&) const;
template LeadingError<Rational> Formula::error(const Problem<Rational>&) const;

void Formula::require_affordable(const Arguments& arguments, const Workload& work,
                                 bool with_error) const {
  const double each = mean_multiplicity(multiplicities), p = work.implicit;
  // A rounded error term is tried at several precisions, to tell whether it is zero.
  const double tries = with_error && !work.numbers.exact() ? 1 + 3 * p : 0;
  const auto operations = [&](double n) {
    if (degree) {
      // The fractions of a fit grow with the degree on even nodes, and with its square on others.
      const double terms = *degree + 1, length = work.numbers.even ? terms : terms * terms;
      return 3 * n * terms * (1 + 15 * tries) * work.numbers.step(length);
    }
    const double data = n * each, step = work.numbers.step(data * (1 + p / 2));
    const double products = work.numbers.bits > 0 ? data * step / 2 : 0;
    return data * (products + (each + p) * weight_operations(options.method, n, order, step) +
                   tries * (order + 1) * (p + 1) * step);
  };
  cli::require_affordable(
      arguments, work.nodes, "nodes",
      [&](double n) { return Cost{operations(n) + 9 * work.making_nodes(n)}; },
      arguments.has("--digits") ? work.advice() : "");
}

OptionGroup formula_options() {
  return {"Formula",
          {{"--order", "M", "The derivative's order; 0 interpolates"},
           {"--at", "Z", "Where the derivative is wanted (default 0)"},
           {"--accuracy", "P",
            "With no nodes: the textbook stencil of this order of accuracy, on whole numbers"},
           {"--bias", "K", "Lean that stencil K nodes towards greater x; upwind is -1"},
           {"--degree", "K", "Fit a polynomial of degree K by least squares, which smooths"},
           {"--multiplicity", "K",
            "Use the value and K - 1 derivatives at each node; "
            "a list gives each node its own K"},
           {"--implicit", "LIST", "A compact scheme, coupled to the derivative at these points"}}};
}

Formula chosen_formula(const Arguments& arguments) {
  require_cell_formula(arguments);
  arguments.exclude("--multiplicity", {"--implicit"});
  arguments.exclude("--degree", {"--multiplicity", "--implicit"});
  arguments.exclude("--method", {"--multiplicity", "--implicit", "--degree"},
                    "that scheme has one method");
  Formula formula{arguments.integer("--order", 0, max_order), plan_options(arguments)};
  if (arguments.has("--multiplicity")) {
    formula.multiplicities = arguments.integers("--multiplicity", 1, max_scheme_data);
  }
  if (arguments.has("--degree")) formula.degree = arguments.integer("--degree", 0, max_fit_degree);
  formula.cells = has_edges(arguments);
  if (formula.cells) return formula;
  formula.design = chosen_design(arguments);
  if (formula.design) {
    arguments.one_of({"--nodes", "--nodes-file", "--grid"});
    return formula;
  }
  formula.textbook = textbook_nodes(arguments, formula.order);
  if (formula.textbook.empty()) {
    arguments.one_of({"--nodes", "--nodes-file", "--grid", "--accuracy"});
  } else if (!arguments.has("--exact") && !arguments.has("--digits") &&
             !arguments.has("--method") && !arguments.has("--rounding")) {
    formula.options.rounding = Rounding::correct;
  }
  return formula;
}

}  // namespace fdw::cli
