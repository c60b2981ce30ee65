#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <fdweights/analysis/step_limit.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <limits>
#include <numbers>
#include <utility>

#include "support/floating_point_scope.hpp"
#include "support/named.hpp"

namespace fdw {
namespace {

constexpr double no_step_limit = std::numeric_limits<double>::infinity();

/// |R(t z)|^2 - 1 along the ray through z, as a function of t, for a stability polynomial R.
class GrowthOnRay {
 public:
  GrowthOnRay(std::span<const double> polynomial, std::complex<double> direction) {
    std::complex<double> power = 1;
    for (const double coefficient : polynomial) {
      terms_.push_back(coefficient * power);
      power *= direction;
    }
  }

  /// The first t at which it turns positive, or `limit` if it does not before then.
  [[nodiscard]] double first_growth(double limit) const {
    if (grows_at_once()) return 0;
    // By Markov's inequality, a polynomial of degree n that stays within 1 on [0, t] has a k-th
    // coefficient of at most (2 n^2 / t)^k.
    const auto degree = static_cast<double>(terms_.size() - 1);
    for (std::size_t k = 1; k < terms_.size(); ++k) {
      const double size = std::pow(std::abs(terms_[k]), 1 / static_cast<double>(k));
      limit = std::min(limit, 2.5 * degree * degree / size);
    }
    // A polynomial turns fastest near the ends, so the samples crowd there.
    const std::size_t samples = 128 * terms_.size();
    double inside = 0;
    for (std::size_t s = 1; s <= samples; ++s) {
      const double angle = std::numbers::pi * static_cast<double>(s) / static_cast<double>(samples);
      const double t = limit * (1 - std::cos(angle)) / 2;
      if (growth(t) > noise(t)) return crossing(inside, t);
      inside = t;
    }
    return limit;
  }

 private:
  /// Whether the lowest power of t that is more than rounding has a positive coefficient.
  [[nodiscard]] bool grows_at_once() const {
    const std::size_t n = terms_.size();
    for (std::size_t power = 1; power < 2 * n - 1; ++power) {
      double sum = 0;
      double size = 0;
      for (std::size_t k = power < n ? 0 : power + 1 - n; k < std::min(n, power + 1); ++k) {
        const double product = (terms_[k] * std::conj(terms_[power - k])).real();
        sum += product;
        size += std::abs(product);
      }
      if (std::abs(sum) > 0x1p-46 * size) return sum > 0;
    }
    return false;
  }

  /// From R - 1, which does not cancel at small t.
  [[nodiscard]] double growth(double t) const {
    std::complex<double> change = 0;
    for (std::size_t k = terms_.size() - 1; k > 0; --k) change = (change + terms_[k]) * t;
    return 2 * change.real() + std::norm(change);
  }

  /// What rounding can add to the growth. An optimised method's |R| touches 1 many times.
  [[nodiscard]] double noise(double t) const {
    double size = 0;
    for (std::size_t k = terms_.size() - 1; k > 0; --k) {
      size = (size + std::abs(terms_[k].real()) + std::abs(terms_[k].imag())) * t;
    }
    if (0x1p-50 * size < 1e-3) return 0x1p-50 * size;
    detail::fail(ErrorCode::out_of_range, "the terms of the stability polynomial reach ", size,
                 " and cancel, which leaves too few digits; give one of lower degree");
  }

  [[nodiscard]] double crossing(double inside, double outside) const {
    for (double t = (inside + outside) / 2; inside < t && t < outside; t = (inside + outside) / 2) {
      (growth(t) <= 0 ? inside : outside) = t;
    }
    return inside;
  }

  std::vector<std::complex<double>> terms_;
};

std::span<const double> checked_stability_polynomial(std::span<const double> polynomial) {
  constexpr std::size_t max_degree = 64;
  detail::require_finite(polynomial, "coefficient");
  while (!polynomial.empty() && polynomial.back() == 0) {
    polynomial = polynomial.first(polynomial.size() - 1);
  }
  if (polynomial.size() < 2 || std::abs(polynomial[0] - 1) > 0x1p-46) {
    detail::fail(ErrorCode::invalid_argument,
                 "a stability polynomial starts with 1 and has further terms; list it from the "
                 "constant term up, such as 1, 1, 0.5");
  }
  if (polynomial.size() > max_degree + 1) {
    detail::fail(ErrorCode::limit_exceeded, "a stability polynomial of degree ",
                 polynomial.size() - 1, " is past the limit of ", max_degree);
  }
  return polynomial;
}

}  // namespace

std::string_view name(Integrator integrator) {
  constexpr std::array<std::string_view, 5> names{"euler", "rk2", "rk3", "rk4", "leapfrog"};
  const auto index = static_cast<std::size_t>(integrator);
  if (index < names.size()) return names[index];
  detail::fail(ErrorCode::invalid_argument, "there is no integrator number ",
               static_cast<int>(integrator));
}

Integrator integrator_named(std::string_view text) {
  return detail::named(text, all_integrators, "integrator");
}

std::vector<double> stability_polynomial(Integrator integrator) {
  static_cast<void>(name(integrator));  // refuses a number that is no integrator
  if (integrator == Integrator::leapfrog) {
    detail::fail(ErrorCode::invalid_argument,
                 "leapfrog spans two steps, and so has no stability polynomial");
  }
  const std::array exponential{1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24};
  return {exponential.begin(), exponential.begin() + static_cast<int>(integrator) + 2};
}

double max_step(const Spectrum& spectrum, std::span<const double> polynomial) {
  const detail::FloatingPointScope scope;
  polynomial = checked_stability_polynomial(polynomial);
  // With the largest first, most of the others have only a short way to be searched.
  std::vector<std::complex<double>> modes = spectrum.eigenvalues;
  std::ranges::sort(modes, {}, [](const std::complex<double>& mode) { return -std::abs(mode); });
  double step = no_step_limit;
  std::complex<double> searched = 0;
  for (const std::complex<double>& mode : modes) {
    const double size = std::abs(mode);
    if (size == 0 || step == 0) break;
    // R is real, so conjugates fare alike.
    const std::complex<double> direction(mode.real() / size, std::abs(mode.imag()) / size);
    if (direction == std::exchange(searched, direction)) continue;
    const double reach = GrowthOnRay(polynomial, direction).first_growth(step * size);
    if (reach < step * size) step = reach / size;
  }
  return step;
}

double max_step(const Spectrum& spectrum, Integrator integrator) {
  if (integrator != Integrator::leapfrog)
    return max_step(spectrum, stability_polynomial(integrator));
  const detail::FloatingPointScope scope;
  double fastest = 0;
  for (const std::complex<double>& mode : spectrum.eigenvalues) {
    if (mode.real() != 0) return 0;
    fastest = std::max(fastest, std::abs(mode.imag()));
  }
  return fastest == 0 ? no_step_limit : spectrum.time_order / fastest;
}

}  // namespace fdw
