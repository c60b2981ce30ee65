#include "cli/commands/series_options.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fdw::cli {
namespace {

template <class T, class ToCell>
io::Table numbered_coefficients(std::span<const T> values, ToCell to_cell) {
  io::Table table{.columns = {{"k"}, {"coefficient"}}};
  for (const T& value : values) {
    table.rows.push_back({static_cast<long>(table.rows.size()), to_cell(value)});
  }
  return table;
}

void add_figures(io::Table& table, const std::string& name, std::span<const Mpfr> values,
                 double (*rounded)(const Mpfr&)) {
  table.columns.push_back({name, 3});
  for (std::size_t k = 0; k < values.size(); ++k) table.rows[k].emplace_back(rounded(values[k]));
}

constexpr int eight_digits = 100'000'000;

template <std::predicate<std::size_t> IsSpoilt>
void warn_of_spoilt(std::size_t count, IsSpoilt is_spoilt, std::string_view advice) {
  std::vector<std::size_t> spoilt;
  for (std::size_t k = 0; k < count; ++k) {
    if (is_spoilt(k)) spoilt.push_back(k);
  }
  if (spoilt.empty()) return;
  warn(fmt::format("fewer than 8 digits are right in {} of the {} coefficients, first at x^{}; {}",
                   spoilt.size(), count, spoilt[0], advice));
}

int printed_digits(const Arguments& arguments) { return arguments.integer("--digits", 1, 10'000); }

}  // namespace

OptionGroup coefficient_options(const std::string& heading, const std::string& name) {
  return {heading,
          {{name, "LIST", "Coefficients from the constant term up, as in 1,-1/2,2.5e-1"},
           {name + "-file", "FILE", "The same from a file; - is standard input"},
           {"--column", "NAME", "Which column of the file, by name or number"}}};
}

Option plot_option(const std::string& help) {
  return {"--plot", "FILE", help + " (.svg, .png or .pdf)"};
}

Option reference_option() {
  return {"--reference-digits", "D", "Working precision of the analysis (default 100)"};
}

ReferenceOptions reference_options(const Arguments& arguments) {
  if (!arguments.has("--reference-digits")) return {};
  return {.digits = arguments.integer("--reference-digits", 50, 1'000)};
}

void save_plot(const Arguments& arguments, const std::string& title, plot::Panel panel) {
  panel.title = title;
  plot::save({.panels = {std::move(panel)}, .panel_width = 720, .panel_height = 480},
             arguments.text("--plot"));
}

OptionGroup accuracy_options() {
  return {"Accuracy",
          {plot_option("Draw the relative errors and their bounds"),
           reference_option(),
           {"--no-bounds", "", "Only the coefficients, which is much faster"},
           {"--exact", "", "Only the coefficients, as fractions; input is read exactly"},
           {"--digits", "D", "The same, as decimals with D correct digits"}}};
}

SeriesMode series_mode(const Arguments& arguments, std::size_t terms) {
  for (const char* const name : {"--no-bounds", "--exact", "--digits"}) {
    arguments.exclude(name, {"--no-bounds", "--exact", "--digits", "--plot", "--reference-digits"});
  }
  if (arguments.has("--digits")) printed_digits(arguments);
  if (arguments.has("--exact") || arguments.has("--digits")) return SeriesMode::exact;
  if (arguments.has("--no-bounds")) return SeriesMode::unbounded;
  if (terms > max_bounded_terms) {
    refuse("error bounds are limited to ", max_bounded_terms, " terms, not ", terms,
           "; add --no-bounds for up to ", max_terms);
  }
  return SeriesMode::bounded;
}

double bits_of_power(const Rational& value) {
  const auto log2_of = [](const mpz_class& whole) {
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, whole.get_mpz_t());
    return whole == 0 ? 0 : std::log2(std::abs(fraction)) + static_cast<double>(exponent);
  };
  return log2_of(value.get_num()) + log2_of(value.get_den());
}

void require_affordable_fractions(const Arguments& arguments, std::size_t terms,
                                  const std::function<ExactWork(double)>& work) {
  constexpr double longest_fraction = 1e6;
  if (const double bits = work(static_cast<double>(terms)).bits; bits > longest_fraction) {
    detail::fail(ErrorCode::limit_exceeded, "the exact result has fractions of about ",
                 std::lround(bits),
                 " bits, which is too much; ask for fewer terms, or use doubles");
  }
  const double digits = arguments.has("--digits") ? printed_digits(arguments) : 0;
  const auto cost = [&](double n) {
    const auto [steps, bits] = work(n);
    const double printing =
        digits > 0 ? NumberLength::decimals(digits).step() : NumberLength{bits}.step() / 4;
    return Cost{steps * (150 + bits / 16) + n * printing, n * (300 + bits / 4 + digits)};
  };
  require_affordable(arguments, terms, "terms", cost, "use doubles");
}

std::string exact_text(const Arguments& arguments, const Rational& value) {
  if (!arguments.has("--digits")) return value.get_str();
  const int digits = printed_digits(arguments);
  return Mpfr(value, Precision::from_digits(digits + 20)).to_string(digits);
}

io::Table coefficient_table(std::span<const double> values) {
  // Adding zero turns -0 into 0.
  return numbered_coefficients(values, [](double value) { return value + 0.0; });
}

io::Table coefficient_table(const Arguments& arguments, std::span<const Rational> values) {
  return numbered_coefficients(
      values, [&](const Rational& value) { return io::Numeral{exact_text(arguments, value)}; });
}

void add_error_column(io::Table& table, std::span<const Mpfr> errors) {
  add_figures(table, "error", errors, to_double);
  table.notes.emplace_back(
      "Errors and bounds are absolute, from the exact result for the stored doubles.");
}

void add_bound_column(io::Table& table, const std::string& name, std::span<const Mpfr> bounds) {
  add_figures(table, name, bounds, to_double_upward);
}

void warn_of_lost_digits(std::span<const Mpfr> errors, std::span<const Mpfr> magnitude,
                         std::string_view advice) {
  warn_of_spoilt(
      errors.size(), [&](std::size_t k) { return errors[k] * eight_digits > magnitude[k]; },
      advice);
}

void warn_of_lost_digits(std::span<const double> found, std::span<const long double> finer,
                         std::string_view advice) {
  const auto is_spoilt = [&](std::size_t k) {
    return std::abs(found[k] - finer[k]) * eight_digits > std::abs(finer[k]);
  };
  warn_of_spoilt(finer.size(), is_spoilt, advice);
  if (finer.size() < found.size()) {
    report("note", fmt::format("only the first {} coefficients were checked for lost digits",
                               finer.size()));
  }
}

}  // namespace fdw::cli
