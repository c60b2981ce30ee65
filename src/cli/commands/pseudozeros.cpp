#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/commands/commands.hpp"
#include "cli/commands/series_options.hpp"

namespace fdw::cli {
namespace {

plot::PseudozeroOptions pseudozero_options(const Arguments& arguments) {
  arguments.require("--levels", {"--plot"});
  arguments.require("--window", {"--plot"});
  plot::PseudozeroOptions options;
  if (arguments.has("--levels")) options.levels = arguments.list("--levels");
  if (arguments.has("--window")) {
    const std::vector<double> ends = arguments.list("--window");
    if (ends.size() != 4) {
      refuse("--window has ", ends.size(), " numbers; give four: left, right, bottom and top");
    }
    options.window = {ends[0], ends[1], ends[2], ends[3]};
  }
  return options;
}

io::Table root_table(const std::vector<Root>& roots) {
  io::Table table{.columns = {{"real"}, {"imag"}, {"condition", 3}}};
  for (const Root& root : roots) {
    const auto value = static_cast<std::complex<double>>(root.value);
    if (std::isinf(value.real()) || std::isinf(value.imag()) ||
        (value == 0.0 && !(root.value == 0))) {
      detail::fail(ErrorCode::out_of_range, "a root has modulus ", abs(root.value).to_string(3),
                   ", which no double holds; rescale x");
    }
    table.rows.push_back({value.real(), value.imag(), to_double(root.condition)});
  }
  table.notes = {
      "A small relative change e in the coefficients moves a root by up to e * condition."};
  return table;
}

std::vector<Root> chosen_roots(const Arguments& arguments) {
  const ReferenceOptions reference = reference_options(arguments);
  try {
    return arguments.has("--roots")
               ? given_roots(arguments.list("--roots", max_root_degree), reference)
               : simple_roots(coefficients<double>(arguments, "--polynomial"), reference);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular) throw;
    detail::fail(error.code(), error.what(), arguments.has("--plot") ? ", so nothing is drawn" : "",
                 "; part them a little, as in --roots 1,1.000001");
  }
}

/// A curve needs points of the picture's grid on both of its sides. A point far below the level
/// may be no more than a root that happens to lie on the grid.
void warn_of_unseen_sets(const plot::Contours& contours) {
  if (contours.levels.empty()) {
    warn("no pseudozero set has an edge in the picture; choose another --window, or give --levels");
  }
  for (const plot::Level& level : contours.levels) {
    const auto inside = [&](double value) { return value < level.value; };
    const auto shows = [&](double value) { return inside(value) && value > level.value / 1000; };
    if (std::ranges::all_of(contours.values, inside)) {
      warn(fmt::format("the set for {} fills the picture; widen the --window", level.value));
    } else if (std::ranges::none_of(contours.values, shows)) {
      warn(
          fmt::format("the set for {} is too small to see, or outside the picture; give a small "
                      "--window round a root, or greater --levels",
                      level.value));
    }
  }
}

void run_pseudozeros(const Arguments& arguments) {
  Output output(arguments);
  arguments.one_of({"--polynomial", "--polynomial-file", "--roots"});
  arguments.require("--column", {"--polynomial-file"});
  const plot::PseudozeroOptions picture = pseudozero_options(arguments);
  const std::vector<Root> roots = chosen_roots(arguments);
  const io::Table table = root_table(roots);
  if (arguments.has("--plot")) {
    const plot::Panel panel = plot::pseudozero_panel(roots, picture);
    save_plot(arguments, "Pseudozero sets", panel);
    warn_of_unseen_sets(panel.contours);
  }
  output.write(table);
}

}  // namespace

Command pseudozeros_command() {
  OptionGroup input = coefficient_options("Polynomial", "--polynomial");
  input.options.push_back({"--roots", "LIST", "Or its real roots, as in 1..20"});
  input.options.push_back(reference_option());
  return {.name = "pseudozeros",
          .summary = "The roots of a polynomial, their condition and its pseudozero sets",
          .groups = {input,
                     file_options(),
                     {"Picture",
                      {plot_option("Draw the pseudozero sets"),
                       {"--levels", "LIST", "Their relative changes, as in 1e-12,1e-8"},
                       {"--window", "L,R,B,T", "The part of the complex plane to show"}}},
                     output_options()},
          .example =
              "$ fdweights pseudozeros --polynomial 2,-3,1 --format csv\n"
              "real,imag,condition\n1,0,6\n2,0,12",
          .run = run_pseudozeros};
}

}  // namespace fdw::cli
