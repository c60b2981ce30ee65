#include "cli/commands/stencil_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fdweights/schemes/wavenumber.hpp>
#include <numbers>

#include "cli/commands/stencil_code.hpp"

namespace fdw::cli {
namespace {

std::string point_text(double value) { return detail::shortest_text(value); }
std::string point_text(const io::Numeral& value) { return value.text; }

template <class T>
StencilReport<io::Numeral> in_numerals(const StencilReport<T>& report) {
  const auto each = [](const std::vector<T>& values) {
    std::vector<io::Numeral> numerals;
    numerals.reserve(values.size());
    for (const T& value : values) numerals.push_back({point_text(value)});
    return numerals;
  };
  StencilReport<io::Numeral> result{
      report.order, {point_text(report.at)}, each(report.nodes),   each(report.implicit),
      {},           report.accuracy,         report.error_constant};
  for (const std::vector<T>& line : report.lines) result.lines.push_back(each(line));
  return result;
}

template <class T>
io::Table stencil_table(const StencilReport<T>& report) {
  const auto order = static_cast<std::size_t>(report.order);
  const bool compact = !report.implicit.empty();
  const std::size_t data = report.data_lines();
  io::Table table{{{"node"}}};
  if (report.cells()) table.columns = {{"from"}, {"to"}};
  for (std::size_t k = 0; k < data; ++k) {
    table.columns.push_back({data == 1 ? "weight" : "weight of " + derivative_name(k)});
  }
  for (std::size_t j = 0; j < report.lines[0].size(); ++j) {
    std::vector<io::Cell>& row = table.rows.emplace_back(1, report.nodes[j]);
    if (report.cells()) row.emplace_back(report.nodes[j + 1]);
    for (std::size_t k = 0; k < data; ++k) row.emplace_back(report.lines[k][j]);
  }
  const auto at = [](std::size_t k, const T& point) {
    return fmt::format("{}({})", derivative_name(k), point_text(point));
  };
  if (compact) {
    std::string side = "approximates " + at(order, report.at);
    for (std::size_t k = 0; k < report.implicit.size(); ++k) {
      side += signed_term(point_text(report.lines[1][k]));
      side += " " + at(order, report.implicit[k]);
    }
    table.notes.push_back(side);
  }
  if (report.accuracy) {
    table.notes.push_back(fmt::format("order of accuracy: {}", *report.accuracy));
    table.notes.push_back(fmt::format("leading error: {} {}", report.error_constant,
                                      at(order + *report.accuracy, report.at)));
  } else {
    table.notes.emplace_back("exact for every function");
  }
  return table;
}

template <class T>
io::Rows<T> rows_of_lines(const std::vector<std::vector<T>>& lines) {
  return {lines.size(), lines[0].size(), [&](std::size_t k) { return std::span(lines[k]); }};
}

template <class T>
void write_json(const StencilReport<T>& report, io::OutputFile& file) {
  constexpr io::Format json = io::Format::json;
  io::JsonObject object(file);
  object.member("order", long{report.order});
  object.member("at", report.at);
  io::write_vector(object.member(report.cells() ? "edges" : "nodes"), json, report.nodes);
  if (report.lines.size() > 1 && report.implicit.empty()) {
    io::write(object.member("weights"), json, rows_of_lines(report.lines));
  } else {
    io::write_vector(object.member("weights"), json, report.lines[0]);
  }
  if (!report.implicit.empty()) {
    io::write_vector(object.member("implicit_points"), json, report.implicit);
    io::write_vector(object.member("implicit_weights"), json, report.lines[1]);
  }
  object.member("accuracy", report.accuracy ? io::Cell(long{*report.accuracy}) : io::Cell());
  const std::string_view quote = std::same_as<T, double> ? "" : "\"";
  object.member("error_constant") << quote << report.error_constant << quote;
  object.close();
}

/// The modified wavenumbers of a formula for the point 0.
std::vector<std::complex<double>> response(const Problem<double>& problem, const Formula& formula,
                                           std::span<const double> wavenumbers) {
  if (!formula.degree && !formula.design) {
    return modified_wavenumber(problem.nodes, formula.order, wavenumbers, formula.scheme(problem));
  }
  const Matrix<double> weights = formula.solve(problem);
  const std::complex<double> turn = std::polar(1.0, -std::numbers::pi / 2 * (formula.order % 4));
  std::vector<std::complex<double>> values;
  for (const double k : wavenumbers) {
    std::complex<double> sum;
    for (std::size_t j = 0; j < weights.columns(); ++j) {
      sum += weights(0, j) * std::polar(1.0, k * problem.nodes[j]);
    }
    values.push_back(turn * sum);
  }
  return values;
}

}  // namespace

std::string derivative_name(std::size_t order) {
  return order <= 3 ? "f" + std::string(order, '\'') : fmt::format("f^({})", order);
}

std::string signed_term(const std::string& number) {
  return number[0] == '-' ? " - " + number.substr(1) : " + " + number;
}

template <class T>
void write_report(const StencilReport<T>& report, Output& output) {
  if (const auto language = output.language()) {
    const std::string code = stencil_code(in_numerals(report), *language);
    output.file() << code;
    return output.finish();
  }
  if (output.format() == io::Format::table) return output.write(stencil_table(report));
  if (output.format() == io::Format::json) {
    write_json(report, output.file());
    return output.finish();
  }
  std::vector<std::vector<T>> lines = report.lines;
  // An array has no rows of different lengths, so a compact scheme's two lines become one.
  if (!report.implicit.empty() && io::holds_doubles_only(output.format())) {
    lines[0].insert(lines[0].end(), lines[1].begin(), lines[1].end());
    lines.pop_back();
  }
  if (output.format() == io::Format::npy && lines.size() == 1) return output.write_vector(lines[0]);
  output.write(rows_of_lines(lines));
}

template void write_report(const StencilReport<double>&, Output&);
template void write_report(const StencilReport<io::Numeral>&, Output&);

plot::Figure wavenumber_figure(Problem<double> problem, const Formula& formula) {
  const int order = formula.order;
  const double at = formula.scheme(problem).at;
  std::vector<double>& nodes = problem.nodes;
  // In units of the mean spacing, the picture does not depend on the scale of the nodes.
  const auto [lowest, highest] = std::ranges::minmax(nodes);
  const double h =
      nodes.size() > 1 ? (highest - lowest) / static_cast<double>(nodes.size() - 1) : 1;
  for (auto* points : {&nodes, &problem.implicit, &problem.at}) {
    for (double& x : *points) x = (x - at) / h;
  }

  // The last sample stops short of pi, where some compact schemes have a pole.
  constexpr int samples = 200;
  std::vector<double> kh(samples + 1);
  for (int k = 0; k <= samples; ++k) kh[k] = std::numbers::pi * k / (samples + 0.01);
  plot::Series real{"real part", kh}, exact{"exact", kh}, imaginary{"imaginary part", kh};
  for (const double k : kh) exact.y.push_back(std::pow(k, order));
  double largest_imaginary = 0;
  for (const std::complex<double> value : response(problem, formula, kh)) {
    real.y.push_back(value.real());
    imaginary.y.push_back(value.imag());
    largest_imaginary = std::max(largest_imaginary, std::abs(value.imag()));
  }
  plot::Panel panel{
      .title = fmt::format("Modified wavenumber: order {} on {} nodes", order, nodes.size()),
      .x = {.label = "wavenumber × mean spacing, kh", .low = 0, .high = std::numbers::pi},
      .y = {.label = order == 1 ? "modified kh" : fmt::format("modified (kh)^{}", order)},
      .series = {real, exact}};
  if (largest_imaginary > 1e-9 * exact.y.back()) panel.series.push_back(imaginary);
  return {.panels = {panel}};
}

}  // namespace fdw::cli
