// Complex numbers in multiple precision. (std::complex is specified for hardware types only.)
#pragma once

#include <fdweights/export.h>

#include <algorithm>
#include <complex>
#include <concepts>
#include <fdweights/numbers/mpfr.hpp>
#include <utility>

namespace fdw {

/// Two Mpfr of one precision. An operation works at the larger of its operands' precisions.
class FDW_API ComplexMpfr {
 public:
  /// Zero.
  ComplexMpfr() = default;
  /// An int, exactly: it takes on the precision of whatever it meets.
  template <std::same_as<int> Int>
  ComplexMpfr(Int value) : real_(value) {}
  /// From its parts, at the larger of their precisions.
  ComplexMpfr(Mpfr real, Mpfr imag = 0);
  /// Each part, rounded to `precision`.
  ComplexMpfr(std::complex<double> value, Precision precision)
      : real_(value.real(), precision), imag_(value.imag(), precision) {}
  /// An int, rounded to `precision`.
  ComplexMpfr(int value, Precision precision) : real_(value, precision), imag_(0, precision) {}

  /// The real part.
  [[nodiscard]] const Mpfr& real() const { return real_; }
  /// The imaginary part.
  [[nodiscard]] const Mpfr& imag() const { return imag_; }
  /// The precision of each part.
  [[nodiscard]] Precision precision() const { return real_.precision(); }
  /// The nearest double to each part.
  explicit operator std::complex<double>() const { return {to_double(real_), to_double(imag_)}; }

  /// The negative, exactly.
  friend ComplexMpfr operator-(const ComplexMpfr& z) { return {-z.real_, -z.imag_}; }
  /// The sum.
  friend ComplexMpfr operator+(const ComplexMpfr& a, const ComplexMpfr& b) {
    return {a.real_ + b.real_, a.imag_ + b.imag_};
  }
  /// The difference.
  friend ComplexMpfr operator-(const ComplexMpfr& a, const ComplexMpfr& b) {
    return {a.real_ - b.real_, a.imag_ - b.imag_};
  }
  /// The product.
  friend ComplexMpfr operator*(const ComplexMpfr& a, const ComplexMpfr& b) { return a.times(b); }
  /// The quotient.
  friend ComplexMpfr operator/(const ComplexMpfr& a, const ComplexMpfr& b) { return a.over(b); }
  /// Whether both parts are equal.
  bool operator==(const ComplexMpfr&) const = default;

  /// The modulus.
  friend Mpfr abs(const ComplexMpfr& z) { return z.modulus(); }

  /// sum -= a * b, at the precision of sum and without temporaries. sum must not be a or b.
  friend void subtract_product(ComplexMpfr& sum, const ComplexMpfr& a, const ComplexMpfr& b) {
    sum.subtract(a, b);
  }

 private:
  [[nodiscard]] ComplexMpfr times(const ComplexMpfr& other) const;
  [[nodiscard]] ComplexMpfr over(const ComplexMpfr& other) const;
  [[nodiscard]] Mpfr modulus() const;
  void subtract(const ComplexMpfr& a, const ComplexMpfr& b);

  Mpfr real_;
  Mpfr imag_;
};

}  // namespace fdw
