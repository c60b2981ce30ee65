#include <algorithm>
#include <array>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/schemes/rational_matrix.hpp>
#include <fdweights/schemes/weighted_matrix.hpp>
#include <fdweights/weights.hpp>

#include "cli/arithmetic.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/matrix_recipe.hpp"
#include "cli/nodes.hpp"
#include "cli/output.hpp"
#include "cli/problem.hpp"

namespace fdw::cli {
namespace {

/// Fills a block of rows that starts at the given row. It refers to its recipe and its problem.
template <Scalar T>
using Filler = std::function<void(MatrixView<T>, std::size_t)>;

template <Scalar T>
std::span<const T> row_points(const Problem<T>& problem) {
  return problem.at.empty() ? problem.nodes : problem.at;
}

BasicStencilOperator band_of(const MatrixRecipe& recipe, const Problem<double>& problem) {
  StencilOptions options = recipe.band;
  if (!problem.at.empty()) options.at = problem.at;
  return {problem.nodes, recipe.order, options};
}

/// Past double, each row keeps the nodes that it has in double.
template <Scalar T>
Filler<T> precise_band_filler(const MatrixRecipe& recipe, const Problem<T>& problem) {
  return [&, band = band_of(recipe, as_doubles(problem))](MatrixView<T> block, std::size_t first) {
    std::array<std::size_t, max_width> index{};
    std::array<double, max_width> unused{};
    for (std::size_t i = 0; i < block.rows; ++i) {
      std::vector<T> nodes(band.row(index, unused, first + i));
      for (std::size_t k = 0; k < nodes.size(); ++k) nodes[k] = problem.nodes[index[k]];
      const auto found = weights(nodes, recipe.order, {.at = row_points(problem)[first + i]});
      for (std::size_t k = 0; k < nodes.size(); ++k) block(i, index[k]) = found[k];
    }
  };
}

/// For all but Fourier matrices, and bands of doubles. The blocks must start out as zeros.
template <Scalar T>
Filler<T> filler(const MatrixRecipe& recipe, const Problem<T>& problem) {
  const auto points = [&](MatrixView<T> block, std::size_t first) {
    return row_points(problem).subspan(first, block.rows);
  };
  if constexpr (!std::same_as<T, double>) {
    if (recipe.kind == MatrixKind::banded) return precise_band_filler(recipe, problem);
  }
  if (recipe.kind == MatrixKind::rational) {
    return [&, points](MatrixView<T> block, std::size_t first) {
      rational_diffmat(block, problem.nodes, recipe.order,
                       {.at = points(block, first), .degree = recipe.degree});
    };
  }
  if constexpr (WeightedScalar<T>) {
    if (recipe.kind == MatrixKind::hermite || recipe.kind == MatrixKind::laguerre) {
      const Weight weight = recipe.kind == MatrixKind::hermite ? Weight::hermite : Weight::laguerre;
      return [&, points, weight](MatrixView<T> block, std::size_t first) {
        weighted_diffmat(block, problem.nodes, recipe.order,
                         {.at = points(block, first), .weight = weight, .scale = problem.scale});
      };
    }
  }
  detail::require_order(recipe.order, problem.nodes.size());
  return [&, points, plan = Plan(problem.nodes, recipe.options)](auto block, std::size_t first) {
    plan.diffmat(block, recipe.order, points(block, first));
  };
}

std::vector<Rational> exact_row(const Filler<Rational>& fill, std::size_t columns, std::size_t i) {
  std::vector<Rational> row(columns);
  fill(detail::as_row(std::span(row)), i);
  return row;
}

void write_band(const MatrixRecipe& recipe, const Problem<double>& problem, Output& output) {
  const BasicStencilOperator band = band_of(recipe, problem);
  if (band.columns() > max_nodes && output.format() != io::Format::mtx) {
    refuse("with all its zeros, a matrix on ", band.columns(), " nodes is past the limit of ",
           max_nodes, "; use --format mtx, which leaves them out");
  }
  std::array<std::size_t, max_width> indices{};
  std::array<double, max_width> values{};
  output.write(
      io::SparseRows{band.rows(), band.columns(), [&](std::size_t i) {
                       const std::size_t length = band.row(indices, values, i);
                       return io::SparseRow{{indices.data(), length}, {values.data(), length}};
                     }});
}

void write_fourier(const Arguments& arguments, const MatrixRecipe& recipe,
                   const Problem<double>& problem, Output& output) {
  const std::size_t n = problem.nodes.size();
  FourierOptions options{.origin = problem.nodes[0], .rounding = recipe.options.rounding};
  if (const auto ends = interval_ends(arguments)) options.period = ends->second - ends->first;
  const auto fill = [&](MatrixView<double> block, std::size_t first) {
    options.at = row_points(problem).subspan(first, block.rows);
    fourier_diffmat(block, recipe.order, options);
  };
  if (!problem.at.empty()) return output.write(io::rows_in_blocks(problem.at.size(), n, fill));

  // Each row is the one above, moved a place to the right: a window on the first row, twice over.
  std::vector<double> twice(2 * n);
  fill(detail::as_row(std::span(twice).first(n)), 0);
  std::copy_n(twice.data(), n, twice.data() + n);
  output.write(io::Rows<double>{n, n, [&](auto i) { return std::span(twice).subspan(n - i, n); }});
}

void write_rounded_fractions(const MatrixRecipe& recipe, const Problem<Rational>& problem,
                             Output& output) {
  const Filler<Rational> fill = filler(recipe, problem);
  const std::size_t n = problem.nodes.size();
  output.write(io::rows_in_blocks(row_points(problem).size(), n, [&](auto block, auto first) {
    for (std::size_t i = 0; i < block.rows; ++i) {
      const std::vector<double> row = nearest_doubles(exact_row(fill, n, first + i));
      for (std::size_t j = 0; j < n; ++j) block(i, j) = row[j];
    }
  }));
}

/// Any method but the default is measured against the default as it goes.
void write_dense(const MatrixRecipe& recipe, const Problem<double>& problem, Output& output) {
  const MatrixRecipe by_default{.order = recipe.order};
  const Filler<double> fill = filler(recipe, problem);
  const Filler<double> fill_stable =
      recipe.options.method == Method::partial_products ? nullptr : filler(by_default, problem);
  LossMeter loss;
  const auto fill_and_measure = [&](MatrixView<double> block, std::size_t first) {
    fill(block, first);
    if (!fill_stable) return;
    Matrix<double> stable(block.rows, block.columns);
    fill_stable(stable.view(), first);
    loss.compare(block, stable.view());
  };
  output.write(
      io::rows_in_blocks(row_points(problem).size(), problem.nodes.size(), fill_and_measure));
  loss.warn_of_loss(recipe.options.method, recipe.order);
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
  const Filler<Rational> fill = filler(recipe, problem);
  const std::size_t n = problem.nodes.size();
  write_numerals(row_points(problem).size(), n, output,
                 [&](std::size_t i) { return fractions(exact_row(fill, n, i)); });
}

void write_digits(const Arguments& arguments, const MatrixRecipe& recipe, Output& output) {
  const PreciseProblem precise(arguments, max_precise_nodes);
  const Problem<Mpfr> rough = precise.rounded(Precision::from_bits(256));
  const std::size_t rows = row_points(rough).size();
  const std::size_t n = rough.nodes.size();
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
  const MatrixRecipe recipe = matrix_recipe(arguments);
  if (arguments.has("--exact")) return write_exact(arguments, recipe, output);
  if (arguments.has("--digits")) return write_digits(arguments, recipe, output);
  if (recipe.kind == MatrixKind::banded) {
    return write_band(recipe, read_problem<double>(arguments, io::max_values<double>), output);
  }
  if (recipe.kind == MatrixKind::rational && recipe.options.rounding == Rounding::correct) {
    const auto problem = read_problem<double>(arguments, max_precise_nodes);
    return write_rounded_fractions(recipe, as_fractions(problem), output);
  }
  const auto problem = read_problem<double>(arguments, max_nodes);
  if (recipe.kind == MatrixKind::fourier) return write_fourier(arguments, recipe, problem, output);
  write_dense(recipe, problem, output);
}

}  // namespace

Command matrix_command() {
  return {.name = "matrix",
          .summary = "A differentiation matrix, dense or banded",
          .groups = {grid_options(), own_node_options(), matrix_options(), arithmetic_options(),
                     output_options()},
          .example =
              "$ fdweights matrix --grid chebyshev --points 3 --order 1\n"
              "-1.5   2  -0.5\n"
              "-0.5   0   0.5\n"
              " 0.5  -2   1.5",
          .run = run_matrix};
}

}  // namespace fdw::cli
