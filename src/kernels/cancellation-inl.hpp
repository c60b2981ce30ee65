// The one test for a row whose sums have cancelled: its terms are far larger than its weights.
//
// A polynomial with real roots cannot have two small coefficients in a row (Newton's inequalities).
// So where c_m has cancelled, the geometric mean of c_{m-1} and c_{m+1} still shows how large its
// terms were, and each term left an error of a few units of its own size.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_CANCELLATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_CANCELLATION_INL
#undef FDWEIGHTS_CANCELLATION_INL
#else
#define FDWEIGHTS_CANCELLATION_INL
#endif

#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

/// sqrt|a b| to within a tenth, from the mean of the bit patterns. It cannot leave the range.
HWY_INLINE Vector geometric_mean(Vector a, Vector b) {
  const hn::RebindToUnsigned<Tag> bits;
  const auto sum = hn::BitCast(bits, hn::Abs(a)) + hn::BitCast(bits, hn::Abs(b));
  return hn::BitCast(tag, hn::ShiftRight<1>(sum));
}

/// The size of the terms in a coefficient, which must have a neighbour on each side.
HWY_INLINE Vector term_size(const Vector* coefficient) {
  return hn::Abs(*coefficient) + geometric_mean(coefficient[-1], coefficient[1]);
}

/// How many times its largest weight the terms of a row on so many nodes may be.
HWY_INLINE double tolerated_cancellation(std::size_t nodes) {
  return static_cast<double>(static_cast<long>(nodes)) + tuning::spare_cancellation;
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
