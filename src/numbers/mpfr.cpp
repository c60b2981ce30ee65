#include <bit>
#include <cmath>
#include <cstdint>
#include <fdweights/detail/support/interruption.hpp>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/error.hpp>
#include <limits>
#include <memory>
#include <numbers>

#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"

namespace fdw {
namespace {

void require_precision(long count, long limit, const char* unit) {
  if (count < 1 || count > limit) {
    detail::fail(count < 1 ? ErrorCode::invalid_argument : ErrorCode::limit_exceeded,
                 "a precision of ", count, " ", unit, " was asked for; choose from 1 to ", limit);
  }
}

/// MPFR converts with hardware arithmetic, which may have been told to flush subnormals.
template <std::invocable Work>
auto converting(bool subnormal, const Work& work) {
  if (!subnormal) return detail::in_mpfr_scope(work);
  const detail::FloatingPointScope scope;
  return detail::in_mpfr_scope(work);
}

bool has_subnormal_bits(double value) {
  const std::uint64_t size = std::bit_cast<std::uint64_t>(value) << 1;
  return size != 0 && size >> std::numeric_limits<double>::digits == 0;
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
  converting(has_subnormal_bits(value), [&] { mpfr_set_d(get(), value, MPFR_RNDN); });
}

Mpfr::Mpfr(const Rational& value, Precision precision) {
  mpfr_init2(get(), precision.bits());
  detail::in_mpfr_scope([&] { mpfr_set_q(get(), value.get_mpq_t(), MPFR_RNDN); });
}

Mpfr::Mpfr(const Mpfr& value, Precision precision) {
  mpfr_init2(get(), precision.bits());
  detail::in_mpfr_scope([&] { mpfr_set(get(), value.get(), MPFR_RNDN); });
}

Mpfr& Mpfr::operator=(const Mpfr& other) {
  if (!owns_ || precision() != other.precision()) return *this = Mpfr(other);
  detail::in_mpfr_scope([&] { mpfr_set(get(), other.get(), MPFR_RNDN); });
  return *this;
}

Mpfr Mpfr::pi(Precision precision) {
  Mpfr result(0, precision);
  detail::in_mpfr_scope([&] { mpfr_const_pi(result.get(), MPFR_RNDN); });
  return result;
}

Mpfr& Mpfr::update(Unary operation) {
  detail::in_mpfr_scope([&] { operation(get(), get(), MPFR_RNDN); });
  return *this;
}

Mpfr& Mpfr::update(Binary operation, const Mpfr& other) {
  // Every long computation passes here, and a few dozen operations outweigh the call.
  thread_local unsigned operations = 0;
  if (++operations % 64 == 0) detail::interruption_point();
  detail::in_mpfr_scope([&] {
    if (precision() < other.precision()) {
      mpfr_prec_round(get(), other.precision().bits(), MPFR_RNDN);
    }
    operation(get(), get(), other.get(), MPFR_RNDN);
  });
  return *this;
}

Mpfr& Mpfr::shift(long exponent) {
  detail::in_mpfr_scope([&] { mpfr_mul_2si(get(), get(), exponent, MPFR_RNDN); });
  return *this;
}

double Mpfr::rounded(mpfr_rnd_t direction) const {
  const bool subnormal =
      mpfr_regular_p(get()) != 0 && mpfr_get_exp(get()) < std::numeric_limits<double>::min_exponent;
  return converting(subnormal, [&] { return mpfr_get_d(get(), direction); });
}

// Assembled from bare digits, because MPFR's printf takes its decimal point from the locale.
std::string Mpfr::to_string(long digits) const {
  require_precision(digits, Precision::max_digits, "digits");
  if (mpfr_regular_p(get()) == 0) return detail::shortest_text(to_double(*this) + 0.0);
  const detail::MpfrScope scope;
  mpfr_exp_t exponent = 0;
  const std::unique_ptr<char, void (*)(char*)> bare(
      mpfr_get_str(nullptr, &exponent, 10, digits, get(), MPFR_RNDN), mpfr_free_str);
  std::string text = bare.get();
  if (digits > 1) text.insert(text.front() == '-' ? 2 : 1, ".");
  return text + "e" + std::to_string(exponent - 1);
}

// Rounding to odd in more bits first keeps the second rounding, subnormal or not, correct.
double to_double(const Rational& value) {
  const detail::MpfrScope scope;
  Mpfr odd(0, Precision::from_bits(64));
  const bool inexact = mpfr_set_q(odd.get(), value.get_mpq_t(), MPFR_RNDZ) != 0;
  if (inexact && mpfr_min_prec(odd.get()) < odd.precision().bits()) {
    (value > 0 ? mpfr_nextabove : mpfr_nextbelow)(odd.get());
  }
  return to_double(odd);
}

}  // namespace fdw
