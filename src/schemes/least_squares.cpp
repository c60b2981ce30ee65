#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <utility>

#include "schemes/polynomial_fit.hpp"
#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace schemes {

void require_fit(int order, int degree, std::size_t nodes) {
  require_order(order, nodes);
  if (degree < order) {
    fail(ErrorCode::invalid_argument, "a fit of degree ", degree, " has no derivative of order ",
         order, "; raise the degree to ", order, " or more");
  }
  if (degree > max_fit_degree) {
    fail(ErrorCode::limit_exceeded, "degree ", degree, " is past the limit of ", max_fit_degree);
  }
  if (std::cmp_greater_equal(degree, nodes)) {
    fail(ErrorCode::too_few_nodes, "a fit of degree ", degree, " needs at least ", degree + 1,
         " nodes, not ", nodes, "; widen the stencil or lower the degree");
  }
  if (std::cmp_greater_equal(degree, max_fit_terms / nodes)) {
    fail(ErrorCode::limit_exceeded, "degree ", degree, " is past the limit of ",
         max_fit_terms / nodes - 1, " for a fit to ", nodes, " nodes; lower it, or use fewer");
  }
}

namespace {

template <SchemeScalar T>
auto checked_fit(std::span<const T> nodes, int order, int degree, const T& at) {
  require_fit(order, degree, nodes.size());
  return checked_scheme(nodes, order, SchemeOptions<T>{.at = at});
}

template <SchemeScalar T>
std::vector<T> fit_weights(const Scheme<T>& scheme, int degree) {
  std::vector<T> offsets = scheme.nodes;
  for (T& offset : offsets) offset -= scheme.points.back();
  PolynomialFit<T> fit(offsets.size(), scheme.order, static_cast<std::size_t>(degree));
  const std::span<const T> found = fit(offsets);
  std::vector<T> weights(found.begin(), found.end());
  const T factor = factorial(static_cast<int>(scheme.order), offsets[0]);
  for (T& weight : weights) weight *= factor;
  return weights;
}

template <SchemeScalar T>
std::vector<T> settled_fit(const Scheme<T>& scheme, int degree) {
  return evaluate(scheme, [&](const Scheme<T>& s) { return fit_weights(s, degree); });
}

/// sum_j w_j (x_j - z)^power / power!
template <SchemeScalar T>
T fit_moment(const Scheme<T>& scheme, int degree, int power) {
  const std::vector<T> weights = fit_weights(scheme, degree);
  T sum = T(0);
  for (std::size_t j = 0; j < weights.size(); ++j) {
    const T offset = scheme.nodes[j] - scheme.points.back();
    T term = weights[j];
    for (int k = 0; k < power; ++k) term *= offset;
    sum += term;
  }
  return sum / factorial(power, sum);
}

/// The first moment past the degree that is not zero. Only weights with nothing off the point
/// itself have as many zero moments in a row as there are nodes.
template <SchemeScalar T>
LeadingError<T> fit_error(const Scheme<T>& scheme, int degree) {
  const int nodes = static_cast<int>(scheme.nodes.size());
  const int order = static_cast<int>(scheme.order);
  if (degree + 1 == nodes) return leading_error(scheme.nodes, order, {.at = scheme.points.back()});
  for (int power = degree + 1; power <= degree + nodes; ++power) {
    const auto moment = [&](const Scheme<T>& s) { return fit_moment(s, degree, power); };
    if (const auto term = unless_zero(scheme, moment)) return error_of(power - order, *term);
  }
  return {};
}

}  // namespace
}  // namespace schemes

std::vector<double> fitted_stencil(std::span<const double> nodes, int order, int degree,
                                   double at) {
  const ArithmeticScope scope;
  const auto scheme = schemes::checked_fit(nodes, order, degree, at);
  return schemes::rounded_row(schemes::settled_fit(scheme, degree), scheme.order, at);
}

std::vector<Mpfr> fitted_stencil(std::span<const Mpfr> nodes, int order, int degree,
                                 const Mpfr& at) {
  const ArithmeticScope scope;
  return schemes::settled_fit(schemes::checked_fit(nodes, order, degree, at), degree);
}

std::vector<Rational> fitted_stencil(std::span<const Rational> nodes, int order, int degree,
                                     const Rational& at) {
  return schemes::settled_fit(schemes::checked_fit(nodes, order, degree, at), degree);
}

LeadingError<double> fitted_error(std::span<const double> nodes, int order, int degree, double at) {
  const ArithmeticScope scope;
  return schemes::in_doubles(
      schemes::fit_error(schemes::checked_fit(nodes, order, degree, at), degree));
}

LeadingError<Mpfr> fitted_error(std::span<const Mpfr> nodes, int order, int degree,
                                const Mpfr& at) {
  const ArithmeticScope scope;
  return schemes::fit_error(schemes::checked_fit(nodes, order, degree, at), degree);
}

LeadingError<Rational> fitted_error(std::span<const Rational> nodes, int order, int degree,
                                    const Rational& at) {
  const ArithmeticScope scope;
  return schemes::fit_error(schemes::checked_fit(nodes, order, degree, at), degree);
}

}  // namespace fdw::detail
