#include "cli/commands/comparison_views.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <span>

#include "support/text.hpp"

namespace fdw::cli {
namespace {

struct ErrorKind {
  const char* name;
  double Errors::*value;
  const char* meaning;
};

constexpr std::array error_kinds{
    ErrorKind{"row_error", &Errors::row_error, "weights, against the largest in their row"},
    ErrorKind{"entry_error", &Errors::entry_error, "weights, each against itself"},
    ErrorKind{"derivative_error", &Errors::derivative_error,
              "the matrix times the samples, in double"},
    ErrorKind{"truncation_error", &Errors::truncation_error, "the grid's share of that"},
    ErrorKind{"sampling_error", &Errors::sampling_error, "the rounded samples' share"},
};

/// One method's errors, at each step of a sweep.
struct Curve {
  std::string method;
  std::vector<Errors> errors = {};
};

/// The measurements on one grid, as either the order or the size grows.
struct Sweep {
  std::string title;
  bool along_sizes;
  std::vector<long> steps = {};
  std::vector<Curve> curves = {};

  [[nodiscard]] const char* variable() const { return along_sizes ? "points" : "order"; }
};

/// The item whose `key` is that of `fresh`, which is appended if there is none.
template <class Item>
Item& find_or_add(std::vector<Item>& items, std::string Item::*key, Item fresh) {
  const auto found = std::ranges::find(items, fresh.*key, key);
  return found != items.end() ? *found : items.emplace_back(std::move(fresh));
}

std::vector<Sweep> sweeps_of(const std::vector<Measurement>& measurements) {
  std::set<std::size_t> sizes;
  std::set<int> orders;
  for (const Measurement& measurement : measurements) {
    sizes.insert(measurement.points);
    orders.insert(measurement.order);
  }
  const bool along_sizes = sizes.size() > orders.size();
  std::vector<Sweep> sweeps;
  for (const auto& [grid, points, order, method, errors] : measurements) {
    const std::string title =
        grid + ", " +
        (along_sizes ? "order " + std::to_string(order) : std::to_string(points) + " points");
    Sweep& sweep = find_or_add(sweeps, &Sweep::title, {title, along_sizes});
    const long step = along_sizes ? static_cast<long>(points) : order;
    if (sweep.steps.empty() || sweep.steps.back() != step) sweep.steps.push_back(step);
    find_or_add(sweep.curves, &Curve::method, {method}).errors.push_back(errors);
  }
  return sweeps;
}

std::string digits_text(const Errors& errors, double Errors::*error) {
  if (errors.range != Range::within && std::isinf(errors.*error)) {
    return errors.range == Range::overflow ? "ov" : "un";
  }
  const int digits = correct_digits(errors.*error);
  return digits == 0 ? "." : std::to_string(digits);
}

/// Some steps of a sweep, side by side.
class DigitsBlock {
 public:
  static constexpr std::size_t label_width = 24;

  DigitsBlock(const Sweep& sweep, std::size_t first, std::size_t count, std::size_t cell_width)
      : sweep_(sweep), first_(first), count_(count), cell_width_(cell_width) {}

  [[nodiscard]] std::string text(TestFunction function) const {
    std::string text = io::printable(sweep_.title) + "\n";
    text += line(std::string("  ") + sweep_.variable(),
                 [&](std::size_t k) { return std::to_string(sweep_.steps[k]); });
    text += "  " + std::string(label_width - 2 + count_ * cell_width_, '-') + "\n  weights\n";
    for (const Curve& curve : sweep_.curves)
      text += digits(curve.method, curve, &Errors::row_error);
    text += "  derivative of " + std::string(name(function)) + "\n";
    for (const Curve& curve : sweep_.curves) {
      text += digits(curve.method, curve, &Errors::derivative_error);
    }
    return text + digits("(grid's limit)", sweep_.curves[0], &Errors::truncation_error) +
           digits("(samples' limit)", sweep_.curves[0], &Errors::sampling_error);
  }

 private:
  template <std::invocable<std::size_t> CellText>
  [[nodiscard]] std::string line(std::string text, CellText cell_text) const {
    text.resize(label_width, ' ');
    for (std::size_t k = first_; k < first_ + count_; ++k) {
      const std::string cell = cell_text(k);
      text.append(cell_width_ - cell.size(), ' ').append(cell);
    }
    return text + "\n";
  }

  [[nodiscard]] std::string digits(const std::string& label, const Curve& curve,
                                   double Errors::*error) const {
    return line("    " + label, [&](std::size_t k) { return digits_text(curve.errors[k], error); });
  }

  const Sweep& sweep_;
  std::size_t first_;
  std::size_t count_;
  std::size_t cell_width_;
};

/// Smaller errors, and zeros, are drawn on the lower edge.
constexpr double lowest_plotted_error = 1e-18;

plot::Series error_series(const Sweep& sweep, const Curve& curve, double Errors::*error) {
  const bool crowded = sweep.steps.size() > 24;
  plot::Series series{.label = curve.method,
                      .x = {sweep.steps.begin(), sweep.steps.end()},
                      .style = crowded ? plot::Style::lines : plot::Style::lines_and_points};
  for (const Errors& errors : curve.errors) {
    series.y.push_back(std::max(errors.*error, lowest_plotted_error));
  }
  return series;
}

plot::Axis step_axis(const Sweep& sweep) {
  const auto first = static_cast<double>(sweep.steps.front());
  const auto last = static_cast<double>(sweep.steps.back());
  const auto middle = static_cast<double>(sweep.steps[(sweep.steps.size() - 1) / 2]);
  const bool geometric = 3 * middle < first + last;
  plot::Axis axis{.label = sweep.along_sizes ? "points" : "order of the derivative",
                  .log = sweep.along_sizes && geometric};
  if (sweep.steps.size() <= 8 || (!axis.log && last - first < 16)) {
    axis.ticks.assign(sweep.steps.begin(), sweep.steps.end());
  }
  if (!axis.log) {
    axis.low = first - 0.5;
    axis.high = last + 0.5;
  }
  return axis;
}

/// A power of ten that shows every error up to 100, and the start of every curve. Errors far past
/// 1 all mean the same, and would flatten the rest.
double highest_plotted_error(const std::vector<plot::Panel>& panels) {
  double highest = 1e3 * lowest_plotted_error;
  for (const plot::Panel& panel : panels) {
    for (const plot::Series& series : panel.series) {
      const double ceiling = std::max(10.0, 1e3 * std::ranges::min(series.y));
      for (const double y : series.y) {
        if (std::isfinite(y)) highest = std::max(highest, std::min(y, ceiling));
      }
    }
  }
  return std::pow(10.0, std::min(std::floor(std::log10(highest)) + 1, 308.0));
}

}  // namespace

io::Table measurement_records(const std::vector<Measurement>& measurements) {
  io::Table table{.columns = {{"grid"}, {"points"}, {"order"}, {"method"}}};
  for (const ErrorKind& kind : error_kinds) table.columns.push_back({kind.name});
  for (const auto& [grid, points, order, method, errors] : measurements) {
    table.rows.push_back({grid, static_cast<long>(points), long{order}, method});
    for (const ErrorKind& kind : error_kinds) table.rows.back().emplace_back(errors.*kind.value);
  }
  return table;
}

io::Table audit_table(const Measurement& measurement, TestFunction function) {
  io::Table table{.columns = {{"error"}, {"size", 2}, {"digits"}, {"of"}}};
  for (const ErrorKind& kind : error_kinds) {
    const double error = measurement.errors.*kind.value;
    table.rows.push_back({kind.name, error, long{correct_digits(error)}, kind.meaning});
  }
  table.notes = {measurement.method + ": order " + std::to_string(measurement.order) + " on " +
                 std::to_string(measurement.points) + " nodes, tried on the " +
                 std::string(name(function)) + " function."};
  return table;
}

std::string digits_table(const std::vector<Measurement>& measurements, TestFunction function) {
  constexpr std::size_t line_width = 80;
  std::string text = "Correct digits in the worst row, out of 16. A dot is none.\n";
  for (const Sweep& sweep : sweeps_of(measurements)) {
    const std::size_t digits = std::to_string(sweep.steps.back()).size();
    const std::size_t cell_width = std::max<std::size_t>(digits, 2) + 1;
    const std::size_t most = (line_width - DigitsBlock::label_width) / cell_width;
    const std::size_t blocks = (sweep.steps.size() + most - 1) / most;
    const std::size_t each = (sweep.steps.size() + blocks - 1) / blocks;
    for (std::size_t first = 0; first < sweep.steps.size(); first += each) {
      const std::size_t count = std::min(each, sweep.steps.size() - first);
      text += "\n" + DigitsBlock(sweep, first, count, cell_width).text(function);
    }
  }
  text +=
      "\nEven exact weights stop at the two limits: the grid's (truncation error), and\n"
      "that of rounding the samples to double (sampling error).\n";
  const auto lost = [](const Measurement& found) { return found.errors.range != Range::within; };
  if (std::ranges::any_of(measurements, lost)) {
    text += "ov, un: the weights overflow or underflow double.\n";
  }
  return text;
}

plot::Figure error_figure(const std::vector<Measurement>& measurements, PlottedError error,
                          TestFunction function) {
  const std::array<std::string, 3> labels{
      "error of the weights, relative to their row", "relative error of the worst weight",
      "relative error of the derivative (" + std::string(name(function)) + ")"};
  const auto index = static_cast<std::size_t>(error);
  plot::Figure figure{.panel_height = 460};
  for (const Sweep& sweep : sweeps_of(measurements)) {
    plot::Panel panel{.title = sweep.title,
                      .x = step_axis(sweep),
                      .y = {.label = labels.at(index), .log = true, .low = lowest_plotted_error}};
    for (const Curve& curve : sweep.curves) {
      panel.series.push_back(error_series(sweep, curve, error_kinds.at(index).value));
    }
    if (error == PlottedError::derivative) {
      for (const auto& [label, limit] : {std::pair{"truncation error", &Errors::truncation_error},
                                         std::pair{"sampling error", &Errors::sampling_error}}) {
        panel.series.push_back(error_series(sweep, {label, sweep.curves[0].errors}, limit));
      }
    }
    figure.panels.push_back(std::move(panel));
  }
  const double highest = highest_plotted_error(figure.panels);
  for (plot::Panel& panel : figure.panels) panel.y.high = highest;
  return figure;
}

}  // namespace fdw::cli
