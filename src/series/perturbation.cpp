// With simple roots a_j, the coefficient of x^k in 1 / p is -sum_j Res_j / a_j^(k+1). Moving the
// roots by d_j changes both the powers and the residues; to first order it loses
//
//   -sum_j Res_j / a_j^(k+1) [(k + 1) d_j / a_j + sum_{i != j} (d_j - d_i) / (a_j - a_i)].
#include <fdweights/series/bounds.hpp>
#include <fdweights/series/roots.hpp>

#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace {

void require_expandable(std::span<const Root> roots, std::size_t terms) {
  detail::require_root_degree(roots.size());
  detail::require_terms(terms, max_bounded_terms, "error bounds");
  for (std::size_t j = 0; j < roots.size(); ++j) {
    if (roots[j].value == 0) {
      detail::fail(ErrorCode::singular, "the root at index ", j,
                   " is 0, so the polynomial has no inverse series; divide it by x first");
    }
  }
}

/// Adds residue / root^(k+1) [(k + 1) shift / root + coupling] to each sum.
template <Scalar T>
void add_pole(std::vector<T>& sums, const T& root, T residue, const T& shift, const T& coupling) {
  const T reciprocal = T(1) / root;
  const T relative_shift = shift * reciprocal;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    residue = residue * reciprocal;
    sums[k] = sums[k] + residue * (detail::integer<T>(k + 1) * relative_shift + coupling);
  }
}

}  // namespace

detail::Reference detail::first_order_change(std::span<const Root> roots, const Reference& shifts,
                                             std::size_t terms) {
  require_expandable(roots, terms);
  if (shifts.size() != roots.size()) {
    fail(ErrorCode::shape_mismatch, "there are ", shifts.size(), " shifts for ", roots.size(),
         " roots; give one for each");
  }
  const ArithmeticScope scope;
  Reference change(terms);
  for (std::size_t j = 0; j < roots.size(); ++j) {
    ComplexMpfr coupling;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      if (i != j) coupling = coupling + (shifts[j] - shifts[i]) / (roots[j].value - roots[i].value);
    }
    add_pole(change, roots[j].value, -roots[j].residue, shifts[j], coupling);
  }
  return change;
}

std::vector<Mpfr> asymptotic_bound(std::span<const Root> roots, double epsilon, std::size_t terms) {
  require_expandable(roots, terms);
  if (!detail::is_finite(epsilon) || epsilon < 0) {
    detail::fail(ErrorCode::invalid_argument, "epsilon is ", epsilon,
                 "; give a relative error that is finite and not negative");
  }
  const detail::ArithmeticScope scope;
  std::vector<Mpfr> bound(terms);
  for (const Root& root : roots) {
    Mpfr coupling;
    for (const Root& other : roots) {
      if (&other != &root) {
        coupling += (root.condition + other.condition) / abs(root.value - other.value);
      }
    }
    const Mpfr residue = abs(root.residue) * Mpfr(epsilon, root.value.precision());
    add_pole(bound, abs(root.value), residue, root.condition, coupling);
  }
  return bound;
}

}  // namespace fdw
