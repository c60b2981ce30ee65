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

/// Which of the two factors are complex.
enum class ComplexParts { neither, values, both };

template <ComplexParts Which, std::size_t Step, class T, class C>
HWY_INLINE void multiply_entry(T* result, const T* values, const C* c, std::size_t i) {
  if constexpr (Which == ComplexParts::neither) {
    result[i] = static_cast<T>(c[Step * i] * values[i]);
  } else if constexpr (Which == ComplexParts::values) {
    result[2 * i] = static_cast<T>(c[Step * i] * values[2 * i]);
    result[2 * i + 1] = static_cast<T>(c[Step * i] * values[2 * i + 1]);
  } else {
    const C real = c[2 * Step * i];
    const C imaginary = c[2 * Step * i + 1];
    result[2 * i] = static_cast<T>(real * values[2 * i] - imaginary * values[2 * i + 1]);
    result[2 * i + 1] = static_cast<T>(real * values[2 * i + 1] + imaginary * values[2 * i]);
  }
}

/// At -O2, GCC vectorises only a loop that is known to fill whole vectors.
template <ComplexParts Which, std::size_t Step, class T, class C>
HWY_NOINLINE void multiply_range(T* HWY_RESTRICT result, const T* HWY_RESTRICT values,
                                 const C* HWY_RESTRICT c, std::size_t i, std::size_t last) {
  constexpr std::size_t block = 16;
  for (; i + block <= last; i += block) {
    for (std::size_t k = 0; k < block; ++k) multiply_entry<Which, Step>(result, values, c, i + k);
  }
  for (; i < last; ++i) multiply_entry<Which, Step>(result, values, c, i);
}

template <class C, std::size_t Step, class T>
void multiply_typed(const ProductRun<T>& run) {
  const C* c = static_cast<const C*>(run.coefficient);
  const std::size_t count = run.entries;
  if (run.parts == 1)
    return multiply_range<ComplexParts::neither, Step>(run.result, run.values, c, 0, count);
  if (run.complex)
    return multiply_range<ComplexParts::both, Step>(run.result, run.values, c, 0, count);
  std::size_t done = 0;
  if constexpr (std::same_as<C, T> && Step == 1)
    done = multiply_pairs(run.result, run.values, c, count);
  multiply_range<ComplexParts::values, Step>(run.result, run.values, c, done, count);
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
