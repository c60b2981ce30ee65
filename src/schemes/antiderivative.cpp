// Checks a request for integrals on given nodes, and chooses its route.
#include <algorithm>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/quadrature.hpp>

#include "grids/grid_request.hpp"
#include "schemes/integrals.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {

Interpolant interpolant_on(Grid grid) {
  switch (grid) {
    case Grid::fourier:
      return Interpolant::trigonometric;
    case Grid::sinc:
      return Interpolant::sinc;
    case Grid::hermite:
      return Interpolant::hermite;
    case Grid::laguerre:
      return Interpolant::laguerre;
    default:
      return Interpolant::polynomial;
  }
}

namespace detail {
namespace schemes {
namespace {

/// Returns the nodes' indices, from the lowest to the highest.
template <SchemeScalar T>
std::vector<std::size_t> require_integrals(MatrixView<T> result, std::span<const T> nodes,
                                           const AntiderivativeOptions<T>& options) {
  const std::span<const T> limits = options.at.value_or(nodes);
  require_antiderivative_size(limits.size(), nodes.size());
  require_shape(result.rows, result.columns, limits.size(), nodes.size());
  const NodeSet<T> checked(nodes, heap());
  require_finite(limits, "upper limit");
  if (options.from && !is_finite(*options.from)) {
    fail(ErrorCode::not_finite, "the lower limit is ", describe(*options.from),
         "; it must be a finite number");
  }
  const Interpolant kind = options.interpolant;
  if (kind < Interpolant::polynomial || kind > Interpolant::laguerre) {
    fail(ErrorCode::invalid_argument, "there is no interpolant number ", static_cast<int>(kind));
  }
  require_scale(options.scale);
  if (options.scale != T(1) && kind != Interpolant::hermite && kind != Interpolant::laguerre) {
    fail(ErrorCode::invalid_argument,
         "only the hermite and laguerre interpolants have a scale; leave it out");
  }
  return {checked.ascending().begin(), checked.ascending().end()};
}

template <WeightedScalar T>
void fill_integrals(MatrixView<T> result, std::span<const T> nodes,
                    const AntiderivativeOptions<T>& options) {
  const ArithmeticScope scope;
  std::vector<std::size_t> ascending = require_integrals(result, nodes, options);
  Integrals integrals{as_mpfr(nodes),
                      std::move(ascending),
                      as_mpfr(options.from.value_or(nodes[0])),
                      as_mpfr(options.at.value_or(nodes)),
                      options.interpolant,
                      as_mpfr(options.scale),
                      Mpfr().precision()};
  integrals.target = std::max({finest_precision(integrals.nodes), integrals.from.precision(),
                               finest_precision(integrals.limits)});
  // On one node the trigonometric interpolant is a constant, whatever its period.
  if (options.interpolant == Interpolant::sinc ||
      (options.interpolant == Interpolant::trigonometric && nodes.size() > 1)) {
    integrate_waves(result, integrals);
  } else {
    integrate_polynomials(result, integrals);
  }
}

template <SchemeScalar T>
void fill_quadrature(std::span<T> result, std::span<const T> nodes,
                     const std::optional<Interval<T>>& interval) {
  const ArithmeticScope scope;
  require_node_count(nodes.size());
  if (interval) require_interval(*interval);
  if (!interval && nodes.size() == 1) {
    fail(ErrorCode::too_few_nodes, "one node spans no interval; give one, or add nodes");
  }
  const auto [lowest, highest] = std::minmax_element(nodes.begin(), nodes.end());
  const Interval<T> ends = interval.value_or(Interval<T>{*lowest, *highest});
  integral_rows(as_row(result), nodes, {.at = std::span(&ends.upper, 1), .from = ends.lower});
}

}  // namespace
}  // namespace schemes

void require_antiderivative_size(std::size_t rows, std::size_t nodes) {
  require_node_count(nodes);
  if (rows > max_antiderivative_entries / nodes) {
    fail(ErrorCode::limit_exceeded, rows, " rows of ", nodes, " nodes are past the limit of ",
         max_antiderivative_entries, " entries for an antiderivative; ask for fewer rows");
  }
}

void integral_rows(MatrixView<double> result, std::span<const double> nodes,
                   const AntiderivativeOptions<double>& options) {
  schemes::fill_integrals(result, nodes, options);
}

void integral_rows(MatrixView<Mpfr> result, std::span<const Mpfr> nodes,
                   const AntiderivativeOptions<Mpfr>& options) {
  schemes::fill_integrals(result, nodes, options);
}

void integral_rows(MatrixView<Rational> result, std::span<const Rational> nodes,
                   const AntiderivativeOptions<Rational>& options) {
  schemes::require_integrals(result, nodes, options);
  if (options.interpolant != Interpolant::polynomial) {
    fail(ErrorCode::invalid_argument,
         "only a polynomial's integrals are fractions; ask for a number of digits instead");
  }
  schemes::integrate_polynomials(result, nodes, options.from.value_or(nodes[0]),
                                 options.at.value_or(nodes));
}

void quadrature_row(std::span<double> result, std::span<const double> nodes,
                    const std::optional<Interval<double>>& interval) {
  schemes::fill_quadrature(result, nodes, interval);
}

void quadrature_row(std::span<Mpfr> result, std::span<const Mpfr> nodes,
                    const std::optional<Interval<Mpfr>>& interval) {
  schemes::fill_quadrature(result, nodes, interval);
}

void quadrature_row(std::span<Rational> result, std::span<const Rational> nodes,
                    const std::optional<Interval<Rational>>& interval) {
  schemes::fill_quadrature(result, nodes, interval);
}

}  // namespace detail
}  // namespace fdw
