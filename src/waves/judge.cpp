#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/schemes/leading_error.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/waves/judge.hpp>
#include <fdweights/waves/wave_weights.hpp>
#include <limits>
#include <numbers>
#include <utility>

#include "support/arithmetic_scope.hpp"
#include "waves/given_digits.hpp"

namespace fdw {
namespace detail {
namespace {

/// A weight and its node's distance from the point, at unit spacing.
struct JudgedWeight {
  long double x;
  long double weight;
  long double doubt;
};

struct FirstMiss {
  int accuracy;
  double error_constant;
};

/// The first moment that is wrong by more than the digits of the weights and nodes explain.
FirstMiss first_missed_moment(std::span<const double> nodes, std::span<const double> weights,
                              std::span<const double> doubts, int order, double at) {
  const LeadingError<double> best = first_error_term(nodes, order, {.at = at});
  const Precision precision = Precision::from_bits(128);
  const int degrees = order + best.accuracy.value_or(0);
  std::vector<Mpfr> moments(degrees);
  std::vector<Mpfr> allowed(degrees);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const Mpfr x = Mpfr(nodes[j], precision) - Mpfr(at, precision);
    const Mpfr weight(weights[j], precision);
    const Mpfr shift(0x1p-52 * std::max(std::abs(nodes[j]), std::abs(at)), precision);
    Mpfr term(1, precision);  // x^q / q!
    Mpfr previous = 0;
    for (int q = 0; q < degrees; ++q) {
      moments[q] += weight * term;
      allowed[q] += Mpfr(doubts[j], precision) * abs(term) + abs(weight * previous) * shift;
      previous = term;
      term = term * x / (q + 1);
    }
  }
  moments[order] -= 1;
  for (int q = 0; q < degrees; ++q) {
    if (abs(moments[q]) > allowed[q]) return {q - order, to_double(moments[q])};
  }
  return {degrees - order, best.error_constant};
}

/// (exp(z) - its first `terms` Taylor terms) / z^terms, at z = i angle.
std::complex<long double> exponential_rest(long double angle, int terms) {
  const std::complex<long double> z(0, angle);
  long double reciprocal = 1;  // of a factorial
  if (std::abs(angle) > terms / 2.0L + 0.25L) {
    std::complex<long double> rest = std::polar(1.0L, angle);
    for (int j = 0; j < terms; reciprocal /= ++j) {
      rest = {rest.imag() / angle, (reciprocal - rest.real()) / angle};
    }
    return rest;
  }
  for (int j = 2; j <= terms; ++j) reciprocal /= j;
  std::complex<long double> sum = 0;
  std::complex<long double> term = 1;
  for (int j = terms + 1; std::norm(term) > 0x1p-130L; ++j) {
    sum += term;
    term *= z / static_cast<long double>(j);
  }
  return sum * reciprocal;
}

/// The speeds of waves under a stencil, which turns (i k)^m into (i k)^m u, with a derivative by k
/// that is v times the true one. The phase speed is u^(1/m), and the group speed v u^(1/m - 1).
class Dispersion {
 public:
  /// If `consistent`, the moments below the order are taken to vanish, so long waves cancel
  /// nothing.
  Dispersion(std::vector<JudgedWeight> terms, int order, bool consistent)
      : terms_(std::move(terms)), order_(order), known_(consistent ? order : 0) {}

  struct Errors {
    double phase;
    double group;

    [[nodiscard]] double of(Speed speed) const { return speed == Speed::phase ? phase : group; }
  };

  [[nodiscard]] Errors at(double k) const {
    std::complex<long double> u = 0;
    std::complex<long double> v = 0;
    for (const auto& [x, weight, doubt] : terms_) {
      const int slope_known = std::max(known_, 1);
      u += weight * std::pow(x, known_) * exponential_rest(k * x, known_);
      v += weight * std::pow(x, slope_known) * exponential_rest(k * x, slope_known - 1);
    }
    const std::complex<long double> ik(0, k);
    for (int m = known_; m < order_; ++m) {
      u /= ik;
      if (m > 0) v /= ik;
    }
    v /= static_cast<long double>(order_);
    if (order_ == 1) return {static_cast<double>(u.real() - 1), static_cast<double>(v.real() - 1)};
    if (u == 0.0L) return {-1, -1};
    const std::complex<long double> phase = std::pow(u, 1.0L / order_);
    return {static_cast<double>(phase.real() - 1), static_cast<double>((v * phase / u).real() - 1)};
  }

  /// The most by which the doubts can move either speed.
  [[nodiscard]] double doubt() const {
    long double sum = 0;
    for (const JudgedWeight& term : terms_) sum += term.doubt * std::pow(std::abs(term.x), order_);
    return static_cast<double>(sum / std::tgamma(order_ + 1.0L));
  }

 private:
  std::vector<JudgedWeight> terms_;
  int order_;
  int known_;
};

constexpr std::size_t judged_steps = 2048;

double judged_wavenumber(std::size_t step) {
  return std::numbers::pi * static_cast<double>(step) / judged_steps;
}

/// A design's ripples touch its tolerance, so one that only the rounding of the weights lifts past
/// it, by a twentieth at most, does not end the band.
double points_needed(const Dispersion& dispersion, std::span<const double> errors, Speed speed,
                     double tolerance) {
  const double forgiven = tolerance + std::min(dispersion.doubt(), tolerance / 20);
  const auto within = [](double bound) { return [=](double e) { return std::abs(e) <= bound; }; };
  if (!within(forgiven)(dispersion.at(0).of(speed))) return std::numeric_limits<double>::infinity();
  auto step =
      static_cast<std::size_t>(std::ranges::find_if_not(errors, within(forgiven)) - errors.begin());
  if (step == errors.size()) return 2;
  while (step > 0 && !within(tolerance)(errors[step - 1])) --step;
  double inside = judged_wavenumber(step);
  double outside = judged_wavenumber(step + 1);
  for (int halving = 0; halving < 80 && outside - inside > 0x1p-44 * outside; ++halving) {
    const double middle = (inside + outside) / 2;
    (within(step == 0 ? forgiven : tolerance)(dispersion.at(middle).of(speed)) ? inside : outside) =
        middle;
  }
  return 2 * std::numbers::pi / inside;
}

void require_judgeable(std::span<const double> nodes, std::span<const double> weights, int order,
                       const JudgeOptions& options) {
  if (order < 1) {
    fail(ErrorCode::invalid_argument, "the order is ", order,
         "; only a derivative gives waves a speed, so give 1 or more");
  }
  require_order(order, nodes.size());
  if (nodes.size() > max_width) {
    fail(ErrorCode::limit_exceeded, "a stencil of ", nodes.size(), " nodes is past the limit of ",
         max_width, " for judging");
  }
  if (weights.size() != nodes.size()) {
    fail(ErrorCode::shape_mismatch, "there are ", weights.size(), " weights, but ", nodes.size(),
         " nodes; give one weight for each node, with its sign, and zeros too");
  }
  require_finite(weights, "weight");
  for (const double tolerance : options.tolerances) {
    if (tolerance >= 1e-14 && tolerance < 1) continue;
    fail(ErrorCode::invalid_argument, "a tolerance is ", tolerance,
         "; give a speed's relative error, from 1e-14 to below 1");
  }
}

}  // namespace
}  // namespace detail

Judgement judge(std::span<const double> nodes, std::span<const double> weights, int order,
                const JudgeOptions& options) {
  const detail::ArithmeticScope scope;
  detail::require_judgeable(nodes, weights, order, options);
  const std::vector<double> doubts = detail::weight_doubts(weights, options.digits);
  const auto [accuracy, constant] =
      detail::first_missed_moment(nodes, weights, doubts, order, options.at);
  Judgement result{.accuracy = accuracy, .error_constant = constant};

  const auto [lowest, highest] = std::ranges::minmax(nodes);
  const long double spacing =
      (static_cast<long double>(highest) - lowest) / static_cast<long double>(nodes.size() - 1);
  const long double scale = std::pow(spacing, order);
  std::vector<detail::JudgedWeight> terms;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const long double x = static_cast<long double>(nodes[j]) - options.at;
    terms.push_back({x / spacing, weights[j] * scale, doubts[j] * scale});
  }
  const detail::Dispersion dispersion(std::move(terms), order, accuracy >= 0);
  for (std::size_t step = 1; step <= detail::judged_steps; ++step) {
    const auto errors =
        dispersion.at(result.wavenumbers.emplace_back(detail::judged_wavenumber(step)));
    if (!std::isfinite(errors.phase + errors.group)) {
      detail::fail(ErrorCode::out_of_range,
                   "the speeds of waves under these weights overflow; check the weights' scale");
    }
    result.phase_errors.push_back(errors.phase);
    result.group_errors.push_back(errors.group);
  }
  for (const double tolerance : options.tolerances) {
    result.points.push_back(
        {tolerance, detail::points_needed(dispersion, result.phase_errors, Speed::phase, tolerance),
         detail::points_needed(dispersion, result.group_errors, Speed::group, tolerance)});
  }
  return result;
}

}  // namespace fdw
