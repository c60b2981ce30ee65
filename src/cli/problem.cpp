#include "cli/problem.hpp"

#include <algorithm>

#include "cli/nodes.hpp"

namespace fdw::cli {
namespace {

template <io::Readable T>
Problem<T> problem_on(std::vector<T> nodes, const Arguments& arguments) {
  const auto list = [&](std::string_view name) {
    return arguments.has(name) ? arguments.list<T>(name) : std::vector<T>();
  };
  return {std::move(nodes), list("--at"), list("--implicit"), grid_scale<T>(arguments)};
}

}  // namespace

template <io::Readable T>
Problem<T> read_problem(const Arguments& arguments, std::size_t limit,
                        std::span<const double> given) {
  if (!given.empty()) return problem_on(std::vector<T>(given.begin(), given.end()), arguments);
  return problem_on(chosen_nodes<T>(arguments, limit), arguments);
}

template Problem<double> read_problem(const Arguments&, std::size_t, std::span<const double>);
template Problem<Rational> read_problem(const Arguments&, std::size_t, std::span<const double>);

SlowArithmetic exact_arithmetic(const Problem<Rational>& problem) {
  // The recurrences run on the nodes' distances from a point, which may be the longer numbers.
  std::vector<Rational> distances = problem.nodes;
  if (!problem.at.empty()) {
    const Rational& longest = *std::ranges::max_element(problem.at, {}, bits_of);
    for (Rational& distance : distances) distance -= longest;
  }
  return SlowArithmetic(distances);
}

PreciseProblem::PreciseProblem(const Arguments& arguments, std::size_t limit,
                               std::span<const double> given)
    : arguments_(arguments),
      limit_(limit),
      digits_(arguments.integer("--digits", 1, Precision::max_digits)),
      exact_(given.empty() && chosen_grid(arguments)
                 ? problem_on<Rational>({}, arguments)
                 : read_problem<Rational>(arguments, limit, given)),
      size_(exact_.nodes.empty() ? grid_size(arguments, limit) : exact_.nodes.size()) {}

SlowArithmetic PreciseProblem::arithmetic() const {
  std::size_t longest = 0;
  for (const Rational& input : inputs()) longest = std::max(longest, bits_of(input));
  // with_digits adds two bits of precision for each bit of the longest input.
  return SlowArithmetic(static_cast<double>(digits_) + 0.6 * static_cast<double>(longest));
}

double PreciseProblem::node_seconds(double n) const {
  const Grid grid = exact_.nodes.empty() ? grid_named(arguments_.text("--grid")) : Grid::equispaced;
  return precise_grid_seconds(grid, n, static_cast<double>(digits_));
}

Problem<Mpfr> PreciseProblem::rounded(Precision precision) const {
  auto problem = converted<Mpfr>(exact_, [&](const Rational& x) { return Mpfr(x, precision); });
  if (problem.nodes.empty()) problem.nodes = precise_grid(arguments_, limit_, precision);
  return problem;
}

Problem<Mpfr> PreciseProblem::printable() const {
  constexpr long guard_bits = 64;
  return rounded(Precision::from_bits(Precision::from_digits(digits_).bits() + guard_bits));
}

std::vector<Rational> PreciseProblem::inputs() const {
  std::vector<Rational> numbers{exact_.scale};
  for (const auto* values : {&exact_.nodes, &exact_.at, &exact_.implicit}) {
    numbers.insert(numbers.end(), values->begin(), values->end());
  }
  if (const auto ends = interval_ends<Rational>(arguments_)) {
    numbers.insert(numbers.end(), {ends->first, ends->second});
  }
  return numbers;
}

Matrix<Mpfr> PreciseProblem::solve(const std::function<Matrix<Mpfr>(const Problem<Mpfr>&)>& compute,
                                   std::size_t entries) const {
  const std::vector<Rational> numbers = inputs();
  return with_digits(digits_, [&](Precision precision) { return compute(rounded(precision)); },
                     {numbers, entries});
}

std::vector<io::Numeral> PreciseProblem::numerals(std::span<const Mpfr> values) const {
  std::vector<io::Numeral> result;
  result.reserve(values.size());
  for (const Mpfr& value : values) result.push_back(numeral(value));
  return result;
}

}  // namespace fdw::cli
