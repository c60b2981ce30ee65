// With the forms A z + b and the weights W, the unknowns are z = -W^-1 A^T y, where
//
//   (A W^-1 A^T + S) y = b,
//
// and S is 1 on the diagonal for a penalised form and 0 for a required one. Exact fractions would
// grow to thousands of digits in this system, so it is solved in 256 bits and then checked.
#include "waves/nearest_solution.hpp"

#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/error.hpp>

namespace fdw::detail {
namespace {

/// Row i holds the columns up to i.
using LowerTriangle = std::vector<std::vector<Mpfr>>;

void add_product(Mpfr& sum, const Mpfr& a, const Mpfr& b) {
  mpfr_fma(sum.get(), a.get(), b.get(), sum.get(), MPFR_RNDN);
}

/// Solves a semi-definite system in place. An equation that follows from the earlier ones leaves
/// only rounding as its pivot, and gets a zero.
void solve_semidefinite(LowerTriangle& a, std::vector<Mpfr>& b) {
  const std::size_t n = b.size();
  std::vector<Mpfr> negligible;
  for (std::size_t k = 0; k < n; ++k) negligible.push_back(ldexp(a[k][k], -128));
  for (std::size_t k = 0; k < n; ++k) {
    if (a[k][k] <= negligible[k]) continue;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (mpfr_zero_p(a[i][k].get()) != 0) continue;
      const Mpfr factor = -a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j <= i; ++j) add_product(a[i][j], factor, a[j][k]);
      add_product(b[i], factor, b[k]);
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t i = k + 1; i < n; ++i) b[k] -= a[i][k] * b[i];
    b[k] = a[k][k] <= negligible[k] ? Mpfr(0) : b[k] / a[k][k];
  }
}

}  // namespace

SparseForm NearestSolution::near(const Rational& preferred, const Rational& weight) {
  weights_.push_back(weight);
  return {{{weights_.size() - 1, 1}}, preferred};
}

void NearestSolution::solve() {
  const Precision precision = Precision::from_bits(256);
  const Mpfr zero(0, precision);
  std::vector<std::vector<std::pair<std::size_t, Mpfr>>> columns(weights_.size());  // of A
  LowerTriangle system;
  std::vector<Mpfr> y;
  for (const auto& [form, soft] : equations_) {
    for (const auto& [unknown, coefficient] : form.coefficients) {
      columns[unknown].emplace_back(y.size(), Mpfr(coefficient, precision));
    }
    y.emplace_back(form.constant, precision);
    system.emplace_back(y.size(), zero).back() += soft ? 1 : 0;
  }
  for (std::size_t unknown = 0; unknown < columns.size(); ++unknown) {
    const Mpfr weight(weights_[unknown], precision);
    for (const auto& [i, first] : columns[unknown]) {
      const Mpfr scaled = first / weight;
      for (const auto& [j, second] : columns[unknown]) {
        if (j <= i) add_product(system[i][j], scaled, second);
      }
    }
  }
  solve_semidefinite(system, y);

  unknowns_.resize(columns.size());
  for (std::size_t unknown = 0; unknown < columns.size(); ++unknown) {
    Mpfr sum = zero;
    for (const auto& [i, coefficient] : columns[unknown]) add_product(sum, coefficient, y[i]);
    // A grid of 2^-112 keeps the fractions short, and makes a zero of what is only rounding.
    mpfr_get_z(unknowns_[unknown].get_num_mpz_t(),
               ldexp(-sum / Mpfr(weights_[unknown], precision), 112).get(), MPFR_RNDN);
    unknowns_[unknown] >>= 112;
  }
  for (const auto& [form, soft] : equations_) {
    if (soft || abs(value(form)) < 0x1p-70) continue;
    fail(ErrorCode::singular, "the equations of the closure have no solution for this stencil");
  }
}

Rational NearestSolution::value(const SparseForm& form) const {
  Rational sum = form.constant;
  for (const auto& [unknown, factor] : form.coefficients) sum += factor * unknowns_[unknown];
  return sum;
}

}  // namespace fdw::detail
