// Hardware floating point with an exponent that never runs out.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <fdweights/numbers/scalar.hpp>
#include <limits>

namespace fdw::detail {

/// significand * 2^exponent. Only powers of two move between the parts, so every operation rounds
/// as T's own does; but products of thousands of factors neither overflow nor underflow.
template <Hardware T>
class Wide {
  using Part = decltype(std::abs(T{}));

 public:
  Wide() = default;
  Wide(int value) : Wide(T(static_cast<Part>(value))) {}
  explicit Wide(T significand, long exponent = 0) : significand_(significand), exponent_(exponent) {
    const Part size = largest_part(significand);
    if (!(size > 1 / window && size < window)) [[unlikely]] {
      recentre();
    }
  }

  /// This value times 2^shift, as a T: infinite or zero if T cannot hold it.
  [[nodiscard]] T narrow(long shift = 0) const { return scaled(significand_, exponent_ + shift); }

  /// The e with 2^e <= |value| < 2^(e+1), for a value other than zero.
  [[nodiscard]] long binary_exponent() const {
    return exponent_ + std::ilogb(largest_part(significand_));
  }

  friend Wide operator-(const Wide& x) { return Wide(-x.significand_, x.exponent_); }
  friend Wide operator*(const Wide& a, const Wide& b) {
    return Wide(a.significand_ * b.significand_, a.exponent_ + b.exponent_);
  }
  friend Wide operator/(const Wide& a, const Wide& b) {
    return Wide(a.significand_ / b.significand_, a.exponent_ - b.exponent_);
  }
  friend Wide operator+(const Wide& a, const Wide& b) {
    if (a.exponent_ == b.exponent_) return Wide(a.significand_ + b.significand_, a.exponent_);
    if (a.significand_ == T(0)) return b;
    if (b.significand_ == T(0)) return a;
    const Wide& high = a.exponent_ > b.exponent_ ? a : b;
    const Wide& low = a.exponent_ > b.exponent_ ? b : a;
    const long steps = (high.exponent_ - low.exponent_) / step;
    if (steps > 3) return high;
    T aligned = low.significand_;
    for (long k = 0; k < steps; ++k) aligned *= 1 / window;
    return Wide(high.significand_ + aligned, high.exponent_);
  }
  friend Wide operator-(const Wide& a, const Wide& b) { return a + -b; }

  friend bool operator==(const Wide& a, const Wide& b) { return (a - b).significand_ == T(0); }
  friend bool operator<(const Wide& a, const Wide& b)
    requires Real<T>
  {
    return (a - b).significand_ < 0;
  }
  friend Wide<Part> abs(const Wide& x) { return Wide<Part>(std::abs(x.significand_), x.exponent_); }

 private:
  // Significands stay within 2^±step, and exponents are multiples of step. Four steps apart, the
  // smaller of two numbers is far below the last bit of the larger.
  static constexpr int step = std::numeric_limits<Part>::max_exponent / 5;
  static constexpr Part window = [] {
    Part power = 1;
    for (int k = 0; k < step; ++k) power *= 2;
    return power;
  }();

  static Part largest_part(const T& x) {
    return std::max(std::abs(std::real(x)), std::abs(std::imag(x)));
  }

  static T scaled(const T& x, long exponent) {
    if (exponent == 0) return x;
    const int shift = static_cast<int>(std::clamp(exponent, -(1L << 20), 1L << 20));
    if constexpr (Real<T>) {
      return std::ldexp(x, shift);
    } else {
      return {std::ldexp(x.real(), shift), std::ldexp(x.imag(), shift)};
    }
  }

  void recentre() {
    if (significand_ == T(0) || !is_finite(significand_)) {
      exponent_ = 0;
      return;
    }
    const long shift = static_cast<long>(std::ilogb(largest_part(significand_)) / step) * step;
    significand_ = scaled(significand_, -shift);
    exponent_ += shift;
  }

  T significand_{};
  long exponent_ = 0;
};

template <class T>
struct RangeSafeOf {
  using type = T;
};
template <Hardware T>
struct RangeSafeOf<T> {
  using type = Wide<T>;
};

/// The type in which to form long products of T. Other number types bring their own range.
template <Scalar T>
using RangeSafe = typename RangeSafeOf<T>::type;

}  // namespace fdw::detail
