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
