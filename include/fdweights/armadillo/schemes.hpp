// The schemes of <fdweights/schemes.hpp> in Armadillo's types. Each function that returns a matrix
// has a twin that fills its first argument and reuses that storage.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/schemes.hpp>
#include <vector>

namespace fdw {
namespace detail {

template <class Expression>
std::vector<double> listed(const arma::Base<double, Expression>& values) {
  const arma::vec copy = column(values);
  return {copy.begin(), copy.end()};
}

/// Sizes the result and calls fill(view, options). The points may lie in the old result.
template <class Options, std::invocable<MatrixView<double>, const Options&> Fill>
void fill_by_points(arma::mat& result, const std::vector<double>& nodes, Options options,
                    Fill fill) {
  const std::span<const double> at = options.at.value_or(nodes);
  const std::vector<double> points(at.begin(), at.end());
  options.at = points;
  result.set_size(points.size(), nodes.size());
  fill(view(result), options);
}

}  // namespace detail

/// The true order of accuracy of a plain, Hermite or compact stencil, and its leading error term.
template <class Nodes>
LeadingError<> leading_error(const arma::Base<double, Nodes>& nodes, int order,
                             const SchemeOptions<>& options = {}) {
  return leading_error(detail::listed(nodes), order, options);
}

/// For each wavenumber k, the K for which the stencil turns exp(ikx) into i^order K exp(ikx).
template <class Nodes, class Wavenumbers>
arma::cx_vec modified_wavenumber(const arma::Base<double, Nodes>& nodes, int order,
                                 const arma::Base<double, Wavenumbers>& wavenumbers,
                                 const SchemeOptions<>& options = {}) {
  return modified_wavenumber(detail::listed(nodes), order, detail::listed(wavenumbers), options);
}

/// Resizes and fills `result`: entry (k, j) is the weight of the k-th derivative at node j. There
/// are as many rows as the highest of options.multiplicities.
template <class Nodes>
void hermite_weights(arma::mat& result, const arma::Base<double, Nodes>& nodes, int order,
                     const SchemeOptions<>& options = {}) {
  const std::vector<double> x = detail::listed(nodes);
  result.set_size(detail::highest_multiplicity(options.multiplicities, x.size()), x.size());
  hermite_weights(view(result), x, order, options);
}

/// The same, returned.
template <class Nodes>
arma::mat hermite_weights(const arma::Base<double, Nodes>& nodes, int order,
                          const SchemeOptions<>& options = {}) {
  arma::mat result;
  hermite_weights(result, nodes, order, options);
  return result;
}

/// The compact scheme that couples the derivative at options.at to those at options.implicit.
/// Throws singular if it is not unique.
template <class Nodes>
CompactWeights<arma::vec> compact_weights(const arma::Base<double, Nodes>& nodes, int order,
                                          const SchemeOptions<>& options = {}) {
  const auto found = compact_weights(detail::listed(nodes), order, options);
  return {arma::vec(found.weights), arma::vec(found.implicit)};
}

/// One weight for each node, which together differentiate the best fit of this degree. The degree
/// runs from the order to one less than the number of nodes.
template <class Nodes>
arma::vec least_squares_weights(const arma::Base<double, Nodes>& nodes, int order, int degree,
                                const LeastSquaresOptions<>& options = {}) {
  return least_squares_weights(detail::listed(nodes), order, degree, options);
}

/// The order of accuracy and the leading error term of those weights.
template <class Nodes>
LeadingError<> least_squares_error(const arma::Base<double, Nodes>& nodes, int order, int degree,
                                   const LeastSquaresOptions<>& options = {}) {
  return least_squares_error(detail::listed(nodes), order, degree, options);
}

/// The derivative of the samples y at each of their places x, from a sliding window.
template <class X, class Y>
arma::vec differentiate(const arma::Base<double, X>& x, const arma::Base<double, Y>& y, int order,
                        const DifferentiateOptions& options = {}) {
  return differentiate(detail::listed(x), detail::listed(y), order, options);
}

/// The barycentric weights, one for each node, that blend local polynomials of this degree.
template <class Nodes>
arma::vec floater_hormann_weights(const arma::Base<double, Nodes>& nodes, int degree) {
  return floater_hormann_weights(detail::listed(nodes), degree);
}

/// Resizes and fills the matrix that differentiates a rational interpolant. It has a row for each
/// point of options.at, or else for each node, and a column for each node.
template <class Nodes>
void rational_diffmat(arma::mat& result, const arma::Base<double, Nodes>& nodes, int order,
                      RationalOptions<> options = {}) {
  const std::vector<double> x = detail::listed(nodes);
  std::vector<double> b;
  if (auto& given = options.barycentric_weights) {
    b.assign(given->begin(), given->end());
    given = b;
  }
  detail::require_order(order, x.size());
  detail::fill_by_points(result, x, options, [&](auto rows, const auto& own) {
    detail::rational_rows(rows, x, order, own);
  });
}

/// The same, returned.
template <class Nodes>
arma::mat rational_diffmat(const arma::Base<double, Nodes>& nodes, int order,
                           const RationalOptions<>& options = {}) {
  arma::mat result;
  rational_diffmat(result, nodes, order, options);
  return result;
}

/// Resizes and fills the matrix that differentiates the sinc interpolant on evenly spaced nodes. It
/// has a row for each point of options.at, or else for each node, and a column for each node.
template <class Nodes>
void sinc_diffmat(arma::mat& result, const arma::Base<double, Nodes>& nodes, int order,
                  const SincOptions<>& options = {}) {
  const std::vector<double> x = detail::listed(nodes);
  detail::require_node_count(x.size());
  detail::fill_by_points(result, x, options, [&](auto rows, const auto& own) {
    detail::sinc_rows(rows, x, order, own);
  });
}

/// The same, returned.
template <class Nodes>
arma::mat sinc_diffmat(const arma::Base<double, Nodes>& nodes, int order,
                       const SincOptions<>& options = {}) {
  arma::mat result;
  sinc_diffmat(result, nodes, order, options);
  return result;
}

/// Resizes and fills the matrix that is exact for a weight function times a polynomial. It has a
/// row for each point of options.at, or else for each node, and a column for each node.
template <class Nodes>
void weighted_diffmat(arma::mat& result, const arma::Base<double, Nodes>& nodes, int order,
                      const WeightedOptions<>& options = {}) {
  const std::vector<double> x = detail::listed(nodes);
  detail::require_order(order, x.size());
  detail::fill_by_points(result, x, options, [&](auto rows, const auto& own) {
    detail::weighted_rows(rows, x, order, own);
  });
}

/// The same, returned.
template <class Nodes>
arma::mat weighted_diffmat(const arma::Base<double, Nodes>& nodes, int order,
                           const WeightedOptions<>& options = {}) {
  arma::mat result;
  weighted_diffmat(result, nodes, order, options);
  return result;
}

/// Resizes and fills `result`, so that dot(result, f) is the integral of the polynomial through the
/// samples f, from the lowest node to the highest.
template <class Nodes>
void quadrature(arma::vec& result, const arma::Base<double, Nodes>& nodes) {
  result = arma::vec(quadrature(detail::listed(nodes)));
}

/// The same over any interval.
template <class Nodes>
void quadrature(arma::vec& result, const arma::Base<double, Nodes>& nodes,
                const Interval<>& interval) {
  result = arma::vec(quadrature(detail::listed(nodes), interval));
}

/// The weights for the integral from the lowest node to the highest, returned.
template <class Nodes>
arma::vec quadrature(const arma::Base<double, Nodes>& nodes) {
  return quadrature(detail::listed(nodes));
}

/// The weights for the integral over any interval, returned.
template <class Nodes>
arma::vec quadrature(const arma::Base<double, Nodes>& nodes, const Interval<>& interval) {
  return quadrature(detail::listed(nodes), interval);
}

/// The classical rule of grid(kind, points): see grid_weights.
inline arma::vec quadrature(Grid kind, std::size_t points, Integrand integrand = Integrand::plain) {
  return grid_weights(kind, points, std::nullopt, integrand);
}

/// The classical rule of grid(kind, points, interval).
inline arma::vec quadrature(Grid kind, std::size_t points, const Interval<>& interval,
                            Integrand integrand = Integrand::plain) {
  return grid_weights(kind, points, interval, integrand);
}

/// Resizes and fills `result`, so that result * f approximates the integrals of f from options.from
/// to each of options.at, or else to each node.
template <class Nodes>
void antiderivative(arma::mat& result, const arma::Base<double, Nodes>& nodes,
                    const AntiderivativeOptions<>& options = {}) {
  const std::vector<double> x = detail::listed(nodes);
  detail::require_antiderivative_size(options.at.value_or(x).size(), x.size());
  detail::fill_by_points(result, x, options,
                         [&](auto rows, const auto& own) { detail::integral_rows(rows, x, own); });
}

/// The same, returned.
template <class Nodes>
arma::mat antiderivative(const arma::Base<double, Nodes>& nodes,
                         const AntiderivativeOptions<>& options = {}) {
  arma::mat result;
  antiderivative(result, nodes, options);
  return result;
}

}  // namespace fdw
