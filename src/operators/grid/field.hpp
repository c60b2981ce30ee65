// An array of coefficients, real or complex, in the precision that it came in.
#pragma once

#include <hwy/aligned_allocator.h>

#include <array>
#include <complex>
#include <cstddef>
#include <fdweights/operators/grid_array.hpp>
#include <functional>
#include <memory>

namespace fdw::detail {

std::size_t entry_bytes(const ArrayView& array);
std::complex<double> entry_of(const ArrayView& array, std::size_t i);
bool arrays_overlap(const ArrayView& a, const ArrayView& b);

/// Refuses a coefficient that cannot multiply values of this shape. A single column fits any shape
/// of its size: it lists the entries in their order in memory.
void require_coefficient_fits(const ArrayView& coefficient, const Extents& shape);
/// The step in its entries along each axis of that shape.
std::array<std::size_t, 3> coefficient_steps(const ArrayView& coefficient, const Extents& shape);

class CoefficientField {
 public:
  /// Keeps a copy. Refuses entries that are not finite.
  explicit CoefficientField(const ArrayView& values);
  /// Asks for the caller's array at each use. The owner is the address of whatever holds it.
  CoefficientField(std::function<ArrayView()> current, const void* owner);

  /// The product, entry by entry. Null if the two must stay apart: if one changes, they repeat
  /// along different axes, or the product would underflow.
  static std::shared_ptr<const CoefficientField> product(const CoefficientField& a,
                                                         const CoefficientField& b);

  [[nodiscard]] ArrayView view() const { return current_ ? current_() : view_; }
  [[nodiscard]] bool changes() const { return owner_ != nullptr; }
  /// The size of the largest real or imaginary part; 1 if they change.
  [[nodiscard]] double largest() const { return largest_; }

  /// Whether the two will always have the same entries.
  bool operator==(const CoefficientField& other) const;

 private:
  ArrayView view_;
  double largest_ = 1;
  hwy::AlignedFreeUniquePtr<std::byte[]> storage_;
  std::function<ArrayView()> current_;
  const void* owner_ = nullptr;
};

}  // namespace fdw::detail
