#include "cli/commands/matrix_recipe.hpp"

#include <algorithm>

#include "cli/arithmetic.hpp"
#include "cli/choices.hpp"
#include "cli/commands/waves_options.hpp"
#include "cli/nodes.hpp"

namespace fdw::cli {
namespace {

MatrixKind matrix_kind(const Arguments& arguments, std::optional<Grid> grid) {
  for (const std::string_view band : {"--width", "--accuracy", "--staggered"}) {
    if (arguments.has(band)) return MatrixKind::banded;
  }
  if (grid == Grid::fourier) return MatrixKind::fourier;
  if (arguments.has("--rational")) return MatrixKind::rational;
  if (grid == Grid::hermite) return MatrixKind::hermite;
  if (grid == Grid::sinc) return MatrixKind::sinc;
  return grid == Grid::laguerre ? MatrixKind::laguerre : MatrixKind::polynomial;
}

StencilOptions band_options(const Arguments& arguments) {
  for (const std::string_view size : {"--width", "--accuracy", "--staggered"}) {
    arguments.exclude(size, {"--rational"});
    arguments.exclude(size, {"--method"}, "a banded matrix always uses the default method");
  }
  arguments.exclude("--staggered", {"--at", "--bias"}, "the pair is centred on its own points");
  arguments.exclude("--staggered", {"--exact", "--digits"}, "the pair comes in doubles");
  StencilOptions band;
  if (arguments.has("--width")) band.width = arguments.integer("--width", 1, max_width);
  const std::optional<WaveOptions> design = chosen_design(arguments);
  if (design) {
    band.accuracy = design->accuracy;
    band.band = design->band;
    band.tolerance = design->tolerance;
    band.speed = design->speed;
  } else if (arguments.has("--accuracy")) {
    arguments.exclude("--width", {"--accuracy"});
    band.accuracy = arguments.integer("--accuracy", 1, max_width);
  }
  if (arguments.has("--bias")) band.bias = arguments.integer("--bias", -max_width, max_width);
  if (arguments.has("--closure")) band.closure = closure_named(arguments.text("--closure"));
  if (band.closure == Closure::sbp) {
    if (band.width && !design && !arguments.has("--staggered")) {
      refuse("--closure sbp takes --accuracy 2, 4, 6 or 8 in place of --width");
    }
    arguments.exclude("--closure", {"--at"},
                      "sbp has its rows at the nodes, or with --staggered at the midpoints");
    arguments.exclude("--closure", {"--exact", "--digits"},
                      "sbp comes in doubles, the nearest with --rounding correct");
  }
  band.period = chosen_period(arguments);
  if (band.period && (arguments.has("--exact") || arguments.has("--digits"))) {
    refuse("a periodic banded matrix comes in doubles only; use --rounding correct, or get its ",
           "stencil from the weights command");
  }
  return band;
}

/// For one entry in a row of n.
double entry_operations(const MatrixRecipe& recipe, const Workload& work, double n) {
  const MatrixKind kind = recipe.kind;
  if (kind == MatrixKind::polynomial || kind == MatrixKind::banded) {
    return weight_operations(recipe.options.method, n, recipe.order, work.numbers.step(n));
  }
  // The rows of these two repeat. All else takes guard digits, and so has no vector kernel.
  const bool repeats = kind == MatrixKind::fourier || kind == MatrixKind::sinc;
  if (repeats && work.points == 0) return work.numbers.step();
  const double factors = 4 * recipe.degree + n * recipe.order * recipe.order / 20;
  const double step = std::max(work.numbers.step(factors), 180.0);
  return kind == MatrixKind::fourier ? step : (recipe.order + 1) * step;
}

}  // namespace

void MatrixRecipe::require_affordable(const Arguments& arguments, const Workload& work,
                                      io::Format format) const {
  const bool banded = kind == MatrixKind::banded, decimals = work.numbers.bits > 0;
  const bool doubles = !decimals && !work.numbers.exact(), mtx = format == io::Format::mtx;
  const auto cost = [&](double n) {
    const double rows = work.points > 0 ? work.points : n, writing = writing_operations(format);
    const double width = banded ? band.width.value_or(order + band.accuracy.value_or(2)) : n;
    const double entries = rows * width;
    double each = entry_operations(*this, work, width);
    // Matrix Market goes by columns, so dense rows are computed again for each pass.
    if (doubles && mtx && !banded) each *= std::max(1.0, entries / (2 * io::block_entries));
    Cost total{entries * (each + writing) + 4 * work.making_nodes(n)};
    if (banded && !mtx) total.operations += rows * n * writing / 4;  // the zeros
    if (decimals && kind == MatrixKind::polynomial)
      total.operations += n * n * work.numbers.step() / 2;
    // Decimals and bands are held whole, and the rest is written as it is made.
    if (decimals) total.bytes = rows * n * work.numbers.bytes();
    if (doubles && banded) total.bytes = sizeof(double) * entries;
    return total;
  };
  cli::require_affordable(arguments, work.nodes, "nodes", cost, work.advice());
}

OptionGroup matrix_options() {
  return {
      "Matrix (polynomial, but on the fourier, hermite, laguerre and sinc grids)",
      {{"--order", "M", "The derivative's order; 0 interpolates"},
       {"--at", "LIST", "One point for each row (default: the nodes)"},
       {"--width", "W", "A banded matrix with W nodes in each row"},
       {"--accuracy", "P", "A banded matrix with this order of accuracy"},
       {"--bias", "K", "Lean a band K nodes towards greater x; upwind is -1"},
       Option{.name = "--closure",
              .value = "NAME",
              .help =
                  "A band's end rows: one-sided (default) keeps the accuracy; sbp sums by parts, "
                  "which makes time steps stable",
              .choices = names_of(all_closures)},
       {"--staggered", "", "A first derivative from the nodes to the midpoints between them"},
       {"--down", "", "The other of that pair, from the midpoints back to the nodes"},
       {"--period", "L", "Wrap a band around, or set the fourier grid's period"},
       {"--rational", "D", "Floater-Hormann interpolation of blending degree D"}}};
}

MatrixRecipe matrix_recipe(const Arguments& arguments, int order) {
  const std::optional<Grid> grid = chosen_grid(arguments);
  MatrixRecipe recipe{matrix_kind(arguments, grid), order, plan_options(arguments)};
  arguments.require("--bias", {"--width", "--accuracy"});
  arguments.require("--band", {"--width"});
  arguments.require("--tolerance", {"--width"});
  arguments.require("--down", {"--staggered"});
  if (recipe.kind != MatrixKind::banded) {
    arguments.require("--closure", {"--accuracy"});
    arguments.require("--speed", {"--tolerance"});
    if (grid != Grid::fourier) arguments.require("--period", {"--width", "--accuracy"});
  }
  if (arguments.has("--staggered")) {
    if (order != 1) refuse("--staggered gives first derivatives; give --order 1");
    recipe.staggering = arguments.has("--down") ? Staggering::down : Staggering::up;
  }

  if (recipe.kind == MatrixKind::banded) {
    recipe.band = band_options(arguments);
    recipe.band.rounding = recipe.options.rounding;
  } else if (recipe.kind == MatrixKind::rational) {
    arguments.exclude("--rational", {"--method"}, "a rational matrix has one method");
    recipe.degree = arguments.integer("--rational", 0, max_nodes);
  } else if (recipe.kind == MatrixKind::fourier) {
    arguments.exclude("--grid", {"--method", "--rational", "--exact"},
                      "the matrix on the fourier grid is trigonometric");
    arguments.exclude("--digits", {"--at"}, "on the fourier grid it gives the square matrix only");
  } else if (recipe.kind != MatrixKind::polynomial) {
    arguments.exclude("--grid", {"--method", "--exact"},
                      "the matrix on this grid is not polynomial");
    if (recipe.options.rounding == Rounding::correct) {
      refuse(
          "the matrix on this grid has no correct rounding; use --digits, or leave out --rounding");
    }
  }
  return recipe;
}

}  // namespace fdw::cli
