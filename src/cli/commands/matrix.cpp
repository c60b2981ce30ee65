#include <fdweights/operators/fourier.hpp>

#include "cli/arithmetic.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/matrix_rows.hpp"
#include "cli/commands/waves_options.hpp"
#include "cli/nodes.hpp"
#include "cli/output.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {
namespace {

void write_doubles(const Arguments& arguments, const MatrixRecipe& recipe, Output& output) {
  const bool banded = recipe.kind == MatrixKind::banded;
  const std::size_t dense_limit = recipe.rounds_fractions() ? max_precise_nodes : max_nodes;
  const auto problem =
      read_problem<double>(arguments, banded ? io::max_values<double> : dense_limit);
  if (problem.nodes.size() > max_nodes && output.format() != io::Format::mtx) {
    refuse("with all its zeros, a matrix on ", problem.nodes.size(), " nodes is past the limit of ",
           max_nodes, "; use --format mtx, which leaves them out");
  }
  recipe.require_affordable(arguments, problem, output.format());
  if (banded) return output.write(sparse_rows(band_of(recipe, problem)));
  use_dense_rows(arguments, recipe, problem, [&](const auto& rows) { output.write(rows); });
}

template <class Row>
void write_numerals(std::size_t rows, std::size_t columns, Output& output, Row row) {
  std::vector<io::Numeral> held;
  output.write(io::Rows<io::Numeral>{rows, columns, [&](std::size_t i) {
                                       held = row(i);
                                       return std::span<const io::Numeral>(held);
                                     }});
}

void write_exact(const Arguments& arguments, const MatrixRecipe& recipe, Output& output) {
  const auto problem = read_problem<Rational>(arguments, max_precise_nodes);
  recipe.require_affordable(arguments, workload_of(problem), output.format());
  const Filler<Rational> fill = filler(recipe, problem);
  const std::size_t n = problem.nodes.size();
  write_numerals(row_points(problem).size(), n, output,
                 [&](std::size_t i) { return fractions(exact_row(fill, n, i)); });
}

void write_digits(const Arguments& arguments, const MatrixRecipe& recipe, Output& output) {
  const PreciseProblem precise(arguments, max_precise_nodes);
  recipe.require_affordable(arguments, precise.workload(), output.format());
  const std::size_t n = precise.size();
  const std::size_t rows = precise.points() > 0 ? precise.points() : n;
  const auto compute = [&](const Problem<Mpfr>& problem) {
    Matrix<Mpfr> result(rows, n);
    if (recipe.kind == MatrixKind::fourier) {
      const auto ends = interval_ends<Rational>(arguments);
      fourier_diffmat(result.view(), recipe.order, problem.scale.precision(),
                      ends ? std::optional<Rational>(ends->second - ends->first) : std::nullopt);
    } else {
      filler(recipe, problem)(result.view(), 0);
    }
    return result;
  };
  const Matrix<Mpfr> matrix = precise.solve(compute, rows * n);
  write_numerals(rows, n, output, [&](std::size_t i) {
    std::vector<io::Numeral> row(n);
    for (std::size_t j = 0; j < n; ++j) row[j] = precise.numeral(matrix(i, j));
    return row;
  });
}

void run_matrix(const Arguments& arguments) {
  Output output(arguments);
  const MatrixRecipe recipe = matrix_recipe(arguments, arguments.integer("--order", 0, max_order));
  if (arguments.has("--exact")) {
    write_exact(arguments, recipe, output);
  } else if (arguments.has("--digits")) {
    write_digits(arguments, recipe, output);
  } else {
    write_doubles(arguments, recipe, output);
  }
  note_idle_method(arguments);
}

}  // namespace

Command matrix_command() {
  return {.name = "matrix",
          .summary = "A differentiation matrix, dense or banded",
          .groups = {grid_options(), own_node_options(), file_options(), matrix_options(),
                     design_options(), arithmetic_options(), output_options(), cost_options()},
          .example =
              "$ fdweights matrix --grid chebyshev --points 3 --order 1\n"
              "-1.5   2  -0.5\n"
              "-0.5   0   0.5\n"
              " 0.5  -2   1.5",
          .run = run_matrix};
}

}  // namespace fdw::cli
