// About 106 bits as the sum of two doubles. Private to the library, whose flags keep these exact.
#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace fdw::detail {

/// 2^exponent, for an exponent from -1022 to 1023.
inline double power_of_two(long exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// The e with 2^e <= x < 2^(e+1), for a normal x; -1023 for a smaller one.
inline long exponent_of(double positive) {
  return static_cast<long>(std::bit_cast<std::uint64_t>(positive) >> 52) - 1023;
}

struct DoubleWord {
  DoubleWord(int value = 0) : high(value) {}
  explicit DoubleWord(double value) : high(value) {}
  /// a + b, exactly.
  DoubleWord(double a, double b) : high(a + b) {
    const double b_part = high - a;
    low = (a - (high - b_part)) + (b - b_part);
  }

  friend DoubleWord operator-(DoubleWord x) { return {-x.high, -x.low}; }
  friend DoubleWord operator+(DoubleWord a, DoubleWord b) {
    const DoubleWord highs(a.high, b.high);
    const DoubleWord lows(a.low, b.low);
    const DoubleWord leading(highs.high, highs.low + lows.high);
    return {leading.high, leading.low + lows.low};
  }
  friend DoubleWord operator-(DoubleWord a, DoubleWord b) { return a + -b; }
  friend DoubleWord operator*(DoubleWord a, DoubleWord b) {
    const double product = a.high * b.high;
    return {product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high)};
  }
  friend DoubleWord operator/(DoubleWord a, DoubleWord b) {
    const double quotient = a.high / b.high;
    const double remainder = std::fma(-quotient, b.high, a.high) + (a.low - quotient * b.low);
    return {quotient, remainder / b.high};
  }

  friend bool operator==(DoubleWord a, DoubleWord b) = default;
  friend bool operator<(DoubleWord a, DoubleWord b) { return (a - b).high < 0; }

  double high;
  double low = 0;
};

/// order! = value 2^exponent, with the value in [1, 2), to a relative error of 4 order u^2.
struct SplitFactorial {
  explicit SplitFactorial(std::size_t order) {
    for (std::size_t k = 2; k <= order; ++k) {
      value = value * DoubleWord(static_cast<double>(k));
      const long excess = exponent_of(value.high);
      value = {value.high * power_of_two(-excess), value.low * power_of_two(-excess)};
      exponent += excess;
    }
  }

  DoubleWord value = 1;
  long exponent = 0;
};

}  // namespace fdw::detail
