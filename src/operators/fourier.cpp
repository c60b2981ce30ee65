// With w = 2 pi / period, the weight of node j in the derivative of order m at z is
//
//   (1/n) sum_l c_l (l w)^m cos(l w (z - origin) + m pi/2 - 2 pi l j / n),   l = 0 .. n/2,
//
// where c_l is 1 for the constant and the Nyquist mode, and 2 for the modes between.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/support/error.hpp>
#include <limits>
#include <numbers>
#include <utility>
#include <vector>

#include "numbers/ladder.hpp"
#include "operators/mesh.hpp"
#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"
#include "support/parallel.hpp"

namespace fdw {
namespace detail {
namespace {

/// T is long double or Mpfr, and has the precision of `two_pi`.
template <class T>
class FourierSum {
 public:
  FourierSum(std::size_t points, int order, const T& two_pi, const T& period)
      : n_(static_cast<int>(points)), order_(order), two_pi_(two_pi) {
    using std::cos, std::sin;
    for (int k = 0; k < n_; ++k) {
      const T angle = two_pi * T(k) / T(n_);
      cosines_.push_back(cos(angle));
      sines_.push_back(2 * k == n_ ? T(0) : sin(angle));
    }
    const T one = cosines_[0];
    for (int l = 0; 2 * l <= n_; ++l) {
      T amplitude = one * T(l == 0 || 2 * l == n_ ? 1 : 2) / T(n_);
      const T frequency = two_pi / period * T(l);
      for (int m = 0; m < order; ++m) amplitude *= frequency;
      amplitudes_.push_back(amplitude);
    }
  }

  /// No weight is larger.
  [[nodiscard]] T bound() const {
    T sum = T(0);
    for (const T& amplitude : amplitudes_) sum += amplitude;
    return sum;
  }

  /// The weights at the point that is `fraction` of a period past node 0.
  [[nodiscard]] std::vector<T> row(const T& fraction) const {
    using std::cos, std::sin;
    std::vector<T> even_modes;
    std::vector<T> odd_modes;
    for (int l = 0; 2 * l <= n_; ++l) {
      const T angle = two_pi_ * fraction * T(l);
      std::pair<T, T> phase{cos(angle), sin(angle)};
      for (int m = 0; m < order_ % 4; ++m) phase = {-phase.second, phase.first};
      even_modes.push_back(amplitudes_[l] * phase.first);
      odd_modes.push_back(amplitudes_[l] * phase.second);
    }
    // On a node one of the two sums vanishes, which makes the matrix exactly symmetric or skew.
    const bool on_node = fraction == T(0);
    std::vector<T> weights(n_, T(0));
    if (on_node && order_ == 0) {
      weights[0] = cosines_[0];
      return weights;
    }
    for (int j = 0; 2 * j <= n_; ++j) {
      const T even = on_node && order_ % 2 == 1 ? T(0) : mode_sum(even_modes, cosines_, j);
      const T odd = on_node && order_ % 2 == 0 ? T(0) : mode_sum(odd_modes, sines_, j);
      weights[(n_ - j) % n_] = even - odd;
      weights[j] = even + odd;
    }
    return weights;
  }

 private:
  [[nodiscard]] T mode_sum(const std::vector<T>& modes, const std::vector<T>& wave, int j) const {
    T sum = T(0);
    int k = 0;
    for (const T& mode : modes) {
      sum += mode * wave[k];
      k += k + j < n_ ? j : j - n_;
    }
    return sum;
  }

  int n_;
  int order_;
  T two_pi_;
  std::vector<T> cosines_;
  std::vector<T> sines_;
  std::vector<T> amplitudes_;
};

/// Weights, each within 2^-bits times `bound` of its exact value. docs/rounding.md has the proof.
struct EnclosedFourierRow {
  EnclosedFourierRow(std::size_t points, int order, long bits,
                     const std::optional<Rational>& period, const Rational& distance) {
    constexpr long rounding_bits = 48;
    // Without a period the distance is not reduced, and each bit of its whole part costs one.
    const mpz_class whole = period ? mpz_class(0) : distance.get_num() / distance.get_den();
    const auto distance_bits = static_cast<long>(mpz_sizeinbase(whole.get_mpz_t(), 2));
    const Precision precision = Precision::from_bits(bits + rounding_bits + distance_bits);
    const Mpfr two_pi = Mpfr::pi(precision) * 2;
    const FourierSum<Mpfr> sum(points, order, two_pi, period ? Mpfr(*period, precision) : two_pi);
    Rational turns = period ? Rational(distance / *period) : distance;
    if (period) turns -= turns.get_num() / turns.get_den();
    weights = sum.row(Mpfr(turns, precision) / (period ? Mpfr(1) : two_pi));
    bound = sum.bound();
    at_origin = turns == 0;
  }

  std::vector<Mpfr> weights;
  Mpfr bound;
  bool at_origin;
};

/// The first row, with `bits` correct bits in each entry, or zero. The sum cancels, so this works
/// with guard bits, and with many more if some entry proves small beside the largest.
std::vector<Mpfr> precise_fourier_row(std::size_t points, int order, long bits,
                                      const std::optional<Rational>& period) {
  constexpr long most_cancelled = 2048;
  std::vector<Mpfr> row;
  climb({.first = 32, .last = most_cancelled, .growth = 8}, [&](long cancelled) {
    EnclosedFourierRow found(points, order, bits + cancelled, period, 0);
    row = std::move(found.weights);
    const Mpfr floor = ldexp(found.bound, -cancelled);
    const auto small = [&](const Mpfr& weight) { return weight != 0 && abs(weight) < floor; };
    if (cancelled == most_cancelled) std::replace_if(row.begin(), row.end(), small, Mpfr(0));
    return std::ranges::none_of(row, small);
  });
  return row;
}

/// Raises the precision until both ends of every enclosure round alike. At the last precision only
/// a tie can still be open, and it goes to the even neighbour. A row that overflows is one
/// infinity.
std::vector<double> nearest_fourier_row(std::size_t points, int order,
                                        const std::optional<Rational>& period,
                                        const Rational& distance) {
  constexpr long tie_bits = 2400;
  std::vector<double> nearest;
  climb({.first = 150, .growth = 4}, [&](long bits) {
    const EnclosedFourierRow row(points, order, bits, period, distance);
    const Mpfr radius = ldexp(row.bound, -bits);
    const bool last = bits >= tie_bits && radius < ldexp(Mpfr(1), -1100);
    const auto overflows = [&](const Mpfr& weight) {
      return to_double(abs(weight) - radius) == HUGE_VAL;
    };
    if (std::ranges::any_of(row.weights, overflows)) {
      nearest = {HUGE_VAL};
      return true;
    }
    nearest.clear();
    for (std::size_t j = 0; j < points; ++j) {
      const bool exact_zero =
          row.at_origin && (order == 0 ? j > 0 : order % 2 == 1 && 2 * j % points == 0);
      const double lower = exact_zero ? 0 : to_double(row.weights[j] - radius);
      const double upper = exact_zero ? 0 : to_double(row.weights[j] + radius);
      if (lower != upper && !last) break;
      nearest.push_back((std::bit_cast<std::uint64_t>(lower) % 2 == 0 ? lower : upper) + 0.0);
    }
    return nearest.size() == points;
  });
  return nearest;
}

/// Row i is the first row, moved i places to the right.
template <class T>
void fill_circulant(MatrixView<T> result, const std::vector<T>& first) {
  const std::size_t n = first.size();
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < n; ++i) result(i, j) = first[i <= j ? j - i : n + j - i];
  }
}

class FourierRows {
 public:
  FourierRows(std::size_t points, int order, const FourierOptions& options)
      : points_(points),
        order_(order),
        options_(options),
        period_(options.period ? *options.period : two_pi),
        sum_(points, order, two_pi, period_) {
    // A single node has no mode to differentiate, and two have only the Nyquist mode.
    if (points > 1 && sum_.bound() < std::numeric_limits<double>::min()) refuse("underflow");
  }

  [[nodiscard]] std::vector<double> at(double point) const {
    const FloatingPointScope scope;
    std::vector<double> weights;
    if (options_.rounding == Rounding::correct) {
      const auto period =
          options_.period ? std::optional<Rational>(*options_.period) : std::nullopt;
      const MpfrScope mpfr_scope;
      weights =
          nearest_fourier_row(points_, order_, period, Rational(point) - Rational(options_.origin));
    } else {
      const long double distance = static_cast<long double>(point) - options_.origin;
      for (const long double weight : sum_.row(std::remainder(distance, period_) / period_)) {
        weights.push_back(static_cast<double>(weight) + 0.0);
      }
    }
    if (!std::ranges::all_of(weights, [](double w) { return std::isfinite(w); }))
      refuse("overflow");
    // On one or two nodes, a row may truly be zero.
    const bool normal = std::ranges::any_of(weights, [](double w) { return std::isnormal(w); });
    if (points_ > 2 && !normal) refuse("underflow");
    return weights;
  }

 private:
  static constexpr long double two_pi = 2 * std::numbers::pi_v<long double>;

  [[noreturn]] void refuse(std::string_view how) const {
    fail(ErrorCode::out_of_range, "the Fourier weights of order ", order_, " on ", points_,
         " nodes ", how, "; rescale the period, lower the order, or work in multiple precision");
  }

  std::size_t points_;
  int order_;
  FourierOptions options_;
  long double period_;
  FourierSum<long double> sum_;
};

}  // namespace

void require_fourier(std::size_t points, int order) {
  require_node_count(points);
  require_order(order, max_nodes);
}

}  // namespace detail

void fourier_diffmat(MatrixView<double> result, int order, const FourierOptions& options) {
  const std::size_t n = result.columns;
  detail::require_fourier(n, order);
  detail::require_options({.rounding = options.rounding}, true);
  detail::require_shape(result.rows, n, options.at ? options.at->size() : n, n);
  if (options.period) detail::require_period(*options.period);
  if (!std::isfinite(options.origin)) {
    detail::fail(ErrorCode::not_finite, "the origin is ", options.origin, "; it must be finite");
  }
  const detail::FourierRows rows(n, order, options);
  if (!options.at) return detail::fill_circulant(result, rows.at(options.origin));

  detail::require_finite(*options.at, "evaluation point");
  // Copied, since the points may lie in the storage that is about to be overwritten.
  const std::vector<double> points(options.at->begin(), options.at->end());
  detail::parallel_for(points.size(), n >= 256, [&](std::size_t i) {
    const std::vector<double> row = rows.at(points[i]);
    for (std::size_t j = 0; j < n; ++j) result(i, j) = row[j];
  });
}

void fourier_diffmat(MatrixView<Mpfr> result, int order, Precision precision,
                     const std::optional<Rational>& period) {
  const std::size_t n = result.columns;
  detail::require_fourier(n, order);
  detail::require_shape(result.rows, n, n, n);
  const detail::MpfrScope scope;
  if (period && *period <= 0) detail::require_period(to_double(*period));
  std::vector<Mpfr> row = detail::precise_fourier_row(n, order, precision.bits() + 32, period);
  for (Mpfr& weight : row) weight = Mpfr(weight, precision);
  detail::fill_circulant(result, row);
}

}  // namespace fdw
