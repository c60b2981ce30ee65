// Vectors of double-words. kernels/enclosed/README.md bounds the error of each operation as it is
// written.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_DOUBLE_WORDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_DOUBLE_WORDS_INL
#undef FDWEIGHTS_DOUBLE_WORDS_INL
#else
#define FDWEIGHTS_DOUBLE_WORDS_INL
#endif

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

#if HWY_NATIVE_FMA && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
/// a * b - near, rounded once, where `near` differs from `product`, a * b rounded, by a double.
HWY_INLINE Vector product_less(Vector a, Vector b, Vector /*product*/, Vector near) {
  return hn::MulSub(a, b, near);
}
#else
// Dekker: halves of 26 bits multiply exactly.
HWY_INLINE Vector product_less(Vector a, Vector b, Vector product, Vector near) {
  const Vector a_big = a * splat(0x1p27 + 1);
  const Vector b_big = b * splat(0x1p27 + 1);
  const Vector a_high = a_big - (a_big - a);
  const Vector b_high = b_big - (b_big - b);
  const Vector a_low = a - a_high;
  const Vector b_low = b - b_high;
  const Vector error =
      ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
  return (product - near) + error;
}
#endif

/// The value is high + low. It is tidy if low is below the last bit of high.
struct DoubleWords {
  Vector high, low;

  DoubleWords() = default;
  HWY_INLINE DoubleWords(Vector high_word, Vector low_word) : high(high_word), low(low_word) {}
  // Word by word: GCC copies a plain struct in halves of vectors, which the next load must wait
  // for.
  HWY_INLINE DoubleWords(const DoubleWords& other) : DoubleWords(other.high, other.low) {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment)
  HWY_INLINE DoubleWords& operator=(const DoubleWords& other) {
    high = other.high;
    low = other.low;
    return *this;
  }

  /// a + b, exactly and tidy (Knuth's two-sum).
  HWY_INLINE static DoubleWords sum(Vector a, Vector b) {
    const Vector rounded = a + b;
    const Vector b_part = rounded - a;
    return {rounded, (a - (rounded - b_part)) + (b - b_part)};
  }
  /// The same with b negated.
  HWY_INLINE static DoubleWords difference(Vector a, Vector b) {
    const Vector rounded = a - b;
    const Vector b_part = a - rounded;
    return {rounded, (a - (rounded + b_part)) + (b_part - b)};
  }

  [[nodiscard]] HWY_INLINE DoubleWords tidied() const { return sum(high, low); }
  [[nodiscard]] HWY_INLINE DoubleWords scaled(Vector power) const {
    return {high * power, low * power};
  }
  /// Brought into [1, 2). What that takes out is added to `exponent`.
  [[nodiscard]] HWY_INLINE DoubleWords normalised(Vector& exponent) const {
    return scaled(normaliser(hn::Abs(high), exponent));
  }
  /// Of a tidy value.
  [[nodiscard]] HWY_INLINE DoubleWords reciprocal() const {
    const Vector quotient = splat(1) / high;
    const Vector excess = product_less(quotient, high, quotient * high, splat(1));
    return {quotient, hn::MulAdd(quotient, low, excess) * hn::Neg(quotient)};
  }
};

HWY_INLINE DoubleWords operator*(const DoubleWords& a, const DoubleWords& b) {
  const Vector product = a.high * b.high;
  const Vector error = product_less(a.high, b.high, product, product);
  return {product, hn::MulAdd(a.low, b.high, hn::MulAdd(a.high, b.low, error))};
}

HWY_INLINE DoubleWords operator+(const DoubleWords& a, const DoubleWords& b) {
  const DoubleWords highs = DoubleWords::sum(a.high, b.high);
  return {highs.high, a.low + (highs.low + b.low)};
}

/// base + a * b, where the product is at most half the base in size. The low word is rounded.
HWY_INLINE DoubleWords product_on(Vector base, Vector a, Vector b) {
  const Vector sum = hn::MulAdd(a, b, base);
  return {sum, product_less(a, b, a * b, sum - base)};
}

/// a * b + c. A two-sum, in which one step also finds the product's error.
HWY_INLINE DoubleWords mul_add(const DoubleWords& a, const DoubleWords& b, const DoubleWords& c) {
  const Vector product = a.high * b.high;
  const Vector sum = c.high + product;
  const Vector product_part = sum - c.high;
  const Vector error =
      product_less(a.high, b.high, product, product_part) + (c.high - (sum - product_part));
  return {sum, hn::MulAdd(a.low, b.high, hn::MulAdd(a.high, b.low, error + c.low))};
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
