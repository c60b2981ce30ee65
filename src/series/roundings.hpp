// The standard model of floating point, with underflow: what the bounds know of a scalar type.
#pragma once

#include <cstddef>
#include <fdweights/series/reference.hpp>

#include "series/majorant.hpp"

namespace fdw::detail {

/// Errors are counted in roundings. A sum is one. A complex product is within sqrt(2) gamma_2 and a
/// complex quotient within sqrt(2) gamma_7 (Higham, "Accuracy and Stability of Numerical
/// Algorithms"), so they count as three and ten.
class Roundings {
 public:
  Roundings(const RoundingModel& model, Precision precision)
      : model_(model), precision_(precision) {}

  [[nodiscard]] bool exact() const { return model_.bits == 0; }
  [[nodiscard]] std::size_t per_product() const { return model_.complex ? 3 : 1; }
  [[nodiscard]] std::size_t per_quotient() const { return model_.complex ? 10 : 1; }

  /// count * 2^exponent
  [[nodiscard]] Upper number(std::size_t count, long exponent = 0) const;
  [[nodiscard]] Upper unit_roundoff() const { return number(exact() ? 0 : 1, -model_.bits); }
  /// n u / (1 - n u), which bounds the relative error of n roundings.
  [[nodiscard]] Upper gamma(std::size_t n) const;

  /// Whether a result of this size, or the product of these two, may lose bits to underflow.
  [[nodiscard]] bool may_underflow(const Upper& size) const;
  [[nodiscard]] bool may_underflow(const Upper& a, const Upper& b) const;
  /// Whether the dividend of this quotient may lose bits on the way, which the division then
  /// scales.
  [[nodiscard]] bool dividend_may_underflow(const Upper& divisor, const Upper& quotient) const;
  /// What `count` operations that underflow can lose, with room for the roundings after them.
  [[nodiscard]] Upper underflow(std::size_t count) const;

  /// |computed - exact|; 0 if that is within `noise`, the reference's own error.
  [[nodiscard]] Mpfr error(const ComplexMpfr& computed, const ComplexMpfr& exact,
                           const Upper& noise) const;

 private:
  [[nodiscard]] bool is_tiny(long exponent) const;

  RoundingModel model_;
  Precision precision_;
};

/// Refuses to pass on bounds that an error exceeds. `bounds` may be empty.
void require_bounds_hold(std::span<const Mpfr> errors, std::span<const Mpfr> bounds);

}  // namespace fdw::detail
