// Series whose coefficients are balls: a tidy double-word, and a radius within which the exact
// value lies. kernels/enclosed/README.md derives the radii.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_BALLS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_BALLS_INL
#undef FDWEIGHTS_BALLS_INL
#else
#define FDWEIGHTS_BALLS_INL
#endif

#include <algorithm>
#include <cstddef>
#include <fdweights/methods/common.hpp>

#include "kernels/double_words-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

inline constexpr double u_squared = 0x1p-106;
/// Added to every radius, to cover whatever underflowed on the way to it.
inline constexpr double underflow_floor = 0x1p-900;

HWY_INLINE double as_double(std::size_t count) {
  return static_cast<double>(static_cast<long>(count));
}

struct Ball {
  DoubleWords value;
  Vector radius;

  Ball() = default;
  HWY_INLINE Ball(const DoubleWords& centre, Vector reach) : value(centre), radius(reach) {}
  HWY_INLINE Ball(const Ball& other) : Ball(other.value, other.radius) {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment)
  HWY_INLINE Ball& operator=(const Ball& other) {
    value = other.value;
    radius = other.radius;
    return *this;
  }

  HWY_INLINE static Ball around(const DoubleWords& value) {
    return {value, splat(underflow_floor)};
  }
  HWY_INLINE static Ball one() { return around({splat(1), splat(0)}); }
};

/// a[0] b[0] + a[1] b[-1] + ..., with at least one term.
HWY_INLINE Ball dot(const Ball* a, const Ball* b, std::size_t terms) {
  const Vector rounding = splat(2 * as_double(terms * (terms + 8)) * u_squared);
  DoubleWords sum = a->value * b->value;
  Vector radius = splat(underflow_floor);
  for (std::size_t i = 1;; ++i) {
    const Vector a_size = hn::Abs(a->value.high);
    const Vector b_size = hn::Abs(b->value.high) + b->radius;
    radius =
        radius + hn::MulAdd(hn::MulAdd(a_size, rounding, a->radius), b_size, a_size * b->radius);
    if (i == terms) return {sum.tidied(), radius};
    sum = mul_add((++a)->value, (--b)->value, sum);
  }
}

/// The polynomial 2^exponent (c[0] + c[1] t + ...). Later coefficients are zero, or not needed.
struct BallSeries {
  Ball* c;
  std::size_t terms;
  Vector exponent;

  /// Brings the largest ball's reach into [1, 2).
  HWY_INLINE void normalise() {
    Vector size = splat(0);
    for (std::size_t k = 0; k < terms; ++k)
      size = hn::Max(size, hn::Abs(c[k].value.high) + c[k].radius);
    const Vector factor = normaliser(size, exponent);
    for (std::size_t k = 0; k < terms; ++k) {
      c[k] = {c[k].value.scaled(factor), hn::MulAdd(c[k].radius, factor, splat(underflow_floor))};
    }
  }
};

/// a * b in `room`, from the coefficient of t^lowest up to that of t^highest.
HWY_INLINE BallSeries multiply(Ball* room, const BallSeries& a, const BallSeries& b,
                               std::size_t lowest, std::size_t highest) {
  const std::size_t terms = std::min(a.terms + b.terms - 1, highest + 1);
  for (std::size_t k = lowest; k < terms; ++k) {
    const std::size_t first = k < b.terms ? 0 : k + 1 - b.terms;
    room[k] = dot(a.c + first, b.c + (k - first), std::min(k + 1, a.terms) - first);
  }
  return {room, terms, a.exponent + b.exponent};
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
