#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/plot/spectrum_plot.hpp>
#include <fdweights/waves/staggered.hpp>
#include <utility>

#include "analysis/model_spectrum.hpp"
#include "cli/choices.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/matrix_rows.hpp"
#include "cli/commands/series_options.hpp"
#include "cli/output.hpp"

namespace fdw::cli {
namespace {

// The names are in the order of the enumerators.
ModelProblem model_problem(const Arguments& arguments) {
  ModelProblem problem;
  if (arguments.has("--staggered")) problem.equation = ModelEquation::wave;
  if (arguments.has("--equation")) {
    problem.equation =
        static_cast<ModelEquation>(arguments.choice("--equation", {"advection", "wave", "heat"}));
  }
  if (arguments.has("--ends")) {
    problem.ends = static_cast<EndCondition>(arguments.choice("--ends", {"dirichlet", "neumann"}));
  }
  return problem;
}

detail::BoundedEnds bounded_ends(const SquareMatrix& matrix) {
  if (matrix.periodic) return detail::BoundedEnds::none;
  if (matrix.kind == MatrixKind::laguerre) return detail::BoundedEnds::lower;
  const bool finite =
      matrix.band || matrix.kind == MatrixKind::polynomial || matrix.kind == MatrixKind::rational;
  return finite ? detail::BoundedEnds::both : detail::BoundedEnds::none;
}

bool sums_by_parts(const SquareMatrix& matrix) {
  return matrix.band && matrix.band->closure() == Closure::sbp;
}

void require_no_ends(const Arguments& arguments) {
  if (arguments.has("--ends")) refuse("a periodic or unbounded grid has no ends; leave out --ends");
}

Spectrum spectrum_of_scheme(const Arguments& arguments, const SquareMatrix& matrix,
                            const ModelProblem& problem) {
  const detail::BoundedEnds ends = bounded_ends(matrix);
  if (ends == detail::BoundedEnds::none) require_no_ends(arguments);
  const auto of_order = [&](int order) {
    if (order == detail::space_order(problem.equation)) return matrix.entries;
    return square_matrix(arguments, order, matrix.nodes).entries;
  };
  const std::vector<double> norm =
      sums_by_parts(matrix) ? matrix.band->norm() : std::vector<double>();
  return detail::model_spectrum({matrix.nodes, ends, norm, of_order}, problem);
}

bool can_sum_by_parts(const SquareMatrix& matrix, int accuracy) {
  try {
    const BasicStencilOperator trial(
        matrix.nodes, 1,
        {.accuracy = accuracy, .period = matrix.band->period(), .closure = Closure::sbp});
    return true;
  } catch (const Error&) {
    return false;  // the nodes are too few or too rough
  }
}

/// The nearest at which rows sum by parts.
int sbp_accuracy_for(const BasicAxisOperator& d) {
  return std::clamp((d.inner_accuracy() + 1) / 2 * 2, 2, 8);
}

std::string stable_alternative(const Arguments& arguments, const SquareMatrix& matrix,
                               ModelEquation equation) {
  const int accuracy = matrix.band ? sbp_accuracy_for(*matrix.band) : 8;
  const bool upwind = equation == ModelEquation::advection && arguments.has("--bias");
  std::string band =
      fmt::format("--accuracy {} --closure sbp{}", accuracy, upwind ? " --bias -1" : "");
  if (arguments.has("--band") || arguments.has("--tolerance")) {
    band += equation == ModelEquation::advection ? "" : " --staggered, and an even --width";
  }
  if (matrix.band && can_sum_by_parts(matrix, accuracy)) return band;
  return band + " on evenly spaced nodes, or the dense matrix of --grid chebyshev";
}

/// A spectrum, and the options to use if it is unstable.
using Diagnosis = std::pair<Spectrum, std::string>;

Diagnosis diagnose_matrix(const Arguments& arguments, const ModelProblem& problem) {
  const SquareMatrix matrix =
      square_matrix(arguments, detail::space_order(problem.equation), max_spectrum_nodes);
  return {spectrum_of_scheme(arguments, matrix, problem),
          stable_alternative(arguments, matrix, problem.equation)};
}

Diagnosis diagnose_pair(const Arguments& arguments, const ModelProblem& problem) {
  const MatrixRecipe recipe = matrix_recipe(arguments, 1);
  const auto given = read_problem<double>(arguments, max_spectrum_nodes);
  recipe.require_affordable(arguments, given, io::Format::npy);
  if (recipe.band.period) require_no_ends(arguments);
  const auto [up, down] = basic_staggered(given.nodes, recipe.band);
  return {spectrum(up, down, problem),
          fmt::format("--staggered --accuracy {} --closure sbp", sbp_accuracy_for(up))};
}

/// Rounded down, so that the step as printed is stable too, but not for the eigenvalues' rounding.
std::string safe_step_text(double step) {
  const double last_place = std::pow(10.0, std::floor(std::log10(step)) - 3);
  return fmt::format("{:.4g}", std::floor(step / last_place + 1e-9) * last_place);
}

std::vector<std::string> stability_verdict(const Spectrum& found, Integrator integrator,
                                           const std::string& alternative) {
  const std::string rate =
      fmt::format("Growth rate {:.4g} (to within {:.1g}), spectral radius {:.4g}.",
                  found.growth_rate, found.resolution, found.radius);
  if (!found.stable()) {
    return {rate, "The scheme is unstable, however short the time step; use " + alternative + "."};
  }
  constexpr std::array titles{"Euler", "second-order Runge-Kutta", "third-order Runge-Kutta",
                              "classical Runge-Kutta", "leapfrog"};
  const char* const method = titles.at(static_cast<std::size_t>(integrator));
  const double step = max_step(found, integrator);
  if (step == 0) {
    return {rate, fmt::format("No mode grows, but {} steps of any length are unstable; use "
                              "--integrator rk4, with steps up to {}.",
                              method, safe_step_text(found.max_step))};
  }
  return {rate,
          fmt::format("The scheme is stable, with {} steps {}.", method,
                      std::isfinite(step) ? "up to " + safe_step_text(step) : "of any length")};
}

void run_spectrum(const Arguments& arguments) {
  Output output(arguments);
  const ModelProblem problem = model_problem(arguments);
  const Integrator integrator = integrator_named(arguments.find("--integrator").value_or("rk4"));
  const auto [found, alternative] = arguments.has("--staggered")
                                        ? diagnose_pair(arguments, problem)
                                        : diagnose_matrix(arguments, problem);

  io::Table table{.columns = {{"real", 8}, {"imag", 8}},
                  .notes = stability_verdict(found, integrator, alternative)};
  for (const std::complex<double>& eigenvalue : found.eigenvalues) {
    table.rows.push_back({eigenvalue.real(), eigenvalue.imag()});
  }
  if (arguments.has("--plot")) {
    constexpr std::array titles{"Advection", "The wave equation", "The heat equation"};
    plot::save({.title = titles.at(static_cast<std::size_t>(problem.equation)),
                .panels = {plot::spectrum_panel(found, integrator)},
                .panel_width = 600,
                .panel_height = 660},
               arguments.text("--plot"));
  }
  output.write(table);
  // Formats for programs have no place for the verdict, and it is the point of the command.
  if (output.format() != io::Format::table) {
    report(max_step(found, integrator) > 0 ? "note" : "warning",
           table.notes.front() + " " + table.notes.back());
  }
}

}  // namespace

Command spectrum_command() {
  std::vector<OptionGroup> groups = square_matrix_options();
  groups.push_back(
      {"Equation",
       {Option{
            .name = "--equation",
            .value = "NAME",
            .help = "advection (default; u_t + u_x = 0), wave (u_tt = u_xx) or heat (u_t = u_xx)",
            .choices = {"advection", "wave", "heat"}},
        Option{.name = "--ends",
               .value = "NAME",
               .help = "dirichlet (default; u = 0) or neumann (u_x = 0)",
               .choices = {"dirichlet", "neumann"}},
        named_option("--integrator", names_of(all_integrators), "rk4"),
        plot_option("Draw the eigenvalues over the integrator's stable region")}});
  groups.push_back(output_options());
  return {.name = "spectrum",
          .summary = "Whether a scheme is stable in time, its eigenvalues and its longest step",
          .groups = groups,
          .example =
              "$ fdweights spectrum --nodes 0..3 --width 3 --equation heat\n"
              "real  imag\n  -1     0\n  -3     0\n\n"
              "Growth rate -1 (to within 5e-14), spectral radius 3.\n"
              "The scheme is stable, with classical Runge-Kutta steps up to 0.9284.",
          .run = run_spectrum};
}

}  // namespace fdw::cli
