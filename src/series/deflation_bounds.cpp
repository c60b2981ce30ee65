// Theorems 2.1 and 2.2. A coefficient of the quotient is a sum of terms b_j a^m, and each term
// gathers the roundings of the steps that it passes through.
#include <fdweights/series/bounds.hpp>

#include "series/majorant.hpp"
#include "series/roundings.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace {

/// One direction's recurrence, c_i = factor (c_(i-1) + b_i), in the order in which it runs.
struct DeflationSweep {
  Majorant b;
  Majorant losses;  ///< to underflow, in each step
  Upper factor;
  std::size_t per_step;      ///< roundings
  std::size_t on_entry;      ///< roundings of b_i in step i
  std::size_t first_enters;  ///< the same for the first

  [[nodiscard]] Majorant bound(const Roundings& roundings) const {
    if (b.empty()) return {};
    Majorant later = b, first, weights;
    later[0] = factor.zero();
    Upper power = roundings.number(1);
    for (std::size_t i = 0; i < b.size(); ++i, power = power * factor) {
      weights.push_back(power * roundings.gamma(on_entry + i * per_step));
      first.push_back(b[0] * power * roundings.gamma(first_enters + i * per_step));
    }
    const Upper growth = factor + factor * roundings.gamma(per_step);
    return first + weights * later + over_one_minus(losses, {factor.zero(), growth});
  }
};

/// c_k = c_(k-1) / a - b_k / a. The first step subtracts from zero, exactly.
Majorant forward_bound(const Majorant& b, const ComplexMpfr& root, const Majorant& c,
                       std::size_t split, const Roundings& roundings) {
  const std::size_t per_step = roundings.per_quotient() + 1;
  DeflationSweep sweep{{}, {}, Upper::reciprocal_modulus(root), per_step, per_step, per_step - 1};
  for (std::size_t k = 0; k < split; ++k) {
    const bool has_terms = !b[k].is_zero() || (k > 0 && !c[k - 1].is_zero());
    sweep.b.push_back(b[k] * sweep.factor);
    sweep.losses.push_back(roundings.underflow(has_terms && roundings.may_underflow(c[k]) ? 1 : 0));
    if (has_terms && roundings.dividend_may_underflow(Upper::modulus(root), c[k])) {
      sweep.losses[k].add_product(sweep.factor, roundings.underflow(1));
    }
  }
  return sweep.bound(roundings);
}

/// c_k = a c_(k+1) + b_(k+1), from k = degree - 1 down. The paper charges the leading term one step
/// more than the others.
Majorant backward_bound(const Majorant& b, const ComplexMpfr& root, const Majorant& c,
                        std::size_t split, const Roundings& roundings) {
  std::size_t degree = b.size() - 1;
  while (b[degree].is_zero()) --degree;
  const std::size_t per_step = roundings.per_product() + 1;
  DeflationSweep sweep{{}, {}, Upper::modulus(root), per_step, 1, per_step + 1};
  for (std::size_t k = degree; k-- > split;) {
    const bool tiny = k + 1 < degree && roundings.may_underflow(sweep.factor, c[k + 1]);
    sweep.b.push_back(b[k + 1]);
    sweep.losses.push_back(roundings.underflow(tiny ? 1 : 0));
  }
  const Majorant downward = sweep.bound(roundings);
  Majorant bound(downward.rbegin(), downward.rend() - 1);
  bound.resize(c.size() - split, b[0].zero());  // the leading coefficient is only copied
  return bound;
}

}  // namespace

DeflationBounds bound_deflation(const Reference& polynomial, const ComplexMpfr& root,
                                std::size_t split, const Reference& computed,
                                const RoundingModel& model) {
  const ArithmeticScope scope;
  const Roundings roundings(model, root.precision());
  const Majorant b = moduli(polynomial), c = moduli(computed);
  Majorant bound = forward_bound(b, root, c, split, roundings);
  const Majorant upper_part = backward_bound(b, root, c, split, roundings);
  bound.insert(bound.end(), upper_part.begin(), upper_part.end());

  Reference exact(computed.size());
  deflate_at_split<ComplexMpfr>(exact, polynomial, root, split);
  // The reference obeys the same bound, at its own precision.
  const Upper noise = roundings.number(16, model.bits - root.precision().bits());
  DeflationBounds bounds{{}, {}, values_of(bound)};
  for (std::size_t k = 0; k < exact.size(); ++k) {
    bounds.magnitude.push_back(abs(exact[k]));
    bounds.error.push_back(roundings.error(computed[k], exact[k], bound[k] * noise));
  }
  require_bounds_hold(bounds.error, bounds.rounding);
  return bounds;
}

}  // namespace fdw::detail
