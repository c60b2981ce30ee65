#include "cli/commands/scattered_stencil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/scattered/weights.hpp>
#include <string>

#include "support/text.hpp"

namespace fdw::cli {
namespace {

constexpr std::array coordinate_names{"x", "y", "z"};
/// More weights than this would hide each other in a picture.
constexpr std::size_t most_written_weights = 42;

io::Cell stencil_cell(double value) { return value; }
io::Cell stencil_cell(const Rational& value) { return io::Numeral{value.get_str()}; }

double for_drawing(double value) { return value; }
double for_drawing(const Rational& value) { return to_double(value); }

template <class T>
std::string stencil_title(const ScatteredStencil<T>& stencil) {
  std::string point;
  for (const T& x : stencil.at) point.append(point.empty() ? "" : ", ") += detail::describe(x);
  return fmt::format("{} at ({})", io::excerpt(stencil.derivative.text()), point);
}

template <class T>
std::string exactness_note(const ScatteredStencil<T>& stencil) {
  if (stencil.nodes.empty()) return "Every weight is zero.";
  Matrix<T> nodes(stencil.nodes.size(), stencil.at.size());
  for (std::size_t k = 0; k < nodes.rows(); ++k) {
    for (std::size_t a = 0; a < nodes.columns(); ++a) {
      nodes(k, a) = stencil.cloud(stencil.nodes[k], a);
    }
  }
  const int degree =
      scattered_degree(nodes.view(), stencil.weights, stencil.derivative, stencil.at);
  return fmt::format("{}, exact to degree {}{}.", stencil_title(stencil), degree,
                     degree == max_reported_degree ? " at least" : "");
}

template <class T>
double offset_of(const ScatteredStencil<T>& stencil, std::size_t node, std::size_t axis) {
  return for_drawing(T(stencil.cloud(node, axis) - stencil.at[axis]));
}

template <class T>
double distance_of(const ScatteredStencil<T>& stencil, std::size_t node) {
  double distance = 0;
  for (std::size_t a = 0; a < stencil.at.size(); ++a) {
    distance = std::hypot(distance, offset_of(stencil, node, a));
  }
  return distance;
}

/// The power of ten in whose units the weights are short to write.
template <class T>
double weight_unit(const ScatteredStencil<T>& stencil) {
  double largest = 0;
  for (const T& weight : stencil.weights)
    largest = std::max(largest, std::abs(for_drawing(weight)));
  return largest > 0 ? std::pow(10.0, std::floor(std::log10(largest))) : 1;
}

/// The nodes about the point, with x across and another axis up.
template <class T>
plot::Panel places_panel(const ScatteredStencil<T>& stencil, std::size_t up) {
  const auto series = [](const char* label) {
    return plot::Series{.label = label, .style = plot::Style::points};
  };
  plot::Series positive = series("positive"), negative = series("negative"),
               unused = series("no weight"), point = series("the point");
  const auto add = [&](plot::Series& to, std::size_t node) {
    to.x.push_back(offset_of(stencil, node, 0));
    to.y.push_back(offset_of(stencil, node, up));
  };
  const bool written = stencil.at.size() == 2 && stencil.nodes.size() <= most_written_weights;
  const double unit = written ? weight_unit(stencil) : 1;
  double radius = 0;
  for (std::size_t k = 0; k < stencil.nodes.size(); ++k) {
    plot::Series& to = stencil.weights[k] > 0 ? positive : negative;
    add(to, stencil.nodes[k]);
    radius = std::max(radius, distance_of(stencil, stencil.nodes[k]));
    if (written) {
      const double weight = for_drawing(stencil.weights[k]) / unit;
      to.texts.push_back(fmt::format("{:g}", std::round(100 * weight) / 100));
    }
  }
  for (std::size_t node = 0; node < stencil.cloud.rows; ++node) {
    const bool near = distance_of(stencil, node) <= 1.2 * radius;
    if (near && !std::ranges::binary_search(stencil.nodes, node)) add(unused, node);
  }
  point.x = point.y = {0};
  const auto axis = [&](std::size_t a) {
    plot::Axis result{.label = fmt::format("{} from the point", coordinate_names.at(a))};
    if (radius > 0) result.low = -1.3 * radius;
    if (radius > 0) result.high = 1.3 * radius;
    return result;
  };
  plot::Panel panel{
      .title = unit == 1 ? "Nodes" : fmt::format("Nodes, with weights in units of {:g}", unit),
      .x = axis(0),
      .y = axis(up),
      .series = {positive, negative, point, unused},
      .equal_scales = true};
  if (unused.x.empty()) panel.series.pop_back();
  return panel;
}

}  // namespace

template <class T>
io::Table scattered_table(const ScatteredStencil<T>& stencil) {
  io::Table table{.columns = {{"index"}}, .notes = {exactness_note(stencil)}};
  for (std::size_t a = 0; a < stencil.at.size(); ++a) {
    table.columns.push_back({coordinate_names.at(a)});
  }
  table.columns.push_back({"weight"});
  for (std::size_t k = 0; k < stencil.nodes.size(); ++k) {
    std::vector<io::Cell>& row = table.rows.emplace_back(1, static_cast<long>(stencil.nodes[k]));
    for (std::size_t a = 0; a < stencil.at.size(); ++a) {
      row.push_back(stencil_cell(stencil.cloud(stencil.nodes[k], a)));
    }
    row.push_back(stencil_cell(stencil.weights[k]));
  }
  return table;
}

template <class T>
plot::Figure scattered_figure(const ScatteredStencil<T>& stencil) {
  plot::Figure figure{.title = exactness_note(stencil), .panel_height = 560};
  for (std::size_t up = 1; up < stencil.at.size(); ++up) {
    figure.panels.push_back(places_panel(stencil, up));
  }
  const bool line = stencil.at.size() == 1;
  plot::Series weights{.style = plot::Style::points};
  for (std::size_t k = 0; k < stencil.nodes.size(); ++k) {
    const std::size_t node = stencil.nodes[k];
    weights.x.push_back(line ? for_drawing(stencil.cloud(node, 0)) : distance_of(stencil, node));
    weights.y.push_back(for_drawing(stencil.weights[k]));
  }
  figure.panels.push_back({.title = "Weights",
                           .x = {.label = line ? "x" : "distance from the point"},
                           .y = {.label = "weight"},
                           .series = {weights},
                           .legend = plot::Legend::none});
  return figure;
}

template io::Table scattered_table(const ScatteredStencil<double>&);
template io::Table scattered_table(const ScatteredStencil<Rational>&);
template plot::Figure scattered_figure(const ScatteredStencil<double>&);
template plot::Figure scattered_figure(const ScatteredStencil<Rational>&);

}  // namespace fdw::cli
