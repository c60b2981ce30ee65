#include <fmt/format.h>

#include <array>
#include <fdweights/plot/plot.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/schemes/sampled_data.hpp>
#include <fdweights/weights/options.hpp>

#include "cli/commands/commands.hpp"
#include "cli/commands/series_options.hpp"
#include "cli/cost.hpp"
#include "cli/output.hpp"
#include "plot/outline.hpp"

namespace fdw::cli {
namespace {

/// Refuses a window that could serve no data, before the file is read.
DifferentiateOptions chosen_window(const Arguments& arguments, int order) {
  arguments.exclude("--accuracy", {"--width", "--degree"}, "it chooses the width and the degree");
  DifferentiateOptions options;
  if (arguments.has("--accuracy")) options.accuracy = arguments.integer("--accuracy", 1, max_nodes);
  if (arguments.has("--width")) options.width = arguments.integer("--width", 1, max_nodes);
  if (arguments.has("--degree")) options.degree = arguments.integer("--degree", 0, max_fit_degree);

  const int degree = options.degree.value_or(order);
  if (degree < order) {
    refuse("a fit of --degree ", degree, " has no derivative of order ", order, "; give --degree ",
           order, " or more");
  }
  if (options.degree && !options.width) {
    refuse("--degree needs the number of rows to fit; add, say, --width ", 2 * degree + 3);
  }
  if (options.width && *options.width <= degree) {
    refuse("--width ", *options.width, " is too few rows for ",
           options.degree ? "--degree " : "--order ", degree, "; give --width ", degree + 1,
           " or more");
  }
  if (order == 0 && !options.degree) {
    warn("--order 0 gives y as it is; to smooth it, give --width and --degree");
  } else if (options.degree && options.width == degree + 1) {
    warn(
        fmt::format("a fit of --degree {} passes through all {} rows, and smooths nothing; give "
                    "a greater --width",
                    degree, degree + 1));
  }
  return options;
}

io::Samples chosen_samples(const Arguments& arguments) {
  if (arguments.has("--x") != arguments.has("--y")) {
    refuse("--x and --y go together; add ", arguments.has("--x") ? "--y" : "--x",
           " with a column's name or number");
  }
  std::vector<std::string> columns;
  if (arguments.has("--x")) columns = {arguments.text("--x"), arguments.text("--y")};
  return io::read_samples(arguments.file("--data-file"), columns);
}

/// Refuses a window that is too wide for these rows, or would take too long on them.
void require_window_fits(const Arguments& arguments, std::size_t count, int order,
                         const DifferentiateOptions& options, io::Format format) {
  const int rows = static_cast<int>(count);
  const int width = options.width.value_or(order + options.accuracy.value_or(1));
  if (rows <= order) {
    refuse("--order ", order, " takes at least ", order + 1, " rows, and the file has ", rows,
           rows > 1 ? "; give --order " + std::to_string(rows - 1) + " or less" : "; add more");
  }
  if (width > rows) {
    const std::string remedy = !options.width ? fmt::format("--accuracy {}", rows - order)
                               : options.degree >= rows
                                   ? fmt::format("--width {} and --degree {}", rows, rows - 1)
                                   : fmt::format("--width {}", rows);
    refuse("each window takes ", width, " rows, and the file has ", rows, "; give ", remedy,
           " or less");
  }
  const double terms = static_cast<double>(width) * (options.degree.value_or(width - 1) + 1);
  const double row_seconds =
      microsecond + terms * (options.degree ? 12 : 3) * nanosecond + 2 * writing_seconds(format);
  require_affordable(
      arguments, count, "rows", [&](double n) { return Cost{n * row_seconds}; },
      "use a narrower window");
}

/// The data above their derivative, on one scale of x.
plot::Figure derivative_figure(const io::Samples& data, std::span<const double> derivative,
                               int order) {
  constexpr int pixels = 760;
  const std::string x = data.x_name.empty() ? "x" : data.x_name;
  const std::string y = data.y_name.empty() ? "y" : data.y_name;
  const auto panel = [&](std::string title, std::string label, std::span<const double> values) {
    plot::Series series = plot::outline(data.x, values, pixels);
    if (values.size() < pixels / 8) series.style = plot::Style::lines_and_points;
    return plot::Panel{.title = std::move(title),
                       .x = {.label = x},
                       .y = {.label = std::move(label)},
                       .series = {std::move(series)},
                       .legend = plot::Legend::none};
  };
  const std::string title = order == 0
                                ? "Smoothed " + y
                                : fmt::format("Derivative{} of {} with respect to {}",
                                              order == 1 ? "" : fmt::format(" {}", order), y, x);
  return {
      .panels = {panel("Data", y, data.y), panel(title, order == 0 ? y : "derivative", derivative)},
      .columns = 1,
      .panel_width = pixels,
      .panel_height = 300};
}

void run_differentiate(const Arguments& arguments) {
  Output output(arguments);
  const int order = arguments.has("--order") ? arguments.integer("--order", 0, max_order) : 1;
  DifferentiateOptions options = chosen_window(arguments, order);
  const io::Samples data = chosen_samples(arguments);
  require_window_fits(arguments, data.x.size(), order, options, output.format());

  std::vector<double> derivative;
  {
    ProgressLine progress;
    options.progress = [&](double share) { progress.show("differentiating", share); };
    derivative = differentiate(data.x, data.y, order, options);
  }
  if (arguments.has("--plot")) {
    plot::save(derivative_figure(data, derivative, order), arguments.text("--plot"));
  }
  std::array<double, 2> row{};
  const auto row_at = [&](std::size_t i) {
    row = {data.x[i], derivative[i]};
    return std::span<const double>(row);
  };
  output.write(io::NamedRows{{"x", "derivative"}, {derivative.size(), row.size(), row_at}});
}

}  // namespace

Command differentiate_command() {
  return {
      .name = "differentiate",
      .summary = "The derivative of one column of your data against another",
      .groups = {{"Data",
                  {{"--data-file", "FILE", "A table: text, csv, json or npy; - is standard input"},
                   {"--x", "COLUMN",
                    "The positions or times, by name or by number from 1. They ascend or descend, "
                    "with any spacing"},
                   {"--y", "COLUMN", "The values. Two columns of numbers need no --x and --y"}}},
                 {"Derivative",
                  {{"--order", "M", "Which derivative (default 1); 0 with --degree smooths y"},
                   {"--accuracy", "P", "Its order of accuracy, up to the ends (default 2)"},
                   {"--width", "W", "Or the number of rows around each x to use"},
                   {"--degree", "K",
                    "For noisy data: fit this degree to the W rows by least squares, as in "
                    "--width 11 --degree 2"},
                   plot_option("Draw the data and the derivative")}},
                 file_options(),
                 cost_options(),
                 output_options()},
      .example =
          "$ printf 'time,height\\n0,80\\n1,75\\n2,60\\n' | fdweights differentiate --data-file - "
          "--x time --y height --format csv\n"
          "x,derivative\n0,0\n1,-10\n2,-20",
      .run = run_differentiate};
}

}  // namespace fdw::cli
