// One formula, as the weights command prints it and draws it.
#pragma once

#include <fdweights/plot/plot.hpp>
#include <optional>
#include <string>
#include <vector>

#include "cli/commands/formula.hpp"
#include "cli/output.hpp"

namespace fdw::cli {

/// T is double or io::Numeral.
template <class T>
struct StencilReport {
  int order = 0;
  T at = {};
  std::vector<T> nodes = {};
  std::vector<T> implicit = {};
  /// For values, then each derivative at the nodes; a compact scheme's coefficients come last.
  std::vector<std::vector<T>> lines = {};
  std::optional<int> accuracy = std::nullopt;  ///< empty if the formula makes no error
  std::string error_constant = "0";            ///< as text, since it may be past double's range

  /// Whether the nodes are the edges of cells, and the weights those of the averages between them.
  [[nodiscard]] bool cells() const { return lines[0].size() < nodes.size(); }
  /// The lines that weigh values and derivatives at the nodes.
  [[nodiscard]] std::size_t data_lines() const { return implicit.empty() ? lines.size() : 1; }
};

/// f, f', f'', f''', f^(4), ...
std::string derivative_name(std::size_t order);
/// " + 2" or " - 2"
std::string signed_term(const std::string& number);

/// Only these formats have room for the accuracy and the error constant.
constexpr bool shows_accuracy(io::Format format) {
  return format == io::Format::table || format == io::Format::json;
}

template <class T>
void write_report(const StencilReport<T>& report, Output& output);

/// The modified wavenumber beside the exact one, up to the shortest wave that the nodes resolve.
plot::Figure wavenumber_figure(Problem<double> problem, const Formula& formula);

}  // namespace fdw::cli
