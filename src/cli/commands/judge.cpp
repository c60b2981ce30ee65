#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/plot/waves_plot.hpp>
#include <fdweights/waves/judge.hpp>
#include <fdweights/weights.hpp>
#include <functional>
#include <limits>

#include "cli/commands/commands.hpp"
#include "cli/commands/formula.hpp"
#include "cli/commands/series_options.hpp"
#include "cli/commands/stencil_report.hpp"
#include "cli/commands/waves_options.hpp"
#include "cli/nodes.hpp"

namespace fdw::cli {
namespace {

constexpr int every_digit = std::numeric_limits<double>::max_digits10;

bool has_given_weights(const Arguments& arguments) {
  return arguments.has("--given") || arguments.has("--given-file");
}

std::vector<double> given_weights(const Arguments& arguments) {
  const std::string_view source = arguments.one_of({"--given", "--given-file"});
  arguments.exclude(source, {"--band", "--tolerance"}, "a design makes its own weights");
  if (source == "--given") return arguments.list("--given");
  return io::read_list<double>(arguments.file(source), arguments.find("--given-column"),
                               io::Repeats::allowed);
}

/// Nothing leaves the library to read them from the decimals.
std::optional<int> trusted_digits(const Arguments& arguments) {
  if (arguments.has("--given-digits")) return arguments.integer("--given-digits", 1, every_digit);
  const std::optional<std::string> typed = arguments.find("--given");
  const bool fractions = typed && typed->find_first_of(".eE") == std::string::npos;
  return fractions || !has_given_weights(arguments) ? std::optional(every_digit) : std::nullopt;
}

io::Table judgement_table(const Judgement& found, int order, double at) {
  io::Table table{{{"tolerance"}, {"phase_points", 4}, {"group_points", 4}}};
  for (const auto& [tolerance, phase, group] : found.points) {
    table.rows.push_back({tolerance, phase, group});
  }
  table.notes = {fmt::format("order of accuracy: {}", found.accuracy),
                 fmt::format("leading error: {:.4g} {}({})", found.error_constant,
                             derivative_name(order + found.accuracy), at)};
  return table;
}

void write_judgement_json(const Judgement& found, Output& output) {
  io::JsonObject object(output.file());
  const auto list = [&](std::string_view name, double PointsNeeded::*field) {
    std::vector<double> values(found.points.size());
    std::ranges::transform(found.points, values.begin(), field);
    io::write_vector(object.member(name), io::Format::json, values);
  };
  list("tolerance", &PointsNeeded::tolerance);
  list("phase_points", &PointsNeeded::phase_points);
  list("group_points", &PointsNeeded::group_points);
  object.member("accuracy", long{found.accuracy});
  object.member("error_constant", found.error_constant);
  object.close();
  output.finish();
}

void run_judge(const Arguments& arguments) {
  Output output(arguments);
  arguments.require("--given-digits", {"--given", "--given-file"});
  arguments.require("--given-column", {"--given-file"});
  const Formula formula = chosen_formula(arguments);
  const auto problem = read_problem<double>(arguments, max_width, formula.textbook);
  const double at = formula.scheme(problem).at;
  const auto taylor = [&] {
    return weights(problem.nodes, formula.order, {.at = at, .rounding = Rounding::correct});
  };
  JudgeOptions options{.at = at, .digits = trusted_digits(arguments)};
  std::vector<double> judged;
  if (has_given_weights(arguments)) {
    judged = given_weights(arguments);
  } else {
    judged = formula.design ? formula.designed(problem) : taylor();
  }
  if (formula.design && formula.design->tolerance &&
      std::ranges::count(options.tolerances, *formula.design->tolerance) == 0) {
    options.tolerances.push_back(*formula.design->tolerance);
    std::ranges::sort(options.tolerances, std::greater());
  }
  const Judgement found = judge(problem.nodes, judged, formula.order, options);

  if (const auto path = arguments.find("--plot")) {
    arguments.refuse_unread();
    std::vector<std::pair<std::string, Judgement>> stencils;
    if (formula.design || has_given_weights(arguments)) {
      stencils.emplace_back(formula.design ? "designed" : "given", found);
    }
    stencils.emplace_back("Taylor", judge(problem.nodes, taylor(), formula.order, {.at = at}));
    plot::save(plot::dispersion_figure(stencils), *path);
  }
  if (output.format() == io::Format::json) {
    write_judgement_json(found, output);
  } else {
    output.write(judgement_table(found, formula.order, at));
  }
  if (found.accuracy <= 0 && has_given_weights(arguments)) {
    report("note", fmt::format("these weights do not converge to {}({}); unless they were designed "
                               "so, check their digits, signs and scale, and --order and --at",
                               derivative_name(formula.order), at));
  }
}

}  // namespace

Command judge_command() {
  OptionGroup formula = formula_options();
  std::erase_if(formula.options, [](const Option& option) {
    return std::ranges::count(Names{"--order", "--at", "--accuracy", "--bias"}, option.name) == 0;
  });
  const OptionGroup given{
      "The weights (default: Taylor's, or a design's)",
      {{"--given", "LIST", "One for each node, judged to the digits that they have"},
       {"--given-file", "FILE", "A text or npy file of them; - is standard input"},
       {"--given-column", "NAME", "That file's column, by name or by number from 1"},
       {"--given-digits", "N", "Trust only N significant digits of each"}}};
  OptionGroup output = output_options();
  output.options.push_back(plot_option("Draw the errors of speed beside the Taylor stencil's"));
  return {.name = "judge",
          .summary = "A stencil's true accuracy, and the points a wavelength that it needs",
          .groups = {own_node_options(), file_options(), grid_options(), formula, given,
                     design_options(), output},
          .example =
              "$ fdweights judge --nodes -1..1 --order 1 --given -1/2,0,1/2\n"
              "tolerance  phase_points  group_points\n"
              "     0.01         25.61         44.39\n"
              "    0.001          81.1         140.5\n"
              "    1e-04         256.5         444.3\n"
              "\n"
              "order of accuracy: 2\n"
              "leading error: 0.1667 f'''(0)",
          .run = run_judge};
}

}  // namespace fdw::cli
