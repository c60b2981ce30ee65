// Small dense linear algebra, with one problem in each lane, in double or in double-word.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_SCATTERED_ALGEBRA_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_SCATTERED_ALGEBRA_INL
#undef FDWEIGHTS_SCATTERED_ALGEBRA_INL
#else
#define FDWEIGHTS_SCATTERED_ALGEBRA_INL
#endif

#include <concepts>
#include <cstddef>

#include "kernels/double_words-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

template <class T>
concept LaneNumber = std::same_as<T, Vector> || std::same_as<T, DoubleWords>;

HWY_INLINE Vector leading(Vector x) { return x; }
HWY_INLINE Vector negated(Vector x) { return hn::Neg(x); }
HWY_INLINE Vector minus(Vector a, Vector b) { return a - b; }
HWY_INLINE Vector fused(Vector a, Vector b, Vector c) { return hn::MulAdd(a, b, c); }
HWY_INLINE Vector inverse(Vector x) { return splat(1) / x; }
HWY_INLINE Vector root(Vector x) { return hn::Sqrt(x); }
HWY_INLINE Vector only_if(Mask mask, Vector x) { return hn::IfThenElseZero(mask, x); }

HWY_INLINE Vector leading(const DoubleWords& x) { return x.high; }
HWY_INLINE DoubleWords negated(const DoubleWords& x) { return {hn::Neg(x.high), hn::Neg(x.low)}; }
HWY_INLINE DoubleWords minus(const DoubleWords& a, const DoubleWords& b) {
  return (a + negated(b)).tidied();
}
HWY_INLINE DoubleWords fused(const DoubleWords& a, const DoubleWords& b, const DoubleWords& c) {
  return mul_add(a, b, c).tidied();
}
HWY_INLINE DoubleWords inverse(const DoubleWords& x) { return x.reciprocal(); }
HWY_INLINE DoubleWords only_if(Mask mask, const DoubleWords& x) {
  return {only_if(mask, x.high), only_if(mask, x.low)};
}
/// One step of Newton's method from the root of the high word.
HWY_INLINE DoubleWords root(const DoubleWords& x) {
  const Vector high = hn::Sqrt(x.high);
  const Vector rest = x.low - product_less(high, high, high * high, x.high);
  return {high, only_if(high > splat(0), rest / (high + high))};
}

template <LaneNumber T>
HWY_INLINE T lifted(Vector x) {
  if constexpr (std::same_as<T, Vector>) {
    return x;
  } else {
    return {x, splat(0)};
  }
}

template <LaneNumber T>
HWY_INLINE T number(double x) {
  return lifted<T>(splat(x));
}

/// Four running sums hide the latency of each.
template <LaneNumber T>
HWY_INLINE T dot(const T* a, const T* b, std::size_t n) {
  T sum = number<T>(0);
  std::size_t i = 0;
  if constexpr (std::same_as<T, Vector>) {
    T second = sum, third = sum, fourth = sum;
    for (; i + 4 <= n; i += 4) {
      sum = fused(a[i], b[i], sum);
      second = fused(a[i + 1], b[i + 1], second);
      third = fused(a[i + 2], b[i + 2], third);
      fourth = fused(a[i + 3], b[i + 3], fourth);
    }
    sum = (sum + second) + (third + fourth);
  }
  for (; i < n; ++i) sum = fused(a[i], b[i], sum);
  return sum;
}

/// y += factor * x.
template <LaneNumber T>
HWY_INLINE void add_multiple(T* HWY_RESTRICT y, const T factor, const T* HWY_RESTRICT x,
                             std::size_t n) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < n; ++i) y[i] = fused(factor, x[i], y[i]);
}

/// Householder's reflection I - v v^T, with v^T v = 2, of `count` vectors that are `stride` apart.
template <LaneNumber T>
HWY_NOINLINE void reflect(T* x, const T* v, std::size_t n, std::size_t count = 1,
                          std::size_t stride = 0) {
  for (std::size_t k = 0; k < count; ++k, x += stride) add_multiple(x, negated(dot(v, x, n)), v, n);
}

// A symmetric matrix is its lower triangle, column after column. So it ends with each of its
// trailing blocks, in the same form.

constexpr std::size_t triangle(std::size_t n) { return n * (n + 1) / 2; }

/// y = A x. Two columns at a time share their loads of x and y.
template <LaneNumber T>
HWY_NOINLINE void symmetric_product(T* HWY_RESTRICT y, const T* HWY_RESTRICT a,
                                    const T* HWY_RESTRICT x, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) y[i] = number<T>(0);
  for (; n >= 2; a += 2 * n - 1, x += 2, y += 2, n -= 2) {
    const T* const next = a + n - 1;
    const T x0 = x[0], x1 = x[1];
    T y0 = fused(a[0], x0, fused(a[1], x1, y[0]));
    T y1 = fused(a[1], x0, fused(next[1], x1, y[1]));
    for (std::size_t i = 2; i < n; ++i) {
      y0 = fused(a[i], x[i], y0);
      y1 = fused(next[i], x[i], y1);
      y[i] = fused(a[i], x0, fused(next[i], x1, y[i]));
    }
    y[0] = y0;
    y[1] = y1;
  }
  if (n == 1) y[0] = fused(a[0], x[0], y[0]);
}

/// Reflects A on both sides, but for its first row and column. `w` is room for n values.
template <LaneNumber T>
HWY_NOINLINE void reflect_symmetric(T* HWY_RESTRICT a, const T* HWY_RESTRICT v, T* HWY_RESTRICT w,
                                    std::size_t n) {
  // With w = A v - (v^T A v / 2) v, the result is A - v w^T - w v^T.
  symmetric_product(w, a, v, n);
  add_multiple(w, dot(v, w, n) * number<T>(-0.5), v, n);
  for (a += n, ++v, ++w, --n; n >= 2; a += 2 * n - 1, v += 2, w += 2, n -= 2) {
    T* const next = a + n - 1;
    const T v0 = negated(v[0]), w0 = negated(w[0]), v1 = negated(v[1]), w1 = negated(w[1]);
    a[0] = fused(v0, w[0], fused(w0, v[0], a[0]));
    for (std::size_t i = 1; i < n; ++i) {
      const T vi = v[i], wi = w[i];
      a[i] = fused(v0, wi, fused(w0, vi, a[i]));
      next[i] = fused(v1, wi, fused(w1, vi, next[i]));
    }
  }
  if (n == 1) a[0] = fused(v[0] * number<T>(-2), w[0], a[0]);
}

/// A = L D L^T, without pivoting. A column becomes 1/d, and below that d times L's column. Says
/// where every d is positive.
template <LaneNumber T>
HWY_NOINLINE Mask factor_definite(T* a, std::size_t n) {
  Mask definite = hn::FirstN(tag, lanes);
  T* column = a;
  for (std::size_t length = n; length > 0; column += length--) {
    // Each earlier column is read from this one's first row down, and two are taken at a time.
    const T* earlier = a;
    std::size_t size = n;
    for (; size >= length + 2; earlier += 2 * size - 1, size -= 2) {
      const T *const x = earlier + size - length, *const y = x + size - 1;
      const T f = negated(x[0] * earlier[0]), g = negated(y[0] * earlier[size]);
      for (std::size_t i = 0; i < length; ++i)
        column[i] = fused(f, x[i], fused(g, y[i], column[i]));
    }
    if (size > length) add_multiple(column, negated(earlier[1] * earlier[0]), earlier + 1, length);
    definite = hn::And(definite, leading(column[0]) > splat(0));
    column[0] = inverse(column[0]);
  }
  return definite;
}

/// Overwrites x with A^-1 x, from those factors.
template <LaneNumber T>
HWY_NOINLINE void solve_definite(T* x, const T* a, std::size_t n) {
  for (std::size_t j = 0; j < n; a += n - j++) {
    add_multiple(x + j + 1, negated(x[j] * a[0]), a + 1, n - j - 1);
  }
  for (std::size_t j = n; j-- > 0;) {
    a -= n - j;
    x[j] = minus(x[j], dot(a + 1, x + j + 1, n - j - 1)) * a[0];
  }
}

/// About the least eigenvalue, from the same factors, by two steps of inverse iteration. The pivots
/// alone can be a thousand times as large. `x` is room for n values.
template <LaneNumber T>
HWY_NOINLINE Vector least_eigenvalue(T* x, const T* a, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) x[i] = number<T>(static_cast<double>(i * i % 7) - 1.3);
  solve_definite(x, a, n);
  const Vector before = leading(dot(x, x, n));
  solve_definite(x, a, n);
  return root(before / leading(dot(x, x, n)));
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
