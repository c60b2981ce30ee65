#include "cli/commands/weno_report.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "cli/commands/stencil_latex.hpp"

namespace fdw::cli {
namespace {

std::string constant_text(double value) { return detail::shortest_text(value); }
std::string constant_text(const io::Numeral& value) { return value.text; }

/// Adds factor * symbol to a sum, as add_latex_term does.
void add_plain_term(std::string& sum, std::string_view factor, std::string_view symbol,
                    std::string_view gap) {
  if (factor.substr(0, factor.find('e')).find_first_of("123456789") == factor.npos) return;
  const bool negative = factor[0] == '-';
  if (negative) factor.remove_prefix(1);
  sum += sum.empty() ? (negative ? "-" : "") : fmt::format("{}{} ", gap, negative ? '-' : '+');
  sum += factor == "1" ? std::string(symbol) : fmt::format("{} {}", factor, symbol);
}

/// The weighted sum of the averages from cell `first` on.
template <class T>
std::string sum_of_averages(const std::vector<T>& weights, std::size_t first, bool latex) {
  std::string sum;
  for (std::size_t j = 0; j < weights.size(); ++j) {
    const std::string cell = std::to_string(first + j);
    (latex ? add_latex_term : add_plain_term)(sum, constant_text(weights[j]),
                                              latex ? "\\bar{u}_{" + cell + "}" : "u" + cell, " ");
  }
  return sum;
}

template <class T>
std::string indicator_text(const WenoReport<T>& report, std::size_t r, bool latex) {
  std::string sum;
  for (std::size_t l = 0; l < report.factors.size(); ++l) {
    const std::string inner = sum_of_averages(report.squares[r][l], r, latex);
    (latex ? add_latex_term : add_plain_term)(
        sum, constant_text(report.factors[l]),
        latex ? "\\left(" + inner + "\\right)^2" : "(" + inner + ")^2",
        latex ? " \\\\\n    &\\quad " : " ");
  }
  return sum;
}

template <class T>
std::string weno_latex(const WenoReport<T>& report) {
  std::string lines;
  for (std::size_t r = 0; r < report.ideal.size(); ++r) {
    std::string ideal;
    add_latex_term(ideal, constant_text(report.ideal[r]), "");
    if (ideal.find_first_of("123456789") == ideal.npos) ideal = constant_text(report.ideal[r]);
    lines += fmt::format("{4}  p_{0} &= {1} \\\\\n  d_{0} &= {2} \\\\\n  \\beta_{0} &= {3}", r,
                         sum_of_averages(report.stencils[r], r, true), ideal,
                         indicator_text(report, r, true), r == 0 ? "" : " \\\\\n");
  }
  return "\\begin{align*}\n" + lines + "\n\\end{align*}\n";
}

/// Each weight stands under its cell.
template <class T>
io::Table weno_layout(const WenoReport<T>& report) {
  const std::size_t k = report.ideal.size();
  io::Table table{{{"stencil"}, {"ideal"}}};
  for (std::size_t j = 0; j < 2 * k - 1; ++j) table.columns.push_back({fmt::format("u{}", j)});
  for (std::size_t r = 0; r < k; ++r) {
    std::vector<io::Cell>& row = table.rows.emplace_back(2 * k + 1, io::Numeral());
    row[0] = static_cast<long>(r);
    row[1] = report.ideal[r];
    for (std::size_t j = 0; j < k; ++j) row[2 + r + j] = report.stencils[r][j];
    table.notes.push_back(fmt::format("indicator {} = {}", r, indicator_text(report, r, false)));
  }
  table.notes.push_back(
      fmt::format("order of accuracy at {}: {}", constant_text(report.at), 2 * k - 1));
  return table;
}

/// A record for each stencil, with its indicator's matrix row by row.
template <class T>
io::Table weno_records(const WenoReport<T>& report) {
  const std::size_t k = report.ideal.size();
  io::Table table{{{"stencil"}, {"ideal"}}};
  for (std::size_t j = 0; j < k; ++j) table.columns.push_back({fmt::format("weight_{}", j)});
  for (std::size_t j = 0; j < k * k; ++j) {
    table.columns.push_back({fmt::format("indicator_{}_{}", j / k, j % k)});
  }
  for (std::size_t r = 0; r < k; ++r) {
    std::vector<io::Cell> row{static_cast<long>(r), report.ideal[r]};
    row.insert(row.end(), report.stencils[r].begin(), report.stencils[r].end());
    for (const auto& line : report.indicators[r]) row.insert(row.end(), line.begin(), line.end());
    table.rows.push_back(std::move(row));
  }
  return table;
}

template <class T>
void write_nested(io::OutputFile& file, const std::vector<T>& values) {
  io::write_vector(file, io::Format::json, values);
}

template <class T>
void write_nested(io::OutputFile& file, const std::vector<std::vector<T>>& parts) {
  for (const std::vector<T>& part : parts) {
    file << (&part == parts.data() ? "[" : ",\n");
    write_nested(file, part);
  }
  file << "]";
}

template <class T>
void write_weno_json(const WenoReport<T>& report, io::OutputFile& file) {
  io::JsonObject object(file);
  object.member("accuracy", static_cast<long>(report.edges.size()) - 1);
  object.member("at", report.at);
  write_nested(object.member("edges"), report.edges);
  write_nested(object.member("stencils"), report.stencils);
  write_nested(object.member("ideal"), report.ideal);
  write_nested(object.member("indicators"), report.indicators);
  write_nested(object.member("squares"), report.squares);
  write_nested(object.member("factors"), report.factors);
  object.close();
}

}  // namespace

template <class T>
void write_weno_report(const WenoReport<T>& report, Output& output) {
  if (output.language()) {
    output.file() << weno_latex(report);
  } else if (output.format() == io::Format::json) {
    write_weno_json(report, output.file());
  } else {
    return output.write(output.format() == io::Format::table ? weno_layout(report)
                                                             : weno_records(report));
  }
  output.finish();
}

template void write_weno_report(const WenoReport<double>&, Output&);
template void write_weno_report(const WenoReport<io::Numeral>&, Output&);

}  // namespace fdw::cli
