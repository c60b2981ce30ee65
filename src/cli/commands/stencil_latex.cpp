#include "cli/commands/stencil_latex.hpp"

#include <fmt/format.h>

namespace fdw::cli {
namespace {

bool is_zero_numeral(std::string_view text) {
  return text.substr(0, text.find_first_of("e/")).find_first_of("123456789") == text.npos;
}

/// A number without its sign, as a factor: 1 is left out.
std::string latex_factor(std::string_view text) {
  if (text[0] == '-') text.remove_prefix(1);
  if (const std::size_t slash = text.find('/'); slash != text.npos) {
    return fmt::format("\\frac{{{}}}{{{}}} ", text.substr(0, slash), text.substr(slash + 1));
  }
  if (const std::size_t e = text.find('e'); e != text.npos) {
    const long exponent = std::stol(std::string(text.substr(e + 1)));
    if (exponent != 0) return fmt::format("{} \\cdot 10^{{{}}} ", text.substr(0, e), exponent);
    text = text.substr(0, e);
  }
  return text == "1" ? "" : std::string(text) + " ";
}

}  // namespace

void add_latex_term(std::string& sum, std::string_view factor, std::string_view symbol,
                    std::string_view gap) {
  if (is_zero_numeral(factor)) return;
  const bool negative = factor[0] == '-';
  sum += sum.empty() ? (negative ? "-" : "") : fmt::format("{}{} ", gap, negative ? '-' : '+');
  sum.append(latex_factor(factor)).append(symbol);
}

namespace {

std::string latex_power_of_h(int power) {
  return power == 0 ? "" : power == 1 ? "h " : fmt::format("h^{{{}}} ", power);
}

std::string latex_point(const io::Numeral& steps) {
  std::string point = "x";
  add_latex_term(point, steps.text, "h");
  return point;
}

/// The average of f between two points.
std::string latex_average(const io::Numeral& from, const io::Numeral& to) {
  return fmt::format("\\bar{{f}}[{}, {}]", latex_point(from), latex_point(to));
}

/// A derivative of f at x + steps h.
std::string latex_sample(std::size_t order, const io::Numeral& steps) {
  const std::string point = latex_point(steps);
  return fmt::format("{}({})",
                     order <= 3 ? derivative_name(order) : fmt::format("f^{{({})}}", order), point);
}

}  // namespace

std::string stencil_latex(const StencilReport<io::Numeral>& report) {
  const auto order = static_cast<std::size_t>(report.order);
  std::string left = latex_sample(order, report.at);
  for (std::size_t k = 0; k < report.implicit.size(); ++k) {
    add_latex_term(left, report.lines[1][k].text, latex_sample(order, report.implicit[k]));
  }
  std::string right;
  for (std::size_t k = 0; k < report.data_lines(); ++k) {
    for (std::size_t j = 0; j < report.lines[k].size(); ++j) {
      const std::string sample = report.cells()
                                     ? latex_average(report.nodes[j], report.nodes[j + 1])
                                     : latex_sample(k, report.nodes[j]);
      add_latex_term(right, report.lines[k][j].text, latex_power_of_h(static_cast<int>(k)) + sample,
                     "\n    ");
    }
  }
  if (order > 0) {
    right = fmt::format("\\frac{{1}}{{{}}} \\left(\n    {}\n  \\right)",
                        order == 1 ? "h" : fmt::format("h^{{{}}}", order), right);
  }
  if (report.accuracy) {
    // The error is the formula less the derivative, so the derivative is the formula less it.
    const std::string& constant = report.error_constant;
    add_latex_term(
        right, constant[0] == '-' ? constant.substr(1) : "-" + constant,
        latex_power_of_h(*report.accuracy) + latex_sample(order + *report.accuracy, report.at));
    right += " + \\cdots";
  }
  return fmt::format("\\[\n  {} = {}\n\\]\n", left, right);
}

}  // namespace fdw::cli
