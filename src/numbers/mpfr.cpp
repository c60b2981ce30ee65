#include <cmath>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/error.hpp>
#include <memory>
#include <numbers>

namespace fdw {
namespace {

void require_precision(long count, long limit, const char* unit) {
  if (count < 1 || count > limit) {
    detail::fail(count < 1 ? ErrorCode::invalid_argument : ErrorCode::limit_exceeded,
                 "a precision of ", count, " ", unit, " was asked for; choose from 1 to ", limit);
  }
}

}  // namespace

Precision Precision::from_bits(long bits) {
  require_precision(bits, max_bits, "bits");
  return Precision(bits);
}

Precision Precision::from_digits(long digits) {
  require_precision(digits, max_digits, "digits");
  constexpr double bits_per_digit = std::numbers::ln10 / std::numbers::ln2;
  return Precision(std::lround(std::ceil(static_cast<double>(digits) * bits_per_digit)) + 1);
}

Mpfr::Mpfr(double value, Precision precision) {
  mpfr_init2(get(), precision.bits());
  mpfr_set_d(get(), value, MPFR_RNDN);
}

Mpfr::Mpfr(const Rational& value, Precision precision) {
  mpfr_init2(get(), precision.bits());
  mpfr_set_q(get(), value.get_mpq_t(), MPFR_RNDN);
}

Mpfr::Mpfr(const Mpfr& value, Precision precision) {
  mpfr_init2(get(), precision.bits());
  mpfr_set(get(), value.get(), MPFR_RNDN);
}

Mpfr& Mpfr::operator=(const Mpfr& other) {
  if (!owns_ || precision() != other.precision()) return *this = Mpfr(other);
  mpfr_set(get(), other.get(), MPFR_RNDN);
  return *this;
}

Mpfr Mpfr::pi(Precision precision) {
  Mpfr result(0, precision);
  mpfr_const_pi(result.get(), MPFR_RNDN);
  return result;
}

// Assembled from bare digits, because MPFR's printf takes its decimal point from the locale.
std::string Mpfr::to_string(long digits) const {
  require_precision(digits, Precision::max_digits, "digits");
  if (mpfr_regular_p(get()) == 0) return detail::shortest_text(to_double(*this) + 0.0);
  mpfr_exp_t exponent = 0;
  const std::unique_ptr<char, void (*)(char*)> bare(
      mpfr_get_str(nullptr, &exponent, 10, digits, get(), MPFR_RNDN), mpfr_free_str);
  std::string text = bare.get();
  if (digits > 1) text.insert(text.front() == '-' ? 2 : 1, ".");
  return text + "e" + std::to_string(exponent - 1);
}

// Rounding to odd in more bits first keeps the second rounding, subnormal or not, correct.
double to_double(const Rational& value) {
  Mpfr odd(0, Precision::from_bits(64));
  const bool inexact = mpfr_set_q(odd.get(), value.get_mpq_t(), MPFR_RNDZ) != 0;
  if (inexact && mpfr_min_prec(odd.get()) < odd.precision().bits()) {
    (value > 0 ? mpfr_nextabove : mpfr_nextbelow)(odd.get());
  }
  return to_double(odd);
}

}  // namespace fdw
