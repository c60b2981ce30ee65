#include <algorithm>
#include <fdweights/analysis/digits.hpp>
#include <fdweights/support/error.hpp>
#include <optional>

#include "numbers/ladder.hpp"

namespace fdw {
namespace {

using detail::fail;

/// Kept beyond the digits asked for, so that printing them does not round a second time.
constexpr long printing_guard_bits = 40;
constexpr std::size_t max_result_bytes = std::size_t{1} << 31;
/// A row with no entry to measure by is zero if it still shrinks at this many times the start.
constexpr long blind_growth = 32;

long longest_input_bits(std::span<const Rational> inputs) {
  std::size_t longest = 0;
  for (const Rational& input : inputs) {
    longest = std::max(longest, mpz_sizeinbase(input.get_num_mpz_t(), 2) +
                                    mpz_sizeinbase(input.get_den_mpz_t(), 2));
  }
  return static_cast<long>(longest);
}

Precision affordable_precision(long bits, std::size_t entries, long digits) {
  if (bits > Precision::max_bits) {
    fail(ErrorCode::limit_exceeded, digits, " correct digits would take more than the limit of ",
         Precision::max_bits, " bits; ask for fewer digits, or use exact arithmetic");
  }
  const std::size_t most = max_result_bytes / (static_cast<std::size_t>(bits) / 8 + 56);
  if (entries > most) {
    fail(ErrorCode::limit_exceeded, entries, " entries of ", digits,
         " digits are past the limit of ", most, "; ask for fewer nodes or fewer digits");
  }
  return Precision::from_bits(bits);
}

bool is_exactly_zero(const Mpfr& x) { return mpfr_zero_p(x.get()) != 0; }

/// Watches a result as its precision doubles, and keeps each entry once it has settled.
class Settling {
 public:
  Settling(Matrix<Mpfr> first, Precision start, Precision target)
      : start_(start.bits()),
        target_(target),
        latest_(std::move(first)),
        settled_(latest_.rows() * latest_.columns(), false) {}

  [[nodiscard]] std::size_t entries() const { return settled_.size(); }
  [[nodiscard]] bool done() const { return std::ranges::count(settled_, false) == 0; }
  [[nodiscard]] Matrix<Mpfr> result() && { return std::move(latest_); }

  void update(Matrix<Mpfr> next, long bits) {
    if (next.rows() != latest_.rows() || next.columns() != latest_.columns()) {
      fail(ErrorCode::shape_mismatch,
           "the result changed its size with the precision; give the same size in every call");
    }
    for (std::size_t i = 0; i < next.rows(); ++i) {
      const std::optional<Exponents> sizes = settle_agreeing(next, i);
      for (std::size_t j = 0; j < next.columns(); ++j) {
        if (settled(i, j)) continue;
        settled(i, j) = vanishes(latest_(i, j), next(i, j), bits, sizes);
        latest_(i, j) = settled(i, j) ? Mpfr(0, target_) : std::move(next(i, j));
      }
    }
  }

 private:
  /// The range of a row's settled entries, apart from zeros.
  struct Exponents {
    long lowest;
    long highest;
  };

  std::vector<bool>::reference settled(std::size_t i, std::size_t j) {
    return settled_[i * latest_.columns() + j];
  }

  std::optional<Exponents> settle_agreeing(const Matrix<Mpfr>& next, std::size_t i) {
    std::optional<Exponents> sizes;
    for (std::size_t j = 0; j < next.columns(); ++j) {
      const Mpfr& value = next(i, j);
      if (mpfr_number_p(value.get()) == 0) {
        fail(ErrorCode::not_finite, "entry (", i, ", ", j, ") is ", to_double(value),
             ", so it has no digits; check the input");
      }
      if (!settled(i, j) && ldexp(abs(value - latest_(i, j)), target_.bits()) < abs(value)) {
        settled(i, j) = true;
        latest_(i, j) = Mpfr(value, target_);
      }
      if (!settled(i, j) || is_exactly_zero(latest_(i, j))) continue;
      const long exponent = mpfr_get_exp(latest_(i, j).get());
      if (!sizes) sizes = {exponent, exponent};
      sizes = {std::min(sizes->lowest, exponent), std::max(sizes->highest, exponent)};
    }
    return sizes;
  }

  /// An entry that is lost in cancellation shrinks just as a zero does, until the precision is
  /// enough. So the noise must also have fallen far below everything else in the row.
  [[nodiscard]] bool vanishes(const Mpfr& before, const Mpfr& now, long bits,
                              const std::optional<Exponents>& sizes) const {
    if (ldexp(abs(now), bits / 4) > abs(before)) return false;
    if (!sizes) {
      return (is_exactly_zero(before) && is_exactly_zero(now)) || bits >= blind_growth * start_;
    }
    long noise = sizes->highest - bits;
    if (!is_exactly_zero(now)) noise = std::max<long>(noise, mpfr_get_exp(now.get()));
    return noise <= sizes->lowest - (start_ - printing_guard_bits);
  }

  long start_;
  Precision target_;
  Matrix<Mpfr> latest_;
  std::vector<bool> settled_;
};

}  // namespace

Matrix<Mpfr> with_digits(long digits, const std::function<Matrix<Mpfr>(Precision)>& compute,
                         const DigitsOptions& options) {
  const long target = Precision::from_digits(digits).bits() + printing_guard_bits;
  const long first = target + 64 + 2 * longest_input_bits(options.inputs);
  affordable_precision(2 * first, options.entries, digits);  // there are always two calls
  const Precision start = Precision::from_bits(first);
  Settling settling(compute(start), start, Precision::from_bits(target));
  if (settling.entries() == 0) return std::move(settling).result();
  detail::climb({2 * first}, [&](long bits) {
    settling.update(compute(affordable_precision(bits, settling.entries(), digits)), bits);
    return settling.done();
  });
  return std::move(settling).result();
}

std::vector<Mpfr> with_digits(long digits,
                              const std::function<std::vector<Mpfr>(Precision)>& compute,
                              const DigitsOptions& options) {
  const auto as_one_row = [&](Precision precision) {
    std::vector<Mpfr> values = compute(precision);
    Matrix<Mpfr> row(1, values.size());
    std::ranges::move(values, row.view().data);
    return row;
  };
  Matrix<Mpfr> row = with_digits(digits, as_one_row, options);
  Mpfr* const first = row.view().data;
  return {std::move_iterator(first), std::move_iterator(first + row.columns())};
}

std::vector<Mpfr> to_mpfr(std::span<const Rational> values, Precision precision) {
  std::vector<Mpfr> rounded;
  rounded.reserve(values.size());
  for (const Rational& value : values) rounded.emplace_back(value, precision);
  return rounded;
}

}  // namespace fdw
