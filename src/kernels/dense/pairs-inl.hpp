// Truncated series times the factors of two neighbouring nodes at once. That costs as much as two
// steps, but each coefficient waits for only one operation.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_PAIRS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_PAIRS_INL
#undef FDWEIGHTS_PAIRS_INL
#else
#define FDWEIGHTS_PAIRS_INL
#endif

#include <array>
#include <cstddef>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// (t + a) (t + b) = t^2 + sum t + product.
struct Pair {
  HWY_INLINE Pair(Vector z, const double* x)
      : a(z - splat(x[0])), b(z - splat(x[1])), sum(a + b), product(a * b) {}

  /// out = in * this, cut at `terms`. `out` may be `in`.
  HWY_INLINE void multiply(const Vector* in, Vector* out, std::size_t terms) const {
    Vector below = in[0];
    out[0] = below * product;
    if (terms == 1) return;
    Vector lower_terms = below * sum;
#pragma GCC unroll 10
    for (std::size_t k = 1; k < terms; ++k) {
      const Vector own = in[k];
      out[k] = hn::MulAdd(own, product, lower_terms);
      lower_terms = hn::MulAdd(own, sum, below);
      below = own;
    }
  }

  Vector a, b, sum, product;
};

/// series *= the factors of the four nodes from x on, cut at `terms`. They are multiplied together
/// first, so that each coefficient waits for only one operation of the step before.
HWY_INLINE void multiply_by_four(Vector* series, std::size_t terms, Vector z, const double* x) {
  const Pair a(z, x);
  const Pair b(z, x + 2);
  const Vector c0 = a.product * b.product;
  const Vector c1 = hn::MulAdd(a.sum, b.product, a.product * b.sum);
  const Vector c2 = hn::MulAdd(a.sum, b.sum, a.product + b.product);
  const Vector c3 = a.sum + b.sum;
#pragma GCC unroll 9
  for (std::size_t k = terms - 1; k > 0; --k) {
    Vector lower = k < 4 ? series[0] * (k == 1 ? c1 : k == 2 ? c2 : c3) : series[k - 4];
    if (k > 3) lower = hn::MulAdd(series[k - 3], c3, lower);
    if (k > 2) lower = hn::MulAdd(series[k - 2], c2, lower);
    if (k > 1) lower = hn::MulAdd(series[k - 1], c1, lower);
    series[k] = hn::MulAdd(series[k], c0, lower);
  }
  series[0] = series[0] * c0;
}

/// The coefficient of t^k in a * b.
HWY_INLINE Vector convolved(const Vector* a, const Vector* b, std::size_t k) {
  Vector sum = a[0] * b[k];
#pragma GCC unroll 10
  for (std::size_t i = 1; i <= k; ++i) sum = hn::MulAdd(a[i], b[k - i], sum);
  return sum;
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
