// The series is p, with coefficients b, and q = 1 / p. Computed coefficients c solve
// (T + dT) c = e_1 + r exactly, where T is the Toeplitz matrix of p, the Toeplitz matrix of a
// series e bounds |dT|, and r is what underflow lost.
#include <algorithm>
#include <fdweights/series/bounds.hpp>

#include "series/majorant.hpp"
#include "series/roundings.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace {

constexpr std::size_t max_terms_in_full = 1'000;

/// q and |q^2|, with allowance for the working precision's own errors, which makes the bounds
/// rigorous however much cancels.
struct EnclosedInverse {
  EnclosedInverse(const Reference& b, std::size_t terms) : value(terms) {
    invert_unchecked<ComplexMpfr>(value, b);
    Reference square(terms);
    divide_unchecked<ComplexMpfr>(square, value, b);

    // A computed quotient c of a / p has |p c - a| <= backward |c|. So q = value / (1 - residual).
    const Precision word = Precision::from_bits(63);
    const Upper gamma = Roundings({b[0].precision().bits() - 5}, word).gamma(terms + 1);
    const Majorant backward = at_precision(moduli(b), word) * gamma;
    const Majorant size = at_precision(moduli(value), word);
    const Majorant residual = size * backward;
    const Majorant error = over_one_minus(size * residual, residual);
    const Majorant square_error =
        (size + error) * (error + at_precision(moduli(square), word) * backward);

    // Nothing cancels from here on, so a long series can do with one word and stay rigorous.
    const Precision sums = terms > max_terms_in_full ? word : b[0].precision();
    modulus = at_precision(moduli(value), sums) + error;
    square_modulus = at_precision(moduli(square), sums) + square_error;

    // `error` can be far too pessimistic to call a measured error noise.
    const Upper margin = size[0] * Upper(Mpfr(1 << 20));
    for (std::size_t k = 0; k < terms; ++k) {
      noise.emplace_back(std::min(error[k].value(), (residual[k] * margin).value()));
    }
  }

  Reference value;
  Majorant modulus, square_modulus, noise;
};

bool is_power_of_two(const ComplexMpfr& z) {
  return z.imag() == 0 && mpfr_min_prec(z.real().get()) == 1;
}

Majorant underflow_losses(const Majorant& b, const Majorant& c, bool divides,
                          const Roundings& roundings) {
  Majorant losses;
  for (std::size_t k = 0; k < c.size(); ++k) {
    std::size_t tiny_products = 0;
    bool has_terms = k == 0;
    for (std::size_t j = 1; j <= k && j < b.size(); ++j) {
      if (b[j].is_zero() || c[k - j].is_zero()) continue;
      has_terms = true;
      if (roundings.may_underflow(b[j], c[k - j])) ++tiny_products;
    }
    losses.push_back(roundings.underflow(tiny_products));
    if (!divides || !has_terms) continue;
    if (roundings.may_underflow(c[k])) losses[k].add_product(b[0], roundings.underflow(1));
    if (roundings.dividend_may_underflow(b[0], c[k]))
      losses[k] = losses[k] + roundings.underflow(1);
  }
  return losses;
}

/// max(first_order) / (1 - sum(s)) over the first k + 1 terms: the infinity norm, for each k.
Majorant normwise_bound(const Majorant& first_order, const Majorant& s) {
  Majorant bound;
  Upper largest = s[0].zero();
  Upper sum = largest;
  for (std::size_t k = 0; k < s.size(); ++k) {
    if (largest.value() < first_order[k].value()) largest = first_order[k];
    sum = sum + s[k];
    bound.push_back(largest.over_one_minus(sum));
  }
  return bound;
}

/// c_k is a sum of products of the b_j, each with a few roundings a power of x. The same sum in
/// absolute values is the series of 1 / (|b_0| - |b_1| x - |b_2| x^2).
Majorant quadratic_bound(const Reference& b, const Majorant& losses, std::size_t per_quotient,
                         const Roundings& roundings) {
  const Upper reciprocal = Upper::reciprocal_modulus(b[0]);
  Majorant tail = moduli(b) * reciprocal;
  tail[0] = reciprocal.zero();
  Majorant absolute(losses.size(), reciprocal.zero());
  absolute[0] = reciprocal;
  absolute = over_one_minus(absolute, tail);

  Majorant bound = over_one_minus(losses * reciprocal, tail);
  for (std::size_t k = 0; k < bound.size(); ++k) {
    const std::size_t count = k * (roundings.per_product() + 1) + (k + 1) * per_quotient;
    bound[k].add_product(bound[k] + absolute[k], roundings.gamma(count));
  }
  return bound;
}

}  // namespace

InversionBounds bound_inversion(const Reference& series, const Reference& computed,
                                const RoundingModel& model) {
  const ArithmeticScope scope;
  const Roundings roundings(model, series[0].precision());
  const EnclosedInverse q(series, computed.size());
  const Majorant b = moduli(series);

  // As the paper's constant term 1, a power of two is stored exactly and divides exactly.
  const bool exact_constant = is_power_of_two(series[0]);
  const std::size_t per_quotient = exact_constant ? 0 : roundings.per_quotient();
  Majorant e{b[0] * roundings.gamma(per_quotient)};
  for (std::size_t j = 1; j < b.size(); ++j) {
    e.push_back(b[j] * roundings.gamma(j + roundings.per_product()));
  }
  Majorant dp = b * roundings.unit_roundoff();
  for (std::size_t j = 0; j < b.size(); ++j) {
    // Rounding moves a subnormal by more than its share. A zero counts as exact.
    if (!b[j].is_zero() && roundings.may_underflow(b[j])) dp[j] = dp[j] + roundings.underflow(1);
  }
  if (exact_constant) dp[0] = dp[0].zero();

  const Majorant losses = underflow_losses(b, moduli(computed), !(series[0] == 1), roundings);
  const Majorant qe = q.modulus * e;
  const Majorant first_order = q.modulus * (qe + losses);

  InversionBounds bounds;
  bounds.rounding = values_of(over_one_minus(first_order, qe));
  bounds.condition = values_of(over_one_minus(q.square_modulus * dp, q.modulus * dp));
  bounds.normwise = values_of(normwise_bound(first_order, qe));
  if (series.size() <= 3) {
    bounds.quadratic = values_of(quadratic_bound(series, losses, per_quotient, roundings));
  }
  for (std::size_t k = 0; k < computed.size(); ++k) {
    bounds.magnitude.push_back(abs(q.value[k]));
    bounds.error.push_back(roundings.error(computed[k], q.value[k], q.noise[k]));
  }
  for (const auto* bound : {&bounds.rounding, &bounds.normwise, &bounds.quadratic}) {
    require_bounds_hold(bounds.error, *bound);
  }
  return bounds;
}

}  // namespace fdw::detail
