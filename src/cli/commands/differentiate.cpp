#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <fdweights/plot/plot.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/schemes/sampled_data.hpp>
#include <fdweights/weights/options.hpp>
#include <string>
#include <utility>
#include <vector>

#include "cli/commands/commands.hpp"
#include "cli/commands/series_options.hpp"
#include "cli/cost.hpp"
#include "cli/formats/samples.hpp"
#include "cli/output.hpp"
#include "plot/outline.hpp"
#include "support/text.hpp"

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

/// What the derivative is taken per, if x holds times.
std::string chosen_unit(const Arguments& arguments) {
  if (!arguments.has("--per")) return "second";
  static_cast<void>(arguments.choice("--per", {"second", "minute", "hour", "day", "year"}));
  return io::folded(arguments.text("--per"));
}

io::SampleOptions chosen_reading(const Arguments& arguments) {
  io::SampleOptions options{.time = {arguments.find("--time-format"), arguments.has("--per")}};
  if (options.time.format && options.time.format != "none" &&
      options.time.format->find('%') == std::string::npos) {
    refuse("--time-format takes strptime's codes, as in '%d/%m/%Y %H:%M', or none for numbers");
  }
  if (arguments.has("--gaps") && arguments.choice("--gaps", {"refuse", "skip"}) == 1) {
    options.gaps = GapRule::skip;
  }
  if (arguments.has("--missing")) options.missing = arguments.words("--missing");
  if (arguments.has("--repeats") && arguments.choice("--repeats", {"refuse", "average"}) == 1) {
    options.repeats = RepeatRule::average;
  }
  return options;
}

io::Samples chosen_samples(const Arguments& arguments, const io::SampleOptions& options) {
  if (arguments.has("--x") != arguments.has("--y")) {
    refuse("--x and --y go together; add ", arguments.has("--x") ? "--y" : "--x",
           " with a column's name or number");
  }
  std::vector<std::string> columns;
  if (arguments.has("--x")) columns = {arguments.text("--x"), arguments.text("--y")};
  return io::read_samples(arguments.file("--data-file"), columns, options);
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
  const double row = 1000 + terms * (options.degree ? 12 : 3) + 2 * writing_operations(format);
  require_affordable(
      arguments, count, "rows", [&](double n) { return Cost{n * row}; }, "use a narrower window");
}

/// Numbers that differ only in their last digits are drawn from the first of them.
std::pair<plot::Axis, std::vector<double>> drawn_x(const io::Samples& data) {
  plot::Axis axis{.label = data.x_name.empty() ? "x" : data.x_name};
  if (data.kind == io::XKind::dates) axis.quantity = plot::Quantity::dates;
  if (data.kind == io::XKind::clock_times) axis.quantity = plot::Quantity::clock;
  const double least_length =
      std::abs(data.x[0]) * (data.kind == io::XKind::numbers ? 1e-4 : 1e-12);
  if (data.ticks.counts.empty() || std::abs(data.x.back() - data.x[0]) > least_length) {
    return {axis, data.x};
  }
  std::vector<double> offsets(data.x.size());
  std::ranges::transform(data.ticks.counts, offsets.begin(), [&](std::int64_t count) {
    return static_cast<double>(count) / data.ticks.per_unit;
  });
  return {{.label = axis.label + (data.kind == io::XKind::numbers ? "" : " in seconds") +
                    ", from the first row"},
          offsets};
}

/// The data above their derivative, on one scale of x.
plot::Figure derivative_figure(const io::Samples& data, std::span<const double> derivative,
                               int order, const std::string& heading) {
  constexpr int pixels = 760;
  const std::string x = data.x_name.empty() ? "x" : data.x_name;
  const std::string y = data.y_name.empty() ? "y" : data.y_name;
  const auto drawn = drawn_x(data);
  const auto panel = [&](std::string title, std::string label, std::span<const double> values) {
    plot::Series series = plot::outline(drawn.second, values, pixels);
    if (values.size() < pixels / 8) series.style = plot::Style::lines_and_points;
    return plot::Panel{.title = std::move(title),
                       .x = drawn.first,
                       .y = {.label = std::move(label)},
                       .series = {std::move(series)},
                       .legend = plot::Legend::none};
  };
  const std::string title = order == 0
                                ? "Smoothed " + y
                                : fmt::format("Derivative{} of {} with respect to {}",
                                              order == 1 ? "" : fmt::format(" {}", order), y, x);
  return {.panels = {panel("Data", y, data.y), panel(title, order == 0 ? y : heading, derivative)},
          .columns = 1,
          .panel_width = pixels,
          .panel_height = 300};
}

/// "derivative", with its unit if x holds times.
std::string derivative_heading(const io::Samples& data, int order, const std::string& unit) {
  if (data.kind == io::XKind::numbers || order == 0) return "derivative";
  return "derivative per " + unit + (order == 1 ? "" : fmt::format("^{}", order));
}

std::vector<double> derivative_of(const io::Samples& data, int order, DifferentiateOptions options,
                                  const std::string& unit) {
  ProgressLine progress;
  options.progress = [&](double share) { progress.show("differentiating", share); };
  if (data.ticks.counts.empty()) return differentiate(data.x, data.y, order, options);
  const TimeStamps stamps{data.ticks.counts, data.ticks.per_unit * detail::seconds_in(unit)};
  return differentiate(stamps, data.y, order, options);
}

void run_differentiate(const Arguments& arguments) {
  Output output(arguments);
  const int order = arguments.has("--order") ? arguments.integer("--order", 0, max_order) : 1;
  DifferentiateOptions options = chosen_window(arguments, order);
  const std::string unit = chosen_unit(arguments);
  const io::SampleOptions reading = chosen_reading(arguments);
  options.repeats = reading.repeats;
  const io::Samples data = chosen_samples(arguments, reading);
  std::vector<std::size_t> rows;  // one for each x
  for (std::size_t i = 0; i < data.x.size(); ++i) {
    if (!data.repeats_previous(i)) rows.push_back(i);
  }
  require_window_fits(arguments, rows.size(), order, options, output.format());

  const std::vector<double> derivative = derivative_of(data, order, options, unit);
  const std::string heading = derivative_heading(data, order, unit);
  if (arguments.has("--plot")) {
    plot::save(derivative_figure(data, derivative, order, heading), arguments.text("--plot"));
  }
  std::array<double, 2> row{};
  const auto row_at = [&](std::size_t k) {
    row = {data.x[rows[k]], derivative[rows[k]]};
    return std::span<const double>(row);
  };
  io::NamedRows records{{"x", output.format() == io::Format::table ? heading : "derivative"},
                        {rows.size(), row.size(), row_at}};
  if (data.written_x) records.first = [&](std::size_t k) { return data.written_x(rows[k]); };
  if (io::holds_doubles_only(output.format()) && data.rounds_x) {
    warn("npy and mtx hold x rounded to a double; choose csv or json for all its digits");
  }
  output.write(records);
}

}  // namespace

Command differentiate_command() {
  return {
      .name = "differentiate",
      .summary = "The derivative of one column of your data against another",
      .groups =
          {{"Data",
            {{"--data-file", "FILE", "A table: text, csv, json or npy; - is standard input"},
             {"--x", "COLUMN",
              "The positions, dates or times, by name or by number from 1. They ascend or descend, "
              "with any spacing"},
             {"--y", "COLUMN", "The values. Two columns of numbers need no --x and --y"}}},
           {"Dates, gaps and repeats",
            {{"--per",
              "UNIT",
              "The unit of time: second (default), minute, hour, day or year",
              "",
              {"second", "minute", "hour", "day", "year"}},
             {"--time-format", "CODES",
              "How x is written, as in '%d/%m/%Y %H:%M'; %s is seconds since 1970, and none is "
              "numbers"},
             {"--gaps",
              "RULE",
              "refuse (default) or skip the rows whose x or y is empty, NaN, NA or stars",
              "",
              {"refuse", "skip"}},
             {"--missing", "LIST", "Other values that stand for a gap, as in -999,-99.99"},
             {"--repeats",
              "RULE",
              "refuse (default) or average the rows that have the same x",
              "",
              {"refuse", "average"}}}},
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
