// Floating point at a precision that each value carries with it. There is no global default.
#pragma once

#include <fdweights/export.h>

#include <compare>
#include <concepts>
#include <fdweights/numbers/rational.hpp>
#include <string>
#include <utility>

// After GMP's header, which decides what this one declares.
#include <mpfr.h>

namespace fdw {

/// The length of a significand.
class FDW_API Precision {
 public:
  /// The most decimal digits that may be asked for.
  static constexpr long max_digits = 100'000;
  /// Leaves room for guard digits when max_digits are asked for.
  static constexpr long max_bits = 1L << 22;

  /// This many bits. Refuses none, or more than max_bits.
  static Precision from_bits(long bits);
  /// Enough bits for this many decimal digits. Refuses none, or more than max_digits.
  static Precision from_digits(long digits);

  /// The length in bits.
  [[nodiscard]] long bits() const { return bits_; }
  /// The longer precision is the greater.
  auto operator<=>(const Precision&) const = default;

 private:
  friend class Mpfr;
  explicit Precision(long bits) : bits_(bits) {}
  long bits_;
};

/// An MPFR number. An operation rounds to nearest, at the larger of its operands' precisions, in
/// MPFR's widest exponent range. It neither reads nor changes the caller's settings and flags.
class FDW_API Mpfr {
 public:
  /// Zero.
  Mpfr() : Mpfr(0) {}
  /// An int, exactly, in 32 bits: it takes on the precision of whatever it meets.
  template <std::same_as<int> Int>
  Mpfr(Int value) : Mpfr(static_cast<double>(value), Precision(32)) {}
  /// A double, rounded to `precision`.
  Mpfr(double value, Precision precision);
  /// A fraction, rounded to `precision`.
  Mpfr(const Rational& value, Precision precision);
  /// Another number, rounded or extended to `precision`.
  Mpfr(const Mpfr& value, Precision precision);
  /// An int, rounded to `precision`.
  Mpfr(int value, Precision precision) : Mpfr(static_cast<double>(value), precision) {}

  /// Copies the value and its precision.
  Mpfr(const Mpfr& other) : Mpfr(other, other.precision()) {}
  /// Takes the value and its precision. `other` may then only be assigned to or destroyed.
  Mpfr(Mpfr&& other) noexcept : value_(other.value_), owns_(std::exchange(other.owns_, false)) {}
  /// Copies the value and its precision.
  Mpfr& operator=(const Mpfr& other);
  /// Exchanges values and precisions with `other`.
  Mpfr& operator=(Mpfr&& other) noexcept {
    std::swap(value_, other.value_);
    std::swap(owns_, other.owns_);
    return *this;
  }
  /// Frees the digits.
  ~Mpfr() {
    if (owns_) mpfr_clear(&value_);
  }

  /// Pi, rounded to `precision`.
  static Mpfr pi(Precision precision);

  /// The length of the significand.
  [[nodiscard]] Precision precision() const { return Precision(mpfr_get_prec(&value_)); }
  /// For calling MPFR directly.
  [[nodiscard]] mpfr_ptr get() { return &value_; }
  /// For reading it with MPFR directly.
  [[nodiscard]] mpfr_srcptr get() const { return &value_; }

  /// The nearest double, ties to even.
  explicit operator double() const { return rounded(MPFR_RNDN); }
  /// The nearest double in that direction.
  [[nodiscard]] double rounded(mpfr_rnd_t direction) const;
  /// Scientific notation with `digits` significant digits.
  [[nodiscard]] std::string to_string(long digits) const;

  /// Adds `other`. Like the next three, it raises the precision to that of `other` if that is more.
  Mpfr& operator+=(const Mpfr& other) { return update(mpfr_add, other); }
  /// Subtracts `other`.
  Mpfr& operator-=(const Mpfr& other) { return update(mpfr_sub, other); }
  /// Multiplies by `other`.
  Mpfr& operator*=(const Mpfr& other) { return update(mpfr_mul, other); }
  /// Divides by `other`. Division by zero gives infinity or NaN, as in double.
  Mpfr& operator/=(const Mpfr& other) { return update(mpfr_div, other); }

  /// The sum.
  friend Mpfr operator+(Mpfr a, const Mpfr& b) { return std::move(a += b); }
  /// The difference.
  friend Mpfr operator-(Mpfr a, const Mpfr& b) { return std::move(a -= b); }
  /// The product.
  friend Mpfr operator*(Mpfr a, const Mpfr& b) { return std::move(a *= b); }
  /// The quotient.
  friend Mpfr operator/(Mpfr a, const Mpfr& b) { return std::move(a /= b); }
  /// The negative, exactly.
  friend Mpfr operator-(Mpfr x) { return std::move(x.update(mpfr_neg)); }

  /// Whether the values are equal, whatever their precisions. NaN equals nothing.
  friend bool operator==(const Mpfr& a, const Mpfr& b) {
    return mpfr_equal_p(a.get(), b.get()) != 0;
  }
  /// The order of the values. NaN is unordered.
  friend std::partial_ordering operator<=>(const Mpfr& a, const Mpfr& b) {
    if (mpfr_unordered_p(a.get(), b.get()) != 0) return std::partial_ordering::unordered;
    return mpfr_cmp(a.get(), b.get()) <=> 0;
  }

  /// |x|.
  friend Mpfr abs(Mpfr x) { return std::move(x.update(mpfr_abs)); }
  /// The square root; NaN if x is negative.
  friend Mpfr sqrt(Mpfr x) { return std::move(x.update(mpfr_sqrt)); }
  /// e^x.
  friend Mpfr exp(Mpfr x) { return std::move(x.update(mpfr_exp)); }
  /// The natural logarithm; NaN if x is negative.
  friend Mpfr log(Mpfr x) { return std::move(x.update(mpfr_log)); }
  /// The sine of x radians.
  friend Mpfr sin(Mpfr x) { return std::move(x.update(mpfr_sin)); }
  /// The cosine of x radians.
  friend Mpfr cos(Mpfr x) { return std::move(x.update(mpfr_cos)); }
  /// x times 2^exponent, exactly.
  friend Mpfr ldexp(Mpfr x, long exponent) { return std::move(x.shift(exponent)); }

 private:
  using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

  Mpfr& update(Unary operation);
  Mpfr& update(Binary operation, const Mpfr& other);
  Mpfr& shift(long exponent);

  __mpfr_struct value_{};
  bool owns_ = true;
};

/// The nearest double, ties to even; infinite past double's range.
inline double to_double(const Mpfr& value) { return static_cast<double>(value); }

}  // namespace fdw
