#include "operators/grid/field.hpp"

#include <cmath>
#include <fdweights/support/error.hpp>
#include <new>

namespace fdw::detail {

template <std::floating_point T, std::invocable<std::size_t> Entry>
void CoefficientField::fill(Entry entry) {
  auto& numbers = std::get<Storage<T>>(numbers_);
  numbers = hwy::AllocateAligned<T>(std::max<std::size_t>(complex_ ? 2 * size_ : size_, 1));
  if (!numbers) throw std::bad_alloc();
  for (std::size_t i = 0; i < size_; ++i) {
    const std::complex<double> value = entry(i);
    if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
      fail(ErrorCode::not_finite, "the coefficient at (", i % shape_[0], ", ",
           i / shape_[0] % shape_[1], ", ", i / shape_[0] / shape_[1], ") is ",
           std::isfinite(value.real()) ? value.imag() : value.real(), "; give finite coefficients");
    }
    largest_ = std::max({largest_, std::abs(value.real()), std::abs(value.imag())});
    numbers[i] = static_cast<T>(value.real());
    if (complex_) numbers[size_ + i] = static_cast<T>(value.imag());
  }
}

template <class T>
CoefficientField::CoefficientField(std::span<const T> values, const GridShape& shape)
    : shape_(shape), size_(values.size()), complex_(!std::floating_point<T>) {
  require_entry_count("coefficient", values.size(), shape);
  fill<decltype(std::real(T()))>([&](std::size_t i) { return std::complex<double>(values[i]); });
}

template CoefficientField::CoefficientField(std::span<const double>, const GridShape&);
template CoefficientField::CoefficientField(std::span<const float>, const GridShape&);
template CoefficientField::CoefficientField(std::span<const std::complex<double>>,
                                            const GridShape&);
template CoefficientField::CoefficientField(std::span<const std::complex<float>>, const GridShape&);

CoefficientField::CoefficientField(const CoefficientField& a, const CoefficientField& b)
    : shape_(a.fits(b.shape_) ? b.shape_ : a.shape_),
      size_(a.size_),
      complex_(a.complex_ || b.complex_) {
  if (!b.fits(shape_)) {
    fail(ErrorCode::shape_mismatch, "a coefficient of ", shape_text(a.shape_),
         " multiplies one of ", shape_text(b.shape_), "; give them the same shape");
  }
  fill<double>([&](std::size_t i) { return a[i] * b[i]; });
}

}  // namespace fdw::detail
