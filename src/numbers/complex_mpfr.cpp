#include <fdweights/numbers/complex_mpfr.hpp>

#include "support/mpfr_scope.hpp"

namespace fdw {
namespace {

using MpfrOperation = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

/// sum -= combine(a * b, c * d)
void subtract_part(Mpfr& sum, const Mpfr& a, const Mpfr& b, MpfrOperation combine, const Mpfr& c,
                   const Mpfr& d) {
  // Real data make three of the four products zero.
  const auto vanishes = [](const Mpfr& x, const Mpfr& y) {
    return mpfr_zero_p(x.get()) != 0 || mpfr_zero_p(y.get()) != 0;
  };
  if (vanishes(a, b) && vanishes(c, d)) return;
  thread_local Mpfr first, second;
  if (first.precision() != sum.precision()) first = second = sum;
  mpfr_mul(first.get(), a.get(), b.get(), MPFR_RNDN);
  if (!vanishes(c, d)) {
    mpfr_mul(second.get(), c.get(), d.get(), MPFR_RNDN);
    combine(first.get(), first.get(), second.get(), MPFR_RNDN);
  }
  sum -= first;
}

}  // namespace

ComplexMpfr::ComplexMpfr(Mpfr real, Mpfr imag) : real_(std::move(real)), imag_(std::move(imag)) {
  if (real_.precision() < imag_.precision()) real_ = Mpfr(real_, imag_.precision());
  if (imag_.precision() < real_.precision()) imag_ = Mpfr(imag_, real_.precision());
}

ComplexMpfr ComplexMpfr::times(const ComplexMpfr& other) const {
  return {real_ * other.real_ - imag_ * other.imag_, real_ * other.imag_ + imag_ * other.real_};
}

ComplexMpfr ComplexMpfr::over(const ComplexMpfr& other) const {
  if (mpfr_zero_p(other.imag_.get()) != 0) return {real_ / other.real_, imag_ / other.real_};
  const Precision wider = std::max(precision(), other.precision());
  const ComplexMpfr conjugate(Mpfr(other.real_, wider), -other.imag_);
  return times(conjugate).over(other.times(conjugate).real_);
}

Mpfr ComplexMpfr::modulus() const {
  Mpfr result(0, precision());
  detail::in_mpfr_scope([&] { mpfr_hypot(result.get(), real_.get(), imag_.get(), MPFR_RNDN); });
  return result;
}

void ComplexMpfr::subtract(const ComplexMpfr& a, const ComplexMpfr& b) {
  detail::in_mpfr_scope([&] {
    subtract_part(real_, a.real_, b.real_, mpfr_sub, a.imag_, b.imag_);
    subtract_part(imag_, a.real_, b.imag_, mpfr_add, a.imag_, b.real_);
  });
}

}  // namespace fdw
