// With N data, the weights see nothing of omega(x) (x - z)^r, whose derivative of order N + r is
// (N + r)!. The first r for which the scheme's left-hand side does see it gives the error:
//
//   error_constant = -m! sum_i alpha_i M(r, i) / (N + r)!,   accuracy = N + r - m,
//
// with the M of methods/compact.hpp. A stencil with no implicit points has only alpha_0 = 1.
#include <fdweights/methods/compact.hpp>
#include <fdweights/schemes/leading_error.hpp>
#include <numeric>

#include "schemes/scheme.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace schemes {
namespace {

template <SchemeScalar T>
T error_term(const Scheme<T>& scheme, std::size_t r) {
  std::vector<T> roots;
  for (std::size_t j = 0; j < scheme.nodes.size(); ++j) {
    roots.insert(roots.end(), scheme.multiplicities[j], scheme.nodes[j]);
  }
  const std::size_t p = scheme.implicit_count();
  std::vector<T> alpha(p + 1, T(1));
  implicit_coefficients<T>(roots, scheme.points, scheme.order, std::span(alpha).first(p), heap());
  const Scratch<T> moments = compact_moments<T>(roots, scheme.points, scheme.order, r + 1, heap());

  T sum = T(0);
  for (std::size_t i = 0; i <= p; ++i) sum = sum - alpha[i] * moments[i * (r + 1) + r];
  return sum * factorial(static_cast<int>(scheme.order), sum) /
         factorial(static_cast<int>(roots.size() + r), sum);
}

template <SchemeScalar T>
LeadingError<T> find_error_term(const Scheme<T>& scheme) {
  require_unique(scheme);
  const std::size_t data = std::reduce(scheme.multiplicities.begin(), scheme.multiplicities.end());
  const std::size_t p = scheme.implicit_count();
  // Omega's roots are real, so by Rolle's theorem two of its derivatives vanish together only at a
  // multiple root. A compact scheme is bounded by Hermite interpolation at its p + 1 points.
  const std::size_t candidates = p == 0 ? 2 : (p + 1) * (scheme.order + 1);
  for (std::size_t r = p; r < candidates; ++r) {
    const auto term = unless_zero(scheme, [&](const Scheme<T>& s) { return error_term(s, r); });
    if (term) return error_of(static_cast<int>(data + r - scheme.order), *term);
  }
  return {};
}

}  // namespace
}  // namespace schemes

LeadingError<double> first_error_term(std::span<const double> nodes, int order,
                                      const SchemeOptions<double>& options) {
  const ArithmeticScope scope;
  return schemes::in_doubles(
      schemes::find_error_term(schemes::checked_scheme(nodes, order, options)));
}

LeadingError<Mpfr> first_error_term(std::span<const Mpfr> nodes, int order,
                                    const SchemeOptions<Mpfr>& options) {
  const ArithmeticScope scope;
  return schemes::find_error_term(schemes::checked_scheme(nodes, order, options));
}

LeadingError<Rational> first_error_term(std::span<const Rational> nodes, int order,
                                        const SchemeOptions<Rational>& options) {
  const ArithmeticScope scope;
  return schemes::find_error_term(schemes::checked_scheme(nodes, order, options));
}

}  // namespace fdw::detail
