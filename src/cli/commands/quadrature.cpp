#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/analysis/digits.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/quadrature.hpp>

#include "cli/arithmetic.hpp"
#include "cli/commands/commands.hpp"
#include "cli/cost.hpp"
#include "cli/nodes.hpp"
#include "cli/output.hpp"

namespace fdw::cli {
namespace {

/// What to integrate, with the numbers as they were typed: doubles, or else fractions.
template <io::Readable T>
struct IntegralRequest {
  std::optional<Grid> grid;
  std::size_t points = 0;
  std::optional<Interval<T>> interval;
  T scale = T(1);
  Integrand integrand = Integrand::plain;
  std::vector<T> own;  ///< empty on a named grid
  std::optional<T> from;
  std::vector<T> at;  ///< the upper limits, if given
  bool cumulative = false;

  /// Whether it is one rule over the whole of a named grid's domain.
  [[nodiscard]] bool classical() const { return grid && !cumulative && !from; }

  /// Every number that was typed.
  [[nodiscard]] std::vector<T> numbers() const {
    std::vector<T> all = own;
    all.insert(all.end(), at.begin(), at.end());
    if (from) all.push_back(*from);
    if (interval) all.insert(all.end(), {interval->lower, interval->upper});
    return all;
  }
};

/// Unlike other commands, this one takes an --interval with the user's own nodes.
std::optional<Grid> integrated_grid(const Arguments& arguments) {
  if (arguments.one_of({"--nodes", "--nodes-file", "--grid"}) == "--grid") {
    return chosen_grid(arguments);
  }
  arguments.require("--points", {"--grid"});
  arguments.require("--scale", {"--grid"});
  arguments.exclude("--interval", {"--from", "--to", "--cumulative"},
                    "on your own nodes it gives the limits of one integral");
  return std::nullopt;
}

template <io::Readable T>
IntegralRequest<T> read_integral_request(const Arguments& arguments) {
  arguments.exclude("--cumulative", {"--to"}, "give the rows' upper limits by --at");
  arguments.require("--at", {"--cumulative"});
  arguments.require("--to", {"--from"});
  arguments.require("--from", {"--to", "--cumulative"});
  arguments.exclude("--weighted", {"--from", "--cumulative"},
                    "a weight function belongs to the rule over the whole domain");
  IntegralRequest<T> request;
  request.grid = integrated_grid(arguments);
  request.cumulative = arguments.has("--cumulative");
  if (const auto ends = interval_ends<T>(arguments)) request.interval = {ends->first, ends->second};
  if (arguments.has("--from")) request.from = arguments.number<T>("--from");
  if (arguments.has("--to")) request.at = {arguments.number<T>("--to")};
  if (arguments.has("--at")) request.at = arguments.list<T>("--at");
  if (arguments.has("--weighted")) {
    constexpr std::array with_weight{Grid::hermite, Grid::laguerre, Grid::chebyshev,
                                     Grid::chebyshev_gauss};
    if (std::count(with_weight.begin(), with_weight.end(), request.grid) == 0) {
      refuse(
          "only the hermite, laguerre and chebyshev grids have a weight function; leave out "
          "--weighted");
    }
    request.integrand = Integrand::weighted;
  }

  std::size_t limit = request.classical() ? io::max_values<T> : max_nodes;
  if (std::same_as<T, Rational>) limit = max_precise_nodes;
  if (request.grid) {
    request.points = grid_size(arguments, limit);
    request.scale = grid_scale<T>(arguments);
  } else {
    request.own = own_nodes<T>(arguments, limit);
    request.points = request.own.size();
  }
  return request;
}

template <SchemeScalar T>
Matrix<T> one_row(const std::vector<T>& weights) {
  Matrix<T> row(1, weights.size());
  for (std::size_t j = 0; j < weights.size(); ++j) row(0, j) = weights[j];
  return row;
}

template <SchemeScalar T>
Matrix<T> classical_rule(std::vector<T> weights, const T& scale) {
  for (T& weight : weights) weight /= scale;
  return one_row(weights);
}

/// `convert` takes the request's numbers into the arithmetic of the nodes.
template <SchemeScalar T, io::Readable Typed, class Convert>
Matrix<T> integrals_on(const std::vector<T>& nodes, const IntegralRequest<Typed>& request,
                       const Convert& convert) {
  if (!request.cumulative && !request.from) {
    const auto& ends = request.interval;
    return one_row(ends ? quadrature(nodes, {convert(ends->lower), convert(ends->upper)})
                        : quadrature(nodes));
  }
  AntiderivativeOptions<T> options{.scale = convert(request.scale)};
  if (request.grid) options.interpolant = interpolant_on(*request.grid);
  if (request.from) options.from = convert(*request.from);
  std::vector<T> at(request.at.size());
  std::ranges::transform(request.at, at.begin(), convert);
  if (!at.empty()) options.at = at;
  return antiderivative(nodes, options);
}

template <io::Readable T>
Matrix<T> integrals_as_typed(const Arguments& arguments, const IntegralRequest<T>& request) {
  if (!request.grid) return integrals_on(request.own, request, std::identity());
  if (!request.classical()) {
    return integrals_on(chosen_nodes<T>(arguments, request.points), request, std::identity());
  }
  if constexpr (std::same_as<T, Rational>) {
    return one_row(exact_grid_weights(*request.grid, request.points, request.interval));
  } else {
    Matrix<T> rule = classical_rule(
        grid_weights(*request.grid, request.points, request.interval, request.integrand),
        request.scale);
    const MatrixView<T> row = rule.view();
    if (!std::isnormal(*std::max_element(row.data, row.data + row.columns))) {
      refuse("--scale takes the weights out of the range of doubles; choose one nearer to 1");
    }
    return rule;
  }
}

Matrix<Mpfr> integrals_to_digits(const Arguments& arguments,
                                 const IntegralRequest<Rational>& request, long digits) {
  const auto compute = [&](Precision precision) {
    const auto rounded = [&](const Rational& x) { return Mpfr(x, precision); };
    if (request.classical()) {
      return classical_rule(grid_weights(*request.grid, request.points, precision, request.interval,
                                         request.integrand),
                            rounded(request.scale));
    }
    return integrals_on(request.grid ? precise_grid(arguments, request.points, precision)
                                     : to_mpfr(request.own, precision),
                        request, rounded);
  };
  return with_digits(digits, compute, {request.numbers()});
}

/// Refuses fractions, or this many digits if that is not 0, where they would take too long.
void require_affordable_integrals(const Arguments& arguments,
                                  const IntegralRequest<Rational>& request, long digits) {
  std::vector<Rational> numbers = request.numbers();
  if (request.grid) numbers.emplace_back(1, request.points);
  const auto places = static_cast<double>(digits);
  const NumberLength length =
      digits == 0 ? NumberLength::fractions(numbers) : NumberLength::decimals(places, numbers);
  const Grid grid = request.grid.value_or(Grid::equispaced);
  const auto cost = [&](double n) {
    const auto listed = static_cast<double>(std::max<std::size_t>(request.at.size(), 1));
    const double rows = request.cumulative && request.at.empty() ? n : listed;
    // Each row takes a Gauss rule, which only a polynomial keeps from growing with the digits.
    const bool polynomial = interpolant_on(grid) == Interpolant::polynomial;
    double steps = 8 * (rows * (polynomial ? std::min(n / 2, places) : places) + n) *
                   (polynomial ? n : n + 100);
    if (digits == 0) steps = (rows + 2) * n * n;
    if (request.classical() && grid != Grid::equispaced) {
      steps = grid == Grid::fourier || grid == Grid::sinc ? n : n * std::min(n, places) / 2;
    }
    return Cost{steps * length.step(n), 4 * rows * n * length.bytes(n)};
  };
  require_affordable(arguments, request.points, "nodes", cost,
                     digits == 0 ? "use --digits" : "fewer digits");
}

/// One polynomial through many ill-placed nodes has huge weights of both signs.
void warn_if_magnifying(const Matrix<double>& weights) {
  double longest = 0;
  double heaviest = 0;
  for (std::size_t i = 0; i < weights.rows(); ++i) {
    double sum = 0;
    double size = 0;
    for (std::size_t j = 0; j < weights.columns(); ++j) {
      sum += weights(i, j);
      size += std::abs(weights(i, j));
    }
    longest = std::max(longest, std::abs(sum));
    heaviest = std::max(heaviest, size);
  }
  if (heaviest > 100 * longest) {
    warn(
        "these weights are large and of both signs, so they magnify any error in the samples; for "
        "many evenly spaced nodes use --accuracy P --closure sbp, or else a Gauss grid");
  }
}

template <SchemeScalar T, class Text>
void write_integral_numerals(const Matrix<T>& weights, bool cumulative, Output& output, Text text) {
  std::vector<io::Numeral> held(weights.columns());
  const auto row = [&](std::size_t i) {
    for (std::size_t j = 0; j < held.size(); ++j) held[j] = {text(weights(i, j))};
    return std::span<const io::Numeral>(held);
  };
  if (cumulative) return output.write(io::Rows<io::Numeral>{weights.rows(), held.size(), row});
  row(0);
  output.write_vector(held);
}

void write_norm(const Arguments& arguments, Output& output) {
  if (!arguments.has("--closure") || closure_named(arguments.text("--closure")) != Closure::sbp) {
    refuse("only operators that sum by parts have a norm; give --accuracy P --closure sbp");
  }
  arguments.exclude("--closure",
                    {"--cumulative", "--from", "--to", "--at", "--weighted", "--exact", "--digits"},
                    "a norm is one rule over the nodes' span, in doubles");
  if (chosen_grid(arguments) == Grid::fourier) {
    refuse("the fourier grid has no ends to close; leave out --accuracy and --closure");
  }
  const StencilOptions options{.accuracy = arguments.integer("--accuracy", 1, max_width),
                               .closure = Closure::sbp};
  const std::vector<double> nodes = chosen_nodes(arguments, io::max_values<double>);
  output.write_vector(BasicStencilOperator(nodes, 1, options).norm());
}

void run_quadrature(const Arguments& arguments) {
  Output output(arguments);
  arguments.exclude("--exact", {"--digits"});
  arguments.require("--time-limit", {"--exact", "--digits"});
  if (arguments.has("--accuracy") || arguments.has("--closure"))
    return write_norm(arguments, output);
  if (arguments.has("--exact") || arguments.has("--digits")) {
    const auto request = read_integral_request<Rational>(arguments);
    const long digits =
        arguments.has("--digits") ? arguments.integer("--digits", 1, Precision::max_digits) : 0;
    require_affordable_integrals(arguments, request, digits);
    if (digits == 0) {
      return write_integral_numerals(integrals_as_typed(arguments, request), request.cumulative,
                                     output, [](const Rational& x) { return x.get_str(); });
    }
    return write_integral_numerals(integrals_to_digits(arguments, request, digits),
                                   request.cumulative, output,
                                   [&](const Mpfr& x) { return x.to_string(digits); });
  }
  const auto request = read_integral_request<double>(arguments);
  const Matrix<double> weights = integrals_as_typed(arguments, request);
  if (request.cumulative) {
    output.write(io::rows_of(weights.view()));
  } else {
    output.write_vector(std::vector(weights.view().data, weights.view().data + weights.columns()));
  }
  warn_if_magnifying(weights);
}

OptionGroup integral_options() {
  return {"Integral (over a grid's domain, or the span or --interval of your own nodes)",
          {{"--from", "A", "The lower limit (with --cumulative, default: the first node)"},
           {"--to", "B", "The upper limit"},
           {"--cumulative", "", "The antiderivative matrix: a row for each upper limit"},
           {"--at", "LIST", "Those limits (default: the nodes)"},
           {"--weighted", "",
            "The weights of printed tables, which take exp(-x^2), exp(-x) or 1/sqrt(1-x^2) out "
            "of the samples on the hermite, laguerre or chebyshev grids"},
           {"--accuracy", "P", "With --closure sbp: that operator's norm, at 2, 4, 6 or 8"},
           Option{.name = "--closure",
                  .value = "NAME",
                  .help = "sbp; --accuracy 2 is the trapezoidal rule",
                  .choices = {"sbp"}}}};
}

}  // namespace

Command quadrature_command() {
  return {.name = "quadrature",
          .summary = "Weights for an integral, or an antiderivative matrix",
          .groups = {grid_options(), own_node_options(), file_options(), integral_options(),
                     precision_options(), output_options(), cost_options()},
          .example = "$ fdweights quadrature --nodes 0..2 --exact\n1/3\n4/3\n1/3",
          .run = run_quadrature};
}

}  // namespace fdw::cli
