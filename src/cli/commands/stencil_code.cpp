#include "cli/commands/stencil_code.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <span>

#include "cli/commands/stencil_latex.hpp"
#include "support/text.hpp"

namespace fdw::cli {
namespace {

using CodeReport = StencilReport<io::Numeral>;

constexpr std::size_t code_width = 80;
/// Whole numbers of this many digits are doubles, so their quotient is correctly rounded.
constexpr std::size_t exact_integer_digits = 15;
constexpr std::size_t longest_fortran_literal = 120;

}  // namespace

std::string double_literal(std::string text, Language language) {
  double value = 0;
  if (io::scan(text, value) != io::Scan::number) {
    refuse(io::excerpt(text), " is out of the range of doubles; choose --format latex or csv");
  }
  const std::string kind = language == Language::fortran ? "_real64" : "";
  const auto real = [&](const std::string& digits) {
    return digits + (digits.find_first_of(".e") == std::string::npos ? ".0" : "") + kind;
  };
  if (text.find_first_of(".e") == std::string::npos) {
    const std::size_t slash = std::min(text.find('/'), text.size());
    const std::size_t sign = text[0] == '-' ? 1 : 0;
    if (slash > exact_integer_digits + sign || text.size() - slash > exact_integer_digits + 1) {
      text = detail::shortest_text(value);
    } else if (slash < text.size()) {
      return real(text.substr(0, slash)) + " / " + real(text.substr(slash + 1));
    }
  }
  if (language == Language::fortran && text.size() > longest_fortran_literal) {
    refuse("so many digits do not fit a line of Fortran; give --digits 100 or fewer");
  }
  return real(text);
}

std::string literal_lines(std::span<const io::Numeral> values, Language language,
                          std::string_view line_end) {
  std::string text, line = "   ";
  for (const io::Numeral& value : values) {
    const bool comma = &value != &values.back() || language == Language::python;
    const std::string item = " " + double_literal(value.text, language) + (comma ? "," : "");
    if (&value != values.data() && line.size() + item.size() + line_end.size() > code_width) {
      text.append(line).append(line_end).append("\n");
      line = "   ";
    }
    line += item;
  }
  return text.append(line).append(line_end);
}

namespace {

struct CodeArray {
  std::string name;
  std::span<const io::Numeral> values;
};

/// One sum of the formula: weights times the samples of f or of a derivative, times h^power.
struct CodeSum {
  std::string weights;
  std::string samples;
  int power;
};

/// What the three programming languages have in common.
struct CodePlan {
  std::string function;
  std::vector<CodeArray> arrays = {};
  std::vector<CodeSum> sums = {};
  std::vector<std::string> comment = {};
  bool uses_h = false;

  [[nodiscard]] std::string parameters(std::string_view before, std::string_view after,
                                       std::string_view spacing) const {
    std::string text;
    for (const CodeSum& sum : sums) {
      text += fmt::format("{}{}{}{}", text.empty() ? "" : ", ", before, sum.samples, after);
    }
    return uses_h ? fmt::format("{}, {}", text, spacing) : text;
  }

  [[nodiscard]] std::string commented(std::string_view mark) const {
    std::string text;
    for (const std::string& line : comment) text += fmt::format("{} {}\n", mark, line);
    return text;
  }
};

/// A long number would overrun a line of Fortran, and a comment is there to be read.
std::string brief_number(const std::string& text) {
  constexpr std::size_t longest = 32;
  Rational value;
  if (text.size() <= longest || io::scan(text, value) != io::Scan::number) return text;
  return Mpfr(value, Precision::from_bits(128)).to_string(17);
}

std::vector<std::string> code_comment(const CodeReport& report, const CodePlan& plan) {
  const auto order = static_cast<std::size_t>(report.order);
  const std::string& at = report.at.text;
  const std::string point = at == "0" ? "x" : "x" + signed_term(brief_number(at)) + " h";
  std::vector<std::string> lines{
      fmt::format("{} approximates {}({})", plan.function, derivative_name(order), point)};
  if (!report.implicit.empty()) {
    lines.push_back(fmt::format("  + the sum of {0}_implicit_weights[k] {1}(x + {0}_implicit[k] h)",
                                plan.function, derivative_name(order)));
  }
  if (report.cells()) {
    lines.push_back(fmt::format(
        "from f[j] = the average of f from x + {0}_edges[j] h to x + {0}_edges[j + 1] h",
        plan.function));
  }
  for (std::size_t k = 0; k < plan.sums.size() && !report.cells(); ++k) {
    lines.push_back(fmt::format("{} {}[j] = {}(x + {}_nodes[j] h)", k == 0 ? "from" : " and",
                                plan.sums[k].samples, derivative_name(k), plan.function));
  }
  lines.back() += ".";
  if (!report.accuracy) {
    lines.emplace_back("It is exact for every function.");
    return lines;
  }
  lines.push_back(fmt::format("Order of accuracy {0}. Leading error: {1} h^{0} {2}({3}).",
                              *report.accuracy, brief_number(report.error_constant),
                              derivative_name(order + *report.accuracy), point));
  return lines;
}

CodePlan code_plan(const CodeReport& report) {
  CodePlan plan{fmt::format("d{}", report.order)};
  plan.arrays.push_back({plan.function + (report.cells() ? "_edges" : "_nodes"), report.nodes});
  for (std::size_t k = 0; k < report.data_lines(); ++k) {
    const std::string suffix = k == 0 ? "" : std::to_string(k);
    const int power = static_cast<int>(k) - report.order;
    plan.arrays.push_back({fmt::format("{}_weights{}", plan.function, suffix), report.lines[k]});
    plan.sums.push_back({plan.arrays.back().name, "f" + suffix, power});
    plan.uses_h = plan.uses_h || power != 0;
  }
  if (!report.implicit.empty()) {
    plan.arrays.push_back({plan.function + "_implicit", report.implicit});
    plan.arrays.push_back({plan.function + "_implicit_weights", report.lines[1]});
  }
  plan.comment = code_comment(report, plan);
  return plan;
}

constexpr int most_spelt_factors = 4;

/// " / h**2", or its like.
std::string times_power_of_h(int power, Language language) {
  if (power == 0) return "";
  const int count = std::abs(power);
  std::string factor = "h";
  if (count > 1 && language != Language::c) {
    factor = fmt::format("h**{}", count);
  } else if (count > most_spelt_factors) {
    factor = fmt::format("pow(h, {})", count);
  } else if (count > 1) {
    for (int k = 1; k < count; ++k) factor += " * h";
    factor = "(" + factor + ")";
  }
  return (power < 0 ? " / " : " * ") + factor;
}

std::string c_code(const CodePlan& plan) {
  const auto needs_pow = [](const CodeSum& sum) {
    return std::abs(sum.power) > most_spelt_factors;
  };
  std::string text = std::ranges::any_of(plan.sums, needs_pow) ? "#include <math.h>\n\n" : "";
  for (const auto& [name, values] : plan.arrays) {
    text += fmt::format("const double {}[{}] = {{\n{}}};\n", name, values.size(),
                        literal_lines(values, Language::c, ""));
  }
  const std::size_t n = plan.arrays[1].values.size();
  text += fmt::format("\n{}double {}({}) {{\n", plan.commented("//"), plan.function,
                      plan.parameters("const double ", fmt::format("[{}]", n), "double h"));
  std::string result;
  for (const auto& [weights, samples, power] : plan.sums) {
    text += fmt::format(
        "  double sum_{0} = 0;\n  for (int j = 0; j < {1}; ++j) sum_{0} += {2}[j] * {0}[j];\n",
        samples, n, weights);
    result += fmt::format("{}sum_{}{}", result.empty() ? "" : " + ", samples,
                          times_power_of_h(power, Language::c));
  }
  return text + fmt::format("  return {};\n}}\n", result);
}

std::string fortran_code(const CodePlan& plan) {
  std::string text = fmt::format(
      "module {}_stencil\n  use, intrinsic :: iso_fortran_env, only: real64\n  implicit none\n",
      plan.function);
  for (const auto& [name, values] : plan.arrays) {
    text += fmt::format("  real(real64), parameter :: {}({}) = [ &\n{}\n  ]\n", name, values.size(),
                        literal_lines(values, Language::fortran, " &"));
  }
  // A formula on many derivatives has more arguments than a line holds.
  std::string arguments;
  const std::string parameters = plan.parameters("", "", "h");
  for (const std::string_view word : io::split(parameters, ',')) {
    const bool full = arguments.size() - (arguments.rfind('\n') + 1) > code_width / 2;
    arguments.append(arguments.empty() ? "" : full ? ", &\n      " : ", ").append(word);
  }
  text += fmt::format("contains\n{}  pure real(real64) function {}({})\n", plan.commented("  !"),
                      plan.function, arguments);
  std::string body;
  for (const auto& [weights, samples, power] : plan.sums) {
    text += fmt::format("    real(real64), intent(in) :: {}({})\n", samples,
                        plan.arrays[1].values.size());
    body += fmt::format("    {} = {}dot_product({}, {}){}\n", plan.function,
                        body.empty() ? "" : plan.function + " + ", weights, samples,
                        times_power_of_h(power, Language::fortran));
  }
  if (plan.uses_h) text += "    real(real64), intent(in) :: h\n";
  return text + body + "  end function\nend module\n";
}

std::string python_code(const CodePlan& plan) {
  std::string text;
  for (const auto& [name, values] : plan.arrays) {
    text += fmt::format("{} = [\n{}\n]\n", name, literal_lines(values, Language::python, ""));
  }
  std::string result;
  for (const auto& [weights, samples, power] : plan.sums) {
    result += fmt::format("{}sum(w * y for w, y in zip({}, {}, strict=True)){}",
                          result.empty() ? "" : "\n        + ", weights, samples,
                          times_power_of_h(power, Language::python));
  }
  if (plan.sums.size() > 1) result = "(\n        " + result + "\n    )";
  return text + fmt::format("\n\n{}def {}({}):\n    return {}\n", plan.commented("#"),
                            plan.function, plan.parameters("", "", "h"), result);
}

}  // namespace

std::string stencil_code(const StencilReport<io::Numeral>& report, Language language) {
  if (language == Language::latex) return stencil_latex(report);
  const CodePlan plan = code_plan(report);
  if (language == Language::c) return c_code(plan);
  return language == Language::fortran ? fortran_code(plan) : python_code(plan);
}

}  // namespace fdw::cli
