#include <fdweights/series/deflation.hpp>
#include <fdweights/series/inversion.hpp>
#include <fdweights/series/reference.hpp>

#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"

namespace fdw::detail {
namespace {

/// Keeps the compiler from moving arithmetic out of a FloatingPointScope.
template <std::invocable Work>
[[gnu::noinline]] auto out_of_line(const Work& work) {
  return work();
}

template <CompiledScalar T, std::invocable Work>
auto in_standard_arithmetic(const Work& work) {
  const std::conditional_t<Hardware<T>, FloatingPointScope, MpfrScope> scope;
  return out_of_line(work);
}

}  // namespace

template <CompiledScalar T>
void Compiled<T>::multiply(std::span<T> product, Values<T> left, Values<T> right) {
  in_standard_arithmetic<T>([&] { generic_multiply(product, left, right); });
}

template <CompiledScalar T>
void Compiled<T>::divide(std::span<T> quotient, Values<T> numerator, Values<T> denominator) {
  in_standard_arithmetic<T>([&] { generic_divide(quotient, numerator, denominator); });
}

template <CompiledScalar T>
Remainder<T> Compiled<T>::deflate(std::span<T> quotient, Values<T> polynomial, const T& root,
                                  const DeflationOptions& options) {
  return in_standard_arithmetic<T>(
      [&] { return generic_deflate(quotient, polynomial, root, options); });
}

template <CompiledScalar T>
std::span<const T> Compiled<T>::checked_coefficients(Values<T> values) {
  return in_standard_arithmetic<T>([&] { return detail::checked_coefficients(values); });
}

template <CompiledScalar T>
Reference Compiled<T>::to_reference(Values<T> values, Precision precision) {
  return in_standard_arithmetic<T>([&] { return generic_to_reference(values, precision); });
}

template struct Compiled<float>;
template struct Compiled<double>;
template struct Compiled<long double>;
template struct Compiled<std::complex<float>>;
template struct Compiled<std::complex<double>>;
template struct Compiled<std::complex<long double>>;
template struct Compiled<Mpfr>;
template struct Compiled<ComplexMpfr>;

}  // namespace fdw::detail
