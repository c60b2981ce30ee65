#include "grids/root_walk.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fdw::detail {
namespace {

double rough_log2(const Mpfr& x) {
  return mpfr_zero_p(x.get()) ? -std::numeric_limits<double>::infinity()
                              : static_cast<double>(mpfr_get_exp(x.get()));
}

}  // namespace

RootWalk::RootWalk(const ClassicalPolynomial& polynomial, Precision precision, int value,
                   double slope)
    : polynomial_(polynomial),
      centre_(0, precision),
      root_(0, precision),
      series_{Mpfr(value, precision), Mpfr(slope, precision)} {}

const Mpfr& RootWalk::root_near(double estimate) {
  const double distance = estimate - to_double(centre_);
  expand(1.1 * distance);
  // Convergence is cubic, so the step after one this small would be lost in rounding.
  const double enough =
      std::log2(distance) - static_cast<double>(centre_.precision().bits()) / 3 - 2;
  Mpfr offset(distance, centre_.precision());
  Mpfr step;
  do {
    step = newton_step(offset);
    offset -= step;
  } while (rough_log2(step) > enough);
  root_ = centre_ + offset;
  slope_ = value_and_slope(offset).second;
  return root_;
}

void RootWalk::move_to_root() {
  centre_ = root_;
  series_[0] = Mpfr(0, centre_.precision());
  series_[1] = slope_;
}

Mpfr RootWalk::sigma(const Mpfr& x) const {
  return (x * polynomial_.sigma[2] + polynomial_.sigma[1]) * x + polynomial_.sigma[0];
}

Mpfr RootWalk::tau(const Mpfr& x) const { return x * polynomial_.tau[1] + polynomial_.tau[0]; }

/// The lambda of the equation that the k-th derivative satisfies.
long RootWalk::lambda(long k) const {
  const long n = polynomial_.degree;
  return (k - n) * (polynomial_.tau[1] + (k + n - 1) * polynomial_.sigma[2]);
}

/// The Taylor coefficients that matter within `radius` of the centre, from
///   (k + 2)(k + 1) sigma c_(k+2) + (k + 1)(tau + k sigma') c_(k+1) + lambda_k c_k = 0.
void RootWalk::expand(double radius) {
  const Mpfr leading = sigma(centre_);
  const Mpfr sigma_slope = centre_ * (2 * polynomial_.sigma[2]) + polynomial_.sigma[1];
  const bool singular = leading == 0;
  const Mpfr reciprocal = singular ? leading : 1 / leading;
  Mpfr drift = tau(centre_);
  Mpfr product = centre_;

  const auto size = [&](long k) {
    return rough_log2(series_[k]) + static_cast<double>(k) * std::log2(radius);
  };
  const auto significant_bits = static_cast<double>(centre_.precision().bits() - 8);
  double largest = std::max(size(0), size(1));
  long k = 0;
  for (; k + 2 <= polynomial_.degree; ++k) {
    if (std::max(size(k), size(k + 1)) < largest - significant_bits) break;
    if (std::ssize(series_) == k + 2) series_.push_back(centre_);
    Mpfr& next = series_[k + 2];
    if (singular) {
      drift += sigma_slope;
      mpfr_mul_si(next.get(), series_[k + 1].get(), lambda(k + 1), MPFR_RNDN);
      next /= drift;
    } else {
      mpfr_mul_si(next.get(), series_[k].get(), lambda(k), MPFR_RNDN);
      mpfr_div_si(next.get(), next.get(), k + 1, MPFR_RNDN);
      mpfr_mul(product.get(), drift.get(), series_[k + 1].get(), MPFR_RNDN);
      (next += product) *= reciprocal;
      drift += sigma_slope;
    }
    mpfr_div_si(next.get(), next.get(), -(k + 2), MPFR_RNDN);
    largest = std::max(largest, size(k + 2));
  }
  terms_ = k + 2;
}

std::pair<Mpfr, Mpfr> RootWalk::value_and_slope(const Mpfr& offset) const {
  Mpfr value = series_[terms_ - 1];
  Mpfr slope(0, centre_.precision());
  for (std::size_t k = terms_ - 1; k-- > 0;) {
    (slope *= offset) += value;
    (value *= offset) += series_[k];
  }
  return {std::move(value), std::move(slope)};
}

/// The step for y exp(integral of tau / (2 sigma)), which has y's roots but not its growth, and an
/// inflection at each root.
Mpfr RootWalk::newton_step(const Mpfr& offset) const {
  const auto [value, slope] = value_and_slope(offset);
  const Mpfr x = centre_ + offset;
  return value / (slope + value * tau(x) / (sigma(x) * 2));
}

}  // namespace fdw::detail
