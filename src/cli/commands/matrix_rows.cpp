#include "cli/commands/matrix_rows.hpp"

#include <algorithm>
#include <array>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/schemes/rational_matrix.hpp>
#include <fdweights/schemes/sinc_matrix.hpp>
#include <fdweights/schemes/weighted_matrix.hpp>
#include <fdweights/waves/staggered.hpp>
#include <fdweights/weights.hpp>

#include "cli/arithmetic.hpp"
#include "cli/commands/waves_options.hpp"
#include "cli/nodes.hpp"

namespace fdw::cli {
namespace {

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

void use_fourier_rows(const Arguments& arguments, const MatrixRecipe& recipe,
                      const Problem<double>& problem, const RowUser& use) {
  const std::size_t n = problem.nodes.size();
  FourierOptions options{.origin = problem.nodes[0], .rounding = recipe.options.rounding};
  if (const auto ends = interval_ends(arguments)) options.period = ends->second - ends->first;
  const auto fill = [&](MatrixView<double> block, std::size_t first) {
    options.at = row_points(problem).subspan(first, block.rows);
    fourier_diffmat(block, recipe.order, options);
  };
  if (!problem.at.empty()) return use(io::rows_in_blocks(problem.at.size(), n, fill));

  // Each row is the one above, moved a place to the right: a window on the first row, twice over.
  std::vector<double> twice(2 * n);
  fill(detail::as_row(std::span(twice).first(n)), 0);
  std::copy_n(twice.data(), n, twice.data() + n);
  use(io::Rows<double>{n, n, [&](auto i) { return std::span(twice).subspan(n - i, n); }});
}

void use_rounded_fractions(const MatrixRecipe& recipe, const Problem<Rational>& problem,
                           const RowUser& use) {
  const Filler<Rational> fill = filler(recipe, problem);
  const std::size_t n = problem.nodes.size();
  use(io::rows_in_blocks(row_points(problem).size(), n, [&](auto block, auto first) {
    for (std::size_t i = 0; i < block.rows; ++i) {
      const std::vector<double> row = nearest_doubles(exact_row(fill, n, first + i));
      for (std::size_t j = 0; j < n; ++j) block(i, j) = row[j];
    }
  }));
}

/// Any method but the default is measured against the default as it goes.
void use_measured_rows(const MatrixRecipe& recipe, const Problem<double>& problem,
                       const RowUser& use) {
  const MatrixRecipe by_default{.order = recipe.order};
  const Filler<double> fill = filler(recipe, problem);
  const Filler<double> fill_stable =
      recipe.options.method == PlanOptions{}.method ? nullptr : filler(by_default, problem);
  LossMeter loss;
  const auto fill_and_measure = [&](MatrixView<double> block, std::size_t first) {
    fill(block, first);
    if (!fill_stable) return;
    Matrix<double> stable(block.rows, block.columns);
    fill_stable(stable.view(), first);
    loss.compare(block, stable.view());
  };
  use(io::rows_in_blocks(row_points(problem).size(), problem.nodes.size(), fill_and_measure));
  loss.warn_of_loss(recipe.options.method, recipe.order);
}

}  // namespace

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
    if (recipe.kind == MatrixKind::sinc) {
      return [&, points](MatrixView<T> block, std::size_t first) {
        sinc_diffmat(block, problem.nodes, recipe.order, {.at = points(block, first)});
      };
    }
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

template Filler<Mpfr> filler(const MatrixRecipe&, const Problem<Mpfr>&);
template Filler<Rational> filler(const MatrixRecipe&, const Problem<Rational>&);

BasicStencilOperator band_of(const MatrixRecipe& recipe, const Problem<double>& problem) {
  if (recipe.staggering != Staggering::none) {
    const auto [up, down] = basic_staggered(problem.nodes, recipe.band);
    return recipe.staggering == Staggering::up ? up : down;
  }
  StencilOptions options = recipe.band;
  if (!problem.at.empty()) options.at = problem.at;
  BasicStencilOperator band(problem.nodes, recipe.order, options);
  if (options.bias != 0 && !options.period && options.closure == Closure::one_sided &&
      band.width() == band.columns()) {
    refuse("every row takes all ", band.columns(),
           " nodes, so there is no room to lean; leave out --bias, or add nodes");
  }
  return band;
}

io::SparseRows sparse_rows(const BasicStencilOperator& band) {
  return {band.rows(), band.columns(),
          [&band, indices = std::vector<std::size_t>(band.width()),
           values = std::vector<double>(band.width())](std::size_t i) mutable {
            const std::size_t length = band.row(indices, values, i);
            return io::SparseRow{{indices.data(), length}, {values.data(), length}};
          }};
}

void use_dense_rows(const Arguments& arguments, const MatrixRecipe& recipe,
                    const Problem<double>& problem, const RowUser& use) {
  if (recipe.kind == MatrixKind::fourier) return use_fourier_rows(arguments, recipe, problem, use);
  if (recipe.rounds_fractions()) return use_rounded_fractions(recipe, as_fractions(problem), use);
  use_measured_rows(recipe, problem, use);
}

std::vector<OptionGroup> square_matrix_options() {
  std::vector<OptionGroup> groups{grid_options(),   own_node_options(), file_options(),
                                  matrix_options(), design_options(),   arithmetic_options(),
                                  cost_options()};
  for (OptionGroup& group : groups) {
    std::erase_if(group.options, [](const Option& option) {
      return std::ranges::count(Names{"--order", "--at", "--down", "--digits", "--exact"},
                                option.name) > 0;
    });
  }
  return groups;
}

SquareMatrix square_matrix(const Arguments& arguments, int order, std::size_t limit) {
  return square_matrix(arguments, order, chosen_nodes(arguments, limit));
}

SquareMatrix square_matrix(const Arguments& arguments, int order, std::vector<double> nodes) {
  const MatrixRecipe recipe = matrix_recipe(arguments, order);
  const std::size_t n = nodes.size();
  const Problem<double> problem{std::move(nodes), {}, {}, grid_scale(arguments)};
  recipe.require_affordable(arguments, problem, io::Format::npy);
  SquareMatrix result{problem.nodes, Matrix<double>(n, n), recipe.kind,
                      recipe.kind == MatrixKind::fourier || recipe.band.period, std::nullopt};
  const auto keep = [&](const io::Rows<double>& rows) {
    for (std::size_t i = 0; i < n; ++i) {
      const std::span<const double> row = rows.row(i);
      for (std::size_t j = 0; j < n; ++j) result.entries(i, j) = row[j];
    }
  };
  if (recipe.kind == MatrixKind::banded) {
    keep(io::rows_of(sparse_rows(result.band.emplace(band_of(recipe, problem)))));
  } else {
    use_dense_rows(arguments, recipe, problem, keep);
  }
  return result;
}

}  // namespace fdw::cli
