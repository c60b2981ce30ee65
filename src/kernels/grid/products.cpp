// Most of these loops are plain enough for the compiler to vectorise for each target.
#include "kernels/grid/products.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/products.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <array>

HWY_BEFORE_NAMESPACE();
namespace fdw::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Complex data times real coefficients of their own precision, as far as whole vectors go. The
/// compiler would take one entry at a time. Gives the number that are done.
template <class T>
std::size_t multiply_pairs(T* result, const T* values, const T* c, std::size_t count) {
  constexpr hn::ScalableTag<T> tag;
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  std::size_t i = 0;
  if constexpr (lanes > 1) {
    std::array<hwy::MakeSigned<T>, 2 * lanes> twice{};
    for (std::size_t k = 0; k < twice.size(); ++k)
      twice[k] = static_cast<hwy::MakeSigned<T>>(k / 2);
    const auto lower = hn::SetTableIndices(tag, twice.data());
    const auto upper = hn::SetTableIndices(tag, twice.data() + lanes);
    for (; i + lanes <= count; i += lanes) {
      const auto factors = hn::LoadU(tag, c + i);
      const auto first = hn::TableLookupLanes(factors, lower) * hn::LoadU(tag, values + 2 * i);
      const auto second =
          hn::TableLookupLanes(factors, upper) * hn::LoadU(tag, values + 2 * i + lanes);
      hn::StoreU(first, tag, result + 2 * i);
      hn::StoreU(second, tag, result + 2 * i + lanes);
    }
  }
  return i;
}

template <class C, std::size_t Step, class T>
void multiply_typed(const ProductRun<T>& run) {
  T* HWY_RESTRICT result = run.result;
  const T* HWY_RESTRICT values = run.values;
  const C* HWY_RESTRICT c = static_cast<const C*>(run.coefficient);
  const std::size_t count = run.entries;
  // NOLINTNEXTLINE(bugprone-branch-clone): it does not look inside OpenMP loops
  if (run.parts == 1) {
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) result[i] = static_cast<T>(c[Step * i] * values[i]);
  } else if (!run.complex) {
    std::size_t done = 0;
    if constexpr (std::same_as<C, T> && Step == 1) done = multiply_pairs(result, values, c, count);
#pragma omp simd
    for (std::size_t i = done; i < count; ++i) {
      result[2 * i] = static_cast<T>(c[Step * i] * values[2 * i]);
      result[2 * i + 1] = static_cast<T>(c[Step * i] * values[2 * i + 1]);
    }
  } else {
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      const C real = c[2 * Step * i];
      const C imaginary = c[2 * Step * i + 1];
      result[2 * i] = static_cast<T>(real * values[2 * i] - imaginary * values[2 * i + 1]);
      result[2 * i + 1] = static_cast<T>(real * values[2 * i + 1] + imaginary * values[2 * i]);
    }
  }
}

template <class T>
void multiply_by_any(const ProductRun<T>& run) {
  if (run.single_precision) {
    run.level ? multiply_typed<float, 0>(run) : multiply_typed<float, 1>(run);
  } else {
    run.level ? multiply_typed<double, 0>(run) : multiply_typed<double, 1>(run);
  }
}

void product_of_doubles(const ProductRun<double>& run) { multiply_by_any(run); }
void product_of_floats(const ProductRun<float>& run) { multiply_by_any(run); }

}  // namespace
}  // namespace fdw::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdw::detail {

HWY_EXPORT(product_of_doubles);
HWY_EXPORT(product_of_floats);

void multiply_entries(const ProductRun<double>& run) {
  HWY_DYNAMIC_DISPATCH(product_of_doubles)(run);
}
void multiply_entries(const ProductRun<float>& run) {
  HWY_DYNAMIC_DISPATCH(product_of_floats)(run);
}

}  // namespace fdw::detail
#endif
