// What the kernels share: vectors of doubles, and the numbers that are made of them.
//
// A Number has: of(high, low); difference(z, x); a * d and mul_add(a, d, c), where d is a
// difference; join(a, b, c), which is a * b + c for two tidied coefficients; scaled(power of two);
// tidied(); store(high, low); and size(), which bounds its magnitude.
//
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(FDWEIGHTS_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FDWEIGHTS_LANES_INL
#undef FDWEIGHTS_LANES_INL
#else
#define FDWEIGHTS_LANES_INL
#endif

#include <hwy/highway.h>

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "kernels/dense/panels.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr std::size_t lanes = hn::MaxLanes(tag);

HWY_INLINE Vector splat(double value) { return hn::Set(tag, value); }

template <class N>
concept Number = requires(const N a, Vector v) {
  { join(a, a, mul_add(a, a * a, a)).scaled(v).tidied() } -> std::same_as<N>;
  { N::difference(v, v).size() } -> std::same_as<Vector>;
};

/// Uninitialised storage for vectors.
template <class T>
class Workspace {
 public:
  Workspace(std::size_t count, Memory memory)
      : bytes_(count * sizeof(T)), memory_(memory), data_(memory->allocate(bytes_, alignment)) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { memory_->deallocate(data_, bytes_, alignment); }

  [[nodiscard]] T* data() const { return static_cast<T*>(data_); }

 private:
  static constexpr std::size_t alignment = 64;
  std::size_t bytes_;
  Memory memory_;
  void* data_;
};

/// The power of two that brings `size` into [1, 2). What it takes out is added to `exponent`.
HWY_INLINE Vector normaliser(Vector size, Vector& exponent) {
  const hn::RebindToUnsigned<Tag> bits;
  const auto biased = hn::ShiftRight<52>(hn::BitCast(bits, size));
  const Vector offset = hn::BitCast(tag, hn::Or(biased, hn::BitCast(bits, splat(0x1p52))));
  exponent = exponent + (offset - splat(0x1p52 + 1023));
  return hn::BitCast(tag, hn::ShiftLeft<52>(hn::Set(bits, std::uint64_t{2046}) - biased));
}

/// Products are brought back near 1 after this many factors.
inline constexpr std::size_t normalising_period = 64;

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
