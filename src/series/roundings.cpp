#include "series/roundings.hpp"

#include <algorithm>

namespace fdw::detail {

Precision working_precision(const RoundingModel& model, const ReferenceOptions& options) {
  const long least = 2 * std::max(model.bits, 53L) + 64;
  return std::max(Precision::from_digits(options.digits), Precision::from_bits(least));
}

Upper Roundings::number(std::size_t count, long exponent) const {
  return Upper(ldexp(Mpfr(static_cast<double>(count), precision_), exponent));
}

Upper Roundings::gamma(std::size_t n) const {
  const Upper sum = number(n) * unit_roundoff();
  return sum.over_one_minus(sum);
}

// One part of a complex number can underflow while the number does not. The loss is negligible
// once the number is a whole significand above the threshold. Without subnormals even a sum of
// large terms can underflow, so then every operation is charged.
bool Roundings::is_tiny(long exponent) const {
  const long threshold = model_.min_exponent + (model_.complex ? model_.bits : 0);
  return model_.min_exponent != 0 && (model_.flushes || exponent <= threshold);
}

bool Roundings::may_underflow(const Upper& size) const {
  return is_tiny(size.is_zero() ? model_.min_exponent : mpfr_get_exp(size.value().get()));
}

bool Roundings::may_underflow(const Upper& a, const Upper& b) const {
  return !a.is_zero() && !b.is_zero() &&
         is_tiny(mpfr_get_exp(a.value().get()) + mpfr_get_exp(b.value().get()));
}

// A real quotient is one operation on a dividend that sums have left exact, unless they flush.
bool Roundings::dividend_may_underflow(const Upper& divisor, const Upper& quotient) const {
  return (model_.complex || model_.flushes) &&
         (quotient.is_zero() ? may_underflow(quotient) : may_underflow(divisor, quotient));
}

Upper Roundings::underflow(std::size_t count) const {
  return number(count * (model_.complex ? 8 : 1),
                model_.min_exponent + (model_.flushes ? 2 : -model_.bits));
}

Mpfr Roundings::error(const ComplexMpfr& computed, const ComplexMpfr& exact,
                      const Upper& noise) const {
  const Mpfr distance = abs(computed - exact);
  return this->exact() || distance <= noise.value() ? Mpfr(0, precision_) : distance;
}

void require_bounds_hold(std::span<const Mpfr> errors, std::span<const Mpfr> bounds) {
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    if (errors[k] <= bounds[k]) continue;
    fail(ErrorCode::out_of_range, "no bound can be given for the coefficient of x^", k,
         ", since its arithmetic did not round to nearest in the precision that the scalar type "
         "claims; compile that type without fast-math, restore the rounding mode, or rescale x");
  }
}

}  // namespace fdw::detail
