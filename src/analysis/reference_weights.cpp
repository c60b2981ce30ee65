// The weight of node j is m! w_j times the coefficient of t^m in F(t) / (t + d_j), where
// F = prod_k (t + d_k). That is the deflation that ruins Welfert's method in double, and it is also
// the cheapest route to every order at once. Here a bound on its error says when the precision is
// enough. The doubling ends for true zeros too: the coefficients are integers in disguise, so with
// enough bits nothing rounds.
#include "analysis/reference_weights.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numbers/ladder.hpp"

namespace fdw::detail {
namespace {

/// A weight is proved to proved_bits and rounded to kept_bits, so one that is a double is exact.
constexpr long proved_bits = 110;
constexpr long kept_bits = 96;
constexpr long scaling_bits = 128;
/// Enough for order 16 on a few hundred Chebyshev nodes.
constexpr long first_deflation_bits = 256;

/// The first `terms` coefficients of F(t) / (t + d_j), for one j after another.
template <MpfrOrMagnitude T>
class Deflation {
 public:
  Deflation(std::span<const T> offsets, std::size_t terms, const T& zero, const T& one)
      : offsets_(offsets), product_(terms + 1, zero), quotient_(terms, zero) {
    product_[0] = one;
    for (const T& d : offsets) multiply_in_place(product_, d);
  }

  const std::vector<T>& without(std::size_t j) {
    const T& d = offsets_[j];
    for (std::size_t m = 0; m < quotient_.size(); ++m) {
      quotient_[m] = product_[is_zero(d) ? m + 1 : m];
      if (is_zero(d)) continue;
      if (m > 0) quotient_[m] -= quotient_[m - 1];
      quotient_[m] /= d;
    }
    return quotient_;
  }

 private:
  std::span<const T> offsets_;
  std::vector<T> product_;
  std::vector<T> quotient_;
};

/// A Deflation that raises its precision until the wanted coefficients have proved_bits.
class ProvedDeflation {
 public:
  ProvedDeflation(std::span<const Mpfr> offsets, std::span<const int> orders)
      : offsets_(offsets),
        orders_(orders),
        terms_(static_cast<std::size_t>(std::ranges::max(orders)) + 1),
        sizes_(magnitudes(offsets)),
        bounds_(sizes_, terms_, {}, Magnitude(1)),
        bits_(std::max(first_deflation_bits, offsets[0].precision().bits())),
        values_(at_current_precision()) {}

  const std::vector<Mpfr>& without(std::size_t j) {
    const std::vector<Magnitude>& bounds = bounds_.without(j);
    const std::vector<Mpfr>* values = nullptr;
    climb({bits_, exact_bits_}, [&](long bits) {
      if (std::exchange(bits_, bits) != bits) values_ = at_current_precision();
      values = &values_.without(j);
      return std::ranges::all_of(orders_,
                                 [&](int m) { return is_proved((*values)[m], bounds[m]); });
    });
    return *values;
  }

 private:
  [[nodiscard]] Deflation<Mpfr> at_current_precision() const {
    const Precision precision = reference_precision(static_cast<double>(bits_));
    return {offsets_, terms_, Mpfr(0, precision), Mpfr(1, precision)};
  }

  [[nodiscard]] bool is_proved(const Mpfr& value, const Magnitude& bound) const {
    if (is_zero(value)) return is_zero(bound);
    const long correct = mpfr_get_exp(value.get()) - 1 - proved_bits;
    return bound.log2() + log2_roundings_ <= static_cast<double>(correct + bits_);
  }

  std::span<const Mpfr> offsets_;
  std::span<const int> orders_;
  std::size_t terms_;
  /// A term meets at most 4n roundings; as much again covers the bound's own errors.
  double log2_roundings_ = std::log2(8 * static_cast<double>(offsets_.size()));
  long exact_bits_ = std::ssize(offsets_) * (offsets_[0].precision().bits() + 1);
  std::vector<Magnitude> sizes_;
  Deflation<Magnitude> bounds_;
  long bits_;
  Deflation<Mpfr> values_;
};

}  // namespace

ReferenceWeight split_weight(Mpfr& weight) {
  if (is_zero(weight)) return {};
  const auto exponent = static_cast<int>(mpfr_get_exp(weight.get()));
  mpfr_set_exp(weight.get(), 0);
  const double high = to_double(weight);
  mpfr_sub_d(weight.get(), weight.get(), high, MPFR_RNDN);
  return {high, to_double(weight), exponent};
}

ReferenceWeights::ReferenceWeights(std::span<const double> nodes, std::span<const double> points,
                                   std::optional<double> period)
    : nodes_(nodes, points, period) {
  barycentric_.reserve(nodes.size());
  for (const Mpfr& node : nodes_.values()) {
    Mpfr product(1, Precision::from_bits(scaling_bits));
    for (const Mpfr& d : nodes_.offsets(node)) {
      if (!is_zero(d)) product *= d;
    }
    barycentric_.push_back(1 / product);
  }
}

std::vector<std::vector<ReferenceWeight>> ReferenceWeights::at(double z,
                                                               std::span<const int> orders) const {
  Mpfr scaled(0, Precision::from_bits(scaling_bits));
  Mpfr weight(0, Precision::from_bits(kept_bits));
  std::vector<Mpfr> factorials;
  factorials.reserve(orders.size());
  for (const int order : orders) factorials.push_back(factorial(order, scaled));

  const std::vector<Mpfr> offsets = nodes_.offsets(z);
  ProvedDeflation deflation(offsets, orders);
  std::vector rows(orders.size(), std::vector<ReferenceWeight>(nodes_.size()));
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    const std::vector<Mpfr>& coefficients = deflation.without(j);
    for (std::size_t k = 0; k < orders.size(); ++k) {
      mpfr_set(scaled.get(), coefficients[orders[k]].get(), MPFR_RNDN);
      mpfr_mul(scaled.get(), scaled.get(), barycentric_[j].get(), MPFR_RNDN);
      mpfr_mul(weight.get(), scaled.get(), factorials[k].get(), MPFR_RNDN);
      rows[k][j] = split_weight(weight);
    }
  }
  return rows;
}

}  // namespace fdw::detail
