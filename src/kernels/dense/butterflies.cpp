#include "kernels/dense/butterflies.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/dense/butterflies.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Backwards = Butterflies::Backwards;

/// The last vector of a run overlaps the one before it.
template <Backwards Which, class Tag>
void butterflies_in(Tag tag, const Butterflies job) {
  const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(tag));
  const auto length = static_cast<std::ptrdiff_t>(job.length);
  const auto sign = hn::Set(tag, job.sign);
  for (std::ptrdiff_t run = 0; run < static_cast<std::ptrdiff_t>(job.count); ++run) {
    const auto start = [run](auto runs) { return runs.first + run * runs.step; };
    for (std::ptrdiff_t next = 0; next < length; next += lanes) {
      const std::ptrdiff_t i = std::min(next, length - lanes);
      const std::ptrdiff_t mirrored = 1 - lanes - i;
      const auto a = hn::LoadU(tag, start(job.a) + i);
      const auto b = Which == Backwards::b
                         ? hn::Reverse(tag, hn::LoadU(tag, start(job.b) + mirrored))
                         : hn::LoadU(tag, start(job.b) + i);
      hn::StoreU(a + b, tag, start(job.sum) + i);
      if constexpr (Which == Backwards::difference) {
        hn::StoreU(hn::Reverse(tag, sign * (a - b)), tag, start(job.difference) + mirrored);
      } else {
        hn::StoreU(sign * (a - b), tag, start(job.difference) + i);
      }
    }
  }
}

template <Backwards Which>
void butterflies_of(const Butterflies& job) {
  constexpr hn::ScalableTag<double> tag;
  if (job.length >= hn::Lanes(tag)) return butterflies_in<Which>(tag, job);
  butterflies_in<Which>(hn::CappedTag<double, 1>(), job);
}

void any_butterflies(const Butterflies& job) {
  if (job.backwards == Backwards::b) return butterflies_of<Backwards::b>(job);
  if (job.backwards == Backwards::difference) return butterflies_of<Backwards::difference>(job);
  butterflies_of<Backwards::none>(job);
}

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(any_butterflies);

void add_and_subtract(const Butterflies& job) { HWY_DYNAMIC_DISPATCH(any_butterflies)(job); }

}  // namespace fdw::detail
#endif
