#include "analysis/reference.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numbers/ladder.hpp"

namespace fdw::detail {
namespace {

constexpr double unbounded_error = std::numeric_limits<double>::infinity();
/// A truncation error is resolved until it is too small for a double.
constexpr double truncation_bits = 1'100;

Precision error_precision() { return Precision::from_bits(64); }

/// x is a double or an Mpfr.
template <Real Point>
std::vector<Mpfr> finite_derivatives(TestFunction function, const Point& x, int order, long bits) {
  std::vector<Mpfr> f = derivatives_up_to(function, Mpfr(x, Precision::from_bits(bits)), order);
  if (!std::isfinite(to_double(f[0]))) {
    fail(ErrorCode::out_of_range, "the ", name(function), " function overflows at ", describe(x),
         "; choose another function, or move the nodes");
  }
  return f;
}

std::vector<double> truncation_tolerances(const Trial& trial) {
  std::vector<double> tolerances;
  tolerances.reserve(trial.scales.size());
  for (const Mpfr& scale : trial.scales) {
    tolerances.push_back(Magnitude(scale).log2() - truncation_bits);
  }
  return tolerances;
}

bool is_smaller(const ReferenceWeight& a, const ReferenceWeight& b) {
  if (a.high == 0 || b.high == 0) return b.high != 0;
  return std::pair(a.exponent, std::abs(a.high)) < std::pair(b.exponent, std::abs(b.high));
}

/// |weight - exact| / 2^exponent.
double scaled_error(double weight, const ReferenceWeight& exact, int exponent) {
  const int shift = exact.exponent - exponent;
  return std::abs((std::ldexp(weight, -exponent) - std::ldexp(exact.high, shift)) -
                  std::ldexp(exact.low, shift));
}

}  // namespace

Trial::Trial(TestFunction tried, std::span<const double> points, int highest_order)
    : function(tried), scales(static_cast<std::size_t>(highest_order) + 1) {
  for (const double z : points) {
    const std::vector<Mpfr> f = finite_derivatives(function, z, highest_order, 128);
    for (std::size_t m = 0; m < f.size(); ++m) scales[m] = std::max(scales[m], abs(f[m]));
  }
  // Of these functions only the sine has a zero.
  if (!points.empty() && function != TestFunction::sine && to_double(scales[0]) == 0) {
    fail(ErrorCode::out_of_range, "the ", name(function),
         " function underflows at every point; choose another function, or move the nodes");
  }
  std::ranges::replace(scales, Mpfr(0), Mpfr(1));
}

Samples::Samples(TestFunction function, const ExactNodes& nodes) {
  // Near 0 a sample can be within x^2 of a double, and x^2 can be as small as 2^-2148.
  constexpr long most_bits = 2'304;
  constexpr long usual_bits = 256;
  constexpr long kept_bits = 128;
  for (const Mpfr& node : nodes.values()) {
    const auto rounding_of = [](const Mpfr& x) {
      return Mpfr(to_double(x), error_precision()) - x;
    };
    Mpfr exact;
    climb({std::max(usual_bits, node.precision().bits()), most_bits, most_bits / usual_bits},
          [&](long bits) {
            exact = finite_derivatives(function, node, 0, bits)[0];
            return abs(rounding_of(exact)) > ldexp(abs(exact), kept_bits - usual_bits);
          });
    values.push_back(to_double(exact));
    roundings.emplace_back(rounding_of(exact), error_precision());
  }
}

ReferenceRow::ReferenceRow(std::vector<ReferenceWeight> weights, const Samples& samples,
                           Mpfr derivative, const Mpfr& interpolated, Mpfr scale)
    : weights_(std::move(weights)),
      samples_(&samples),
      derivative_(std::move(derivative)),
      scale_(std::move(scale)),
      largest_(std::ranges::max(weights_, is_smaller)),
      unavoidable_{.truncation_error = relative(interpolated - derivative_),
                   .sampling_error = relative(effect_of_roundings())} {}

Mpfr ReferenceRow::effect_of_roundings() const {
  Mpfr sum(0, error_precision());
  Mpfr term = sum;
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    mpfr_set_d(term.get(), weights_[j].high, MPFR_RNDN);
    mpfr_mul_2si(term.get(), term.get(), weights_[j].exponent, MPFR_RNDN);
    sum += term *= samples_->roundings[j];
  }
  return sum;
}

Errors ReferenceRow::errors_of(MatrixView<const double> row) const {
  Errors errors = unavoidable_;
  double product = 0;
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    const double weight = row(0, j);
    if (!std::isfinite(weight)) return out_of_range();
    const ReferenceWeight& exact = weights_[j];
    errors.row_error = std::max(errors.row_error, scaled_error(weight, exact, largest_.exponent));
    if (exact.high != 0) {
      const double error = scaled_error(weight, exact, exact.exponent) / std::abs(exact.high);
      errors.entry_error = std::max(errors.entry_error, error);
    }
    product += weight * samples_->values[j];
  }
  errors.row_error /= std::abs(largest_.high);
  errors.derivative_error = std::isfinite(product)
                                ? relative(Mpfr(product, error_precision()) - derivative_)
                                : unbounded_error;
  return errors;
}

Errors ReferenceRow::out_of_range() const {
  Errors errors = unavoidable_;
  errors.row_error = errors.entry_error = errors.derivative_error = unbounded_error;
  const bool tiny = largest_.exponent < std::numeric_limits<double>::min_exponent;
  errors.range = tiny ? Range::underflow : Range::overflow;
  return errors;
}

ExactReference::ExactReference(std::span<const double> nodes, std::span<const double> points,
                               const Trial& trial, std::optional<double> period)
    : trial_(&trial),
      samples_(trial.function, {nodes, points, period}),
      interpolant_(nodes, points, trial.function, truncation_tolerances(trial), period),
      weights_(nodes, points, period) {}

std::vector<ReferenceRow> ExactReference::rows(double z, std::span<const int> orders) const {
  auto weights = weights_.at(z, orders);
  const std::vector<Mpfr> interpolated = interpolant_.derivatives(z);
  const std::vector<Mpfr> exact = finite_derivatives(trial_->function, z, std::ranges::max(orders),
                                                     static_cast<long>(truncation_bits) + 64);
  std::vector<ReferenceRow> result;
  result.reserve(orders.size());
  for (std::size_t k = 0; k < orders.size(); ++k) {
    const auto m = static_cast<std::size_t>(orders[k]);
    result.emplace_back(std::move(weights[k]), samples_, exact[m], interpolated[m],
                        trial_->scales[m]);
  }
  return result;
}

void keep_worst(Errors& worst, const Errors& row) {
  for (const auto error : {&Errors::row_error, &Errors::entry_error, &Errors::derivative_error,
                           &Errors::truncation_error, &Errors::sampling_error}) {
    worst.*error = std::max(worst.*error, row.*error);
  }
  worst.range = std::max(worst.range, row.range);
}

}  // namespace fdw::detail
