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
  static constexpr long max_digits = 100'000;
  /// Leaves room for guard digits when max_digits are asked for.
  static constexpr long max_bits = 1L << 22;

  static Precision from_bits(long bits);
  static Precision from_digits(long digits);

  [[nodiscard]] long bits() const { return bits_; }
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
  Mpfr() : Mpfr(0) {}
  /// An int, exactly, in 32 bits: it takes on the precision of whatever it meets.
  template <std::same_as<int> Int>
  Mpfr(Int value) : Mpfr(static_cast<double>(value), Precision(32)) {}
  Mpfr(double value, Precision precision);
  Mpfr(const Rational& value, Precision precision);
  Mpfr(const Mpfr& value, Precision precision);
  Mpfr(int value, Precision precision) : Mpfr(static_cast<double>(value), precision) {}

  Mpfr(const Mpfr& other) : Mpfr(other, other.precision()) {}
  Mpfr(Mpfr&& other) noexcept : value_(other.value_), owns_(std::exchange(other.owns_, false)) {}
  Mpfr& operator=(const Mpfr& other);
  Mpfr& operator=(Mpfr&& other) noexcept {
    std::swap(value_, other.value_);
    std::swap(owns_, other.owns_);
    return *this;
  }
  ~Mpfr() {
    if (owns_) mpfr_clear(&value_);
  }

  static Mpfr pi(Precision precision);

  [[nodiscard]] Precision precision() const { return Precision(mpfr_get_prec(&value_)); }
  /// For calling MPFR directly.
  [[nodiscard]] mpfr_ptr get() { return &value_; }
  [[nodiscard]] mpfr_srcptr get() const { return &value_; }

  explicit operator double() const { return rounded(MPFR_RNDN); }
  /// The nearest double in that direction.
  [[nodiscard]] double rounded(mpfr_rnd_t direction) const;
  /// Scientific notation with `digits` significant digits.
  [[nodiscard]] std::string to_string(long digits) const;

  Mpfr& operator+=(const Mpfr& other) { return update(mpfr_add, other); }
  Mpfr& operator-=(const Mpfr& other) { return update(mpfr_sub, other); }
  Mpfr& operator*=(const Mpfr& other) { return update(mpfr_mul, other); }
  Mpfr& operator/=(const Mpfr& other) { return update(mpfr_div, other); }

  friend Mpfr operator+(Mpfr a, const Mpfr& b) { return std::move(a += b); }
  friend Mpfr operator-(Mpfr a, const Mpfr& b) { return std::move(a -= b); }
  friend Mpfr operator*(Mpfr a, const Mpfr& b) { return std::move(a *= b); }
  friend Mpfr operator/(Mpfr a, const Mpfr& b) { return std::move(a /= b); }
  friend Mpfr operator-(Mpfr x) { return std::move(x.update(mpfr_neg)); }

  friend bool operator==(const Mpfr& a, const Mpfr& b) {
    return mpfr_equal_p(a.get(), b.get()) != 0;
  }
  friend std::partial_ordering operator<=>(const Mpfr& a, const Mpfr& b) {
    if (mpfr_unordered_p(a.get(), b.get()) != 0) return std::partial_ordering::unordered;
    return mpfr_cmp(a.get(), b.get()) <=> 0;
  }

  friend Mpfr abs(Mpfr x) { return std::move(x.update(mpfr_abs)); }
  friend Mpfr sqrt(Mpfr x) { return std::move(x.update(mpfr_sqrt)); }
  friend Mpfr exp(Mpfr x) { return std::move(x.update(mpfr_exp)); }
  friend Mpfr log(Mpfr x) { return std::move(x.update(mpfr_log)); }
  friend Mpfr sin(Mpfr x) { return std::move(x.update(mpfr_sin)); }
  friend Mpfr cos(Mpfr x) { return std::move(x.update(mpfr_cos)); }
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
