// An array of coefficients, real or complex, kept in the precision that it came in.
#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <complex>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>

#include "operators/grid/shape.hpp"

namespace fdw::detail {

class CoefficientField {
 public:
  /// T is double or float, or a complex of either. Refuses entries that are not finite.
  template <class T>
  CoefficientField(std::span<const T> values, const GridShape& shape);
  /// The product, entry by entry.
  CoefficientField(const CoefficientField& a, const CoefficientField& b);

  [[nodiscard]] const GridShape& shape() const { return shape_; }
  /// A single column fits any shape of its size: it lists the entries in their order in memory.
  [[nodiscard]] bool fits(const GridShape& shape) const {
    return shape == shape_ || (shape_[0] == size_ && size_ == points_in(shape));
  }
  [[nodiscard]] bool complex() const { return complex_; }
  /// The size of the largest real or imaginary part.
  [[nodiscard]] double largest() const { return largest_; }

  [[nodiscard]] std::complex<double> operator[](std::size_t i) const {
    return {number(i), complex_ ? number(size_ + i) : 0.0};
  }

  /// The real parts and then any imaginary ones, or null if they are not stored as T.
  template <std::floating_point T>
  [[nodiscard]] const T* stored() const {
    return std::get<Storage<T>>(numbers_).get();
  }

  /// `count` real (0) or imaginary (1) parts from entry `first` on, converted into `buffer` if need
  /// be.
  template <std::floating_point T>
  const T* read(T* buffer, std::size_t part, std::size_t first, std::size_t count) const {
    using Other = std::conditional_t<std::same_as<T, float>, double, float>;
    if (stored<T>()) return stored<T>() + (part * size_ + first);
    std::copy_n(stored<Other>() + (part * size_ + first), count, buffer);
    return buffer;
  }

 private:
  template <class T>
  using Storage = hwy::AlignedFreeUniquePtr<T[]>;

  template <std::floating_point T, std::invocable<std::size_t> Entry>
  void fill(Entry entry);

  [[nodiscard]] double number(std::size_t k) const {
    return stored<double>() ? stored<double>()[k] : stored<float>()[k];
  }

  GridShape shape_;
  std::size_t size_;
  bool complex_;
  double largest_ = 0;
  std::tuple<Storage<double>, Storage<float>> numbers_;
};

}  // namespace fdw::detail
