#include "cli/problem.hpp"

#include <algorithm>

#include "cli/edges.hpp"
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

template <Scalar T>
Workload workload_in(const NumberLength& numbers, const Problem<T>& problem) {
  return {problem.nodes.size(), static_cast<double>(problem.at.size()),
          static_cast<double>(problem.implicit.size()), numbers};
}

}  // namespace

template <io::Readable T>
Problem<T> read_problem(const Arguments& arguments, std::size_t limit,
                        std::span<const double> given) {
  if (!given.empty()) return problem_on(std::vector<T>(given.begin(), given.end()), arguments);
  if (has_edges(arguments)) return problem_on(chosen_edges<T>(arguments, limit), arguments);
  return problem_on(chosen_nodes<T>(arguments, limit), arguments);
}

template Problem<double> read_problem(const Arguments&, std::size_t, std::span<const double>);
template Problem<Rational> read_problem(const Arguments&, std::size_t, std::span<const double>);

Workload workload_of(const Problem<double>& problem) { return workload_in({}, problem); }

Workload workload_of(const Problem<Rational>& problem) {
  // The recurrences run on the nodes' distances from a point, which may be the longer numbers.
  std::vector<Rational> distances = problem.nodes;
  if (!problem.at.empty()) {
    const Rational& longest = *std::ranges::max_element(problem.at, {}, bits_of);
    for (Rational& distance : distances) distance -= longest;
  }
  return workload_in(NumberLength::fractions(distances), problem);
}

PreciseProblem::PreciseProblem(const Arguments& arguments, std::size_t limit,
                               std::span<const double> given)
    : arguments_(arguments),
      limit_(limit),
      digits_(arguments.integer("--digits", 1, Precision::max_digits)),
      exact_(given.empty() && !has_edges(arguments) && chosen_grid(arguments)
                 ? problem_on<Rational>({}, arguments)
                 : read_problem<Rational>(arguments, limit, given)),
      size_(exact_.nodes.empty() ? grid_size(arguments, limit) : exact_.nodes.size()) {}

Workload PreciseProblem::workload() const {
  const auto digits = static_cast<double>(digits_);
  const Grid grid = exact_.nodes.empty() ? grid_named(arguments_.text("--grid")) : Grid::equispaced;
  Workload work = workload_in(NumberLength::decimals(digits, inputs()), exact_);
  work.nodes = size_;
  work.making_nodes = [=](double n) { return grid_operations(grid, n, digits); };
  return work;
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
