#include "cli/commands/matrix_cost.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/detail/weights/checks.hpp>

namespace fdw::cli {
namespace {

double row_count(std::size_t points, double n) {
  return points > 0 ? static_cast<double>(points) : n;
}

/// A rational matrix's rows then cancel sooner, and are done again in multiple precision.
bool is_clustered(std::vector<double> nodes) {
  std::ranges::sort(nodes);
  const double mean = (nodes.back() - nodes.front()) / static_cast<double>(nodes.size());
  const auto close = [&](double a, double b) { return b - a < mean / 4; };
  return std::ranges::adjacent_find(nodes, close) != nodes.end();
}

double band_width(const MatrixRecipe& recipe) {
  return recipe.band.width.value_or(recipe.order + recipe.band.accuracy.value_or(2));
}

Cost band_cost(const MatrixRecipe& recipe, io::Format format, double rows, double n) {
  const double entries = rows * band_width(recipe);
  const double each = 170 + (recipe.options.rounding == Rounding::correct ? 60 : 3) * recipe.order;
  // A zero is written in a quarter of the time of another number.
  const double zeros = format == io::Format::mtx ? 0 : rows * n * writing_seconds(format) / 4;
  return {entries * each * nanosecond + zeros, 8 * entries + 16 * n};
}

/// One entry of a dense matrix of doubles, of any kind.
double entry_seconds(const MatrixRecipe& recipe, const Problem<double>& problem, double n) {
  const double orders = recipe.order + 1;
  if (recipe.kind == MatrixKind::polynomial) return weight_seconds(recipe.options, n, recipe.order);
  if (recipe.kind == MatrixKind::fourier) return problem.at.empty() ? 0 : 3 * microsecond;
  if (recipe.kind == MatrixKind::sinc)
    return (problem.at.empty() ? 0.05 : orders + 1) * microsecond;
  if (recipe.kind != MatrixKind::rational) return 0.18 * microsecond * orders * (1 + orders / 22);
  const bool in_hardware =
      recipe.order <= (is_clustered(problem.nodes) ? 1 : 4) && recipe.degree <= 10;
  return (in_hardware ? 0.2 : 1.2) * microsecond * orders;
}

Cost dense_cost(const MatrixRecipe& recipe, const Problem<double>& problem, io::Format format,
                double n) {
  const double rows = row_count(problem.at.size(), n);
  const double entry = entry_seconds(recipe, problem, n);
  const bool weighted = recipe.kind == MatrixKind::hermite || recipe.kind == MatrixKind::laguerre;
  const double setup = n * (2.4 * recipe.degree + (weighted ? 0.12 * n : 0)) * microsecond;
  // A matrix of several blocks is computed again for each pass of its writer.
  const double blocks = std::ceil(rows * n / io::block_entries);
  double passes = format == io::Format::table && blocks > 1 ? 2 : 1;
  if (format == io::Format::mtx) passes = std::ceil(blocks / 2);
  return {passes * (rows * n * entry + blocks * setup) + rows * n * writing_seconds(format)};
}

Cost slow_cost(const MatrixRecipe& recipe, const SlowArithmetic& slow, io::Format format,
               double rows, double n) {
  const double m = recipe.order, steps = m + 3;
  double row = n * steps * slow.step(n), setup = 0;
  if (recipe.kind == MatrixKind::polynomial) {
    setup = n * n * slow.factor(n);
    if (recipe.options.method == Method::fornberg) row = 0.3 * n * n * (m + 1) * slow.step(n);
  } else if (recipe.kind == MatrixKind::banded) {
    const double w = band_width(recipe);
    row = w * (w * slow.factor(w) + steps * slow.step(w)) + n * 0.4 * slow.step(0);
  } else if (recipe.kind == MatrixKind::fourier || (recipe.kind == MatrixKind::sinc && rows == n)) {
    row = n * slow.step(n);
  } else if (slow.exact()) {
    const double factors = 0.2 * n * m * std::max(1.0, m / 4) + 4 * recipe.degree + 4;
    row = n * steps * slow.with_division().step(factors);
  } else {
    row *= 3;  // each row settles at two precisions of its own
    setup = 3 * n * n * slow.factor(n);
  }
  // Fractions are made a row at a time, twice over for a table. Decimals are all held at once.
  const bool twice = slow.exact() && format == io::Format::table;
  return {setup + (twice ? 2 : 1) * rows * row, (slow.exact() ? 1 : rows) * n * slow.bytes(n)};
}

}  // namespace

double weight_seconds(const PlanOptions& options, double n, int order) {
  // Past this many nodes, products leave double's range and take wider exponents.
  constexpr double plain_nodes = 500;
  double each_order = options.rounding == Rounding::correct ? 1.5 : 0.4;
  if (options.method == Method::fornberg) {
    each_order = n * (n > plain_nodes ? 5.5 : 0.75);
  } else if (!detail::is_stable(options.method)) {
    each_order = 24 + 48.0 / (order + 1);
  }
  return (11 + each_order * (order + 1)) * nanosecond;
}

void require_affordable(const Arguments& arguments, const MatrixRecipe& recipe,
                        const Problem<double>& problem, io::Format format) {
  if (recipe.rounds_fractions())
    return require_affordable(arguments, recipe, as_fractions(problem), format);
  require_affordable(arguments, problem.nodes.size(), "nodes", [&](double n) {
    return recipe.kind == MatrixKind::banded
               ? band_cost(recipe, format, row_count(problem.at.size(), n), n)
               : dense_cost(recipe, problem, format, n);
  });
}

void require_affordable(const Arguments& arguments, const MatrixRecipe& recipe,
                        const Problem<Rational>& problem, io::Format format) {
  const SlowArithmetic slow = exact_arithmetic(problem);
  require_affordable(arguments, problem.nodes.size(), "nodes", [&](double n) {
    return slow_cost(recipe, slow, format, row_count(problem.at.size(), n), n);
  });
}

void require_affordable(const Arguments& arguments, const MatrixRecipe& recipe,
                        const PreciseProblem& problem, io::Format format) {
  const SlowArithmetic slow = problem.arithmetic();
  require_affordable(
      arguments, problem.size(), "nodes",
      [&](double n) {
        Cost cost = slow_cost(recipe, slow, format, row_count(problem.points(), n), n);
        cost.seconds += 4 * problem.node_seconds(n);
        return cost;
      },
      "fewer digits");
}

}  // namespace fdw::cli
