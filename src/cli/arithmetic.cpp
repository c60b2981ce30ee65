#include "cli/arithmetic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/choices.hpp"
#include "cli/output.hpp"

namespace fdw::cli {

OptionGroup precision_options() {
  return {"Arithmetic",
          {{"--digits", "D", "Decimals with D correct digits; input is read exactly"},
           {"--exact", "", "Fractions; input is read exactly"}}};
}

OptionGroup arithmetic_options() {
  OptionGroup group = precision_options();
  const Option rounding{.name = "--rounding",
                        .value = "NAME",
                        .help = "standard (default), or correct: nearest doubles",
                        .choices = {"standard", "correct"}};
  group.options.insert(
      group.options.begin(),
      {named_option("--method", names_of(all_methods), name(PlanOptions{}.method)), rounding});
  return group;
}

PlanOptions plan_options(const Arguments& arguments) {
  arguments.exclude("--exact", {"--digits", "--rounding"});
  arguments.exclude("--digits", {"--rounding"});
  PlanOptions options;
  if (arguments.has("--method")) options.method = method_named(arguments.text("--method"));
  if (arguments.has("--rounding") && arguments.choice("--rounding", {"standard", "correct"}) == 1) {
    options.rounding = Rounding::correct;
  }
  return options;
}

void note_idle_method(const Arguments& arguments) {
  const bool correct = arguments.find("--rounding") == "correct";
  if (arguments.has("--method") &&
      (correct || arguments.has("--exact") || arguments.has("--digits"))) {
    report("note", "every digit here is right by any method, so --method can be left out");
  }
}

std::vector<io::Numeral> fractions(std::span<const Rational> values) {
  std::vector<io::Numeral> numerals;
  numerals.reserve(values.size());
  for (const Rational& value : values) numerals.push_back({value.get_str()});
  return numerals;
}

std::vector<double> nearest_doubles(std::span<const Rational> weights) {
  std::vector<double> result;
  double largest = 0;
  for (const Rational& weight : weights) {
    largest = std::max(largest, std::abs(result.emplace_back(to_double(weight) + 0.0)));
  }
  if (!std::isnormal(largest)) {
    refuse("the weights are out of the range of doubles; rescale the nodes, or use --digits");
  }
  return result;
}

void LossMeter::compare(MatrixView<const double> found, MatrixView<const double> stable) {
  // Rounding alone leaves two stable methods a few units apart for each node.
  const double explained = (1000 + 8 * static_cast<double>(found.columns)) * 0x1p-53;
  for (std::size_t i = 0; i < found.rows; ++i) {
    double largest = 0;
    double difference = 0;
    for (std::size_t j = 0; j < found.columns; ++j) {
      largest = std::max(largest, std::abs(stable(i, j)));
      difference = std::max(difference, std::abs(found(i, j) - stable(i, j)));
    }
    if (difference > explained * largest) worst_ = std::max(worst_, difference / largest);
  }
}

void LossMeter::warn_of_loss(Method method, int order) const {
  if (worst_ == 0) return;
  const double digits = std::floor(-std::log10(worst_));
  warn(fmt::format(
      "{} keeps {} of 16 digits at order {} on these nodes; leave out --method to keep them",
      name(method), digits < 1 ? "none" : fmt::format("only {}", digits), order));
}

}  // namespace fdw::cli
