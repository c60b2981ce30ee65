// The numbers that a command works on, in whichever arithmetic was asked for.
#pragma once

#include <fdweights/analysis/digits.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <functional>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/cost.hpp"
#include "cli/formats/write.hpp"

namespace fdw::cli {

template <Scalar T>
struct Problem {
  std::vector<T> nodes;
  std::vector<T> at;        ///< empty without --at
  std::vector<T> implicit;  ///< empty without --implicit
  T scale;
};

/// With at most `limit` nodes. Nodes that are `given` take the place of the options for them.
template <io::Readable T>
Problem<T> read_problem(const Arguments& arguments, std::size_t limit,
                        std::span<const double> given = {});

/// The same numbers, each changed by `convert`.
template <Scalar To, Scalar From, class Convert>
Problem<To> converted(const Problem<From>& problem, Convert convert) {
  const auto each = [&](const std::vector<From>& values) {
    std::vector<To> result;
    result.reserve(values.size());
    for (const From& value : values) result.push_back(convert(value));
    return result;
  };
  return {each(problem.nodes), each(problem.at), each(problem.implicit), convert(problem.scale)};
}

inline Problem<Rational> as_fractions(const Problem<double>& problem) {
  return converted<Rational>(problem, [](double value) { return Rational(value); });
}

template <Scalar T>
Problem<double> as_doubles(const Problem<T>& problem) {
  return converted<double>(problem, [](const T& value) { return to_double(value); });
}

/// What the cost of a problem depends on.
struct Workload {
  std::size_t nodes = 0;
  double points = 0;    ///< in --at
  double implicit = 0;  ///< in --implicit
  NumberLength numbers = {};
  /// The operations that make n nodes, which count only with --digits.
  std::function<double(double)> making_nodes = [](double) { return 0.0; };

  [[nodiscard]] std::string_view advice() const { return numbers.bits > 0 ? "fewer digits" : ""; }
};

Workload workload_of(const Problem<double>& problem);
Workload workload_of(const Problem<Rational>& problem);

/// For --digits: the input as typed, or the true nodes of a grid, at whatever precision it takes.
class PreciseProblem {
 public:
  PreciseProblem(const Arguments& arguments, std::size_t limit, std::span<const double> given = {});

  /// The number of nodes, and of points in --at.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t points() const { return exact_.at.size(); }
  [[nodiscard]] Workload workload() const;

  [[nodiscard]] Problem<Mpfr> rounded(Precision precision) const;
  /// Good to more than the digits asked for.
  [[nodiscard]] Problem<Mpfr> printable() const;

  /// The result of `compute`, of about `entries` entries, with every digit right.
  [[nodiscard]] Matrix<Mpfr> solve(const std::function<Matrix<Mpfr>(const Problem<Mpfr>&)>& compute,
                                   std::size_t entries) const;
  [[nodiscard]] io::Numeral numeral(const Mpfr& value) const { return {value.to_string(digits_)}; }
  [[nodiscard]] std::vector<io::Numeral> numerals(std::span<const Mpfr> values) const;

 private:
  [[nodiscard]] std::vector<Rational> inputs() const;

  const Arguments& arguments_;
  std::size_t limit_;
  long digits_;
  Problem<Rational> exact_;  ///< without nodes if they come from a named grid
  std::size_t size_;
};

}  // namespace fdw::cli
