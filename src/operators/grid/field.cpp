#include "operators/grid/field.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fdweights/support/error.hpp>
#include <limits>
#include <new>
#include <utility>
#include <vector>

#include "kernels/grid/lookahead.hpp"

namespace fdw::detail {
namespace {

bool repeats_anywhere(const ArrayView& array) {
  return array.repeats[0] || array.repeats[1] || array.repeats[2];
}

bool coefficient_fits(const ArrayView& array, const Extents& shape) {
  if (!repeats_anywhere(array) && array.extents == Extents{shape.size()}) return true;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!array.repeats[axis] && array.extents[axis] != shape[axis]) return false;
  }
  return true;
}

template <class T>
std::complex<double> typed_entry(const ArrayView& array, std::size_t i) {
  const T* numbers = static_cast<const T*>(array.data);
  return array.complex ? std::complex<double>(numbers[2 * i], numbers[2 * i + 1]) : numbers[i];
}

}  // namespace

std::size_t entry_bytes(const ArrayView& array) {
  return (array.single_precision ? sizeof(float) : sizeof(double)) * (array.complex ? 2 : 1);
}

std::complex<double> entry_of(const ArrayView& array, std::size_t i) {
  return array.single_precision ? typed_entry<float>(array, i) : typed_entry<double>(array, i);
}

bool arrays_overlap(const ArrayView& a, const ArrayView& b) {
  const auto start = [](const ArrayView& v) { return reinterpret_cast<std::uintptr_t>(v.data); };
  const auto end = [&](const ArrayView& v) { return start(v) + v.extents.size() * entry_bytes(v); };
  return std::max(start(a), start(b)) < std::min(end(a), end(b));
}

void require_coefficient_fits(const ArrayView& coefficient, const Extents& shape) {
  if (coefficient_fits(coefficient, shape)) return;
  for (std::size_t axis = 0; repeats_anywhere(coefficient) && axis < 3; ++axis) {
    if (coefficient.repeats[axis] || coefficient.extents[axis] == shape[axis]) continue;
    fail(ErrorCode::shape_mismatch, "a profile has ", coefficient.extents[axis],
         " values along axis ", axis, ", but what it multiplies is ", shape_text(shape),
         "; give one value for each point of that axis");
  }
  fail(ErrorCode::shape_mismatch, "a coefficient is ", shape_text(coefficient.extents),
       ", but what it multiplies is ", shape_text(shape), "; give one coefficient for each point");
}

std::array<std::size_t, 3> coefficient_steps(const ArrayView& coefficient, const Extents& shape) {
  std::array<std::size_t, 3> steps{};
  for (std::size_t axis = 0, step = 1; axis < 3; ++axis) {
    if (coefficient.repeats[axis]) continue;
    steps[axis] = step;
    step *= shape[axis];
  }
  return steps;
}

CoefficientField::CoefficientField(const ArrayView& values) : view_(values), largest_(0) {
  const Extents& shape = values.extents;
  const std::size_t count = shape.size();
  for (std::size_t i = 0; i < count; ++i) {
    const std::complex<double> value = entry_of(values, i);
    if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
      fail(ErrorCode::not_finite, "the coefficient at (", i % shape.rows, ", ",
           i / shape.rows % shape.columns, ", ", i / shape.rows / shape.columns, ") is ",
           std::isfinite(value.real()) ? value.imag() : value.real(), "; give finite coefficients");
    }
    largest_ = std::max({largest_, std::abs(value.real()), std::abs(value.imag())});
  }
  // The copy starts where the original did in a cache line, as the data are then likely to.
  const std::size_t bytes = count * entry_bytes(values);
  storage_ = hwy::AllocateAligned<std::byte>(bytes + cache_line_bytes);
  if (!storage_) throw std::bad_alloc();
  std::byte* copy = &storage_[reinterpret_cast<std::uintptr_t>(values.data) % cache_line_bytes];
  std::copy_n(static_cast<const std::byte*>(values.data), bytes, copy);
  view_.data = copy;
}

CoefficientField::CoefficientField(std::function<ArrayView()> current, const void* owner)
    : view_(current()), current_(std::move(current)), owner_(owner ? owner : this) {}

std::shared_ptr<const CoefficientField> CoefficientField::product(const CoefficientField& a,
                                                                  const CoefficientField& b) {
  if (a.changes() || b.changes() || a.view_.repeats != b.view_.repeats) return nullptr;
  ArrayView product = coefficient_fits(a.view_, b.view_.extents) ? b.view_ : a.view_;
  if (!coefficient_fits(b.view_, product.extents)) {
    fail(ErrorCode::shape_mismatch, "a coefficient of ", shape_text(a.view_.extents),
         " multiplies one of ", shape_text(b.view_.extents), "; give them the same shape");
  }
  product.single_precision = false;
  product.complex = a.view_.complex || b.view_.complex;
  const std::size_t count = product.extents.size();
  std::vector<double> numbers;
  numbers.reserve(product.complex ? 2 * count : count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::complex<double> left = entry_of(a.view_, i);
    const std::complex<double> right = entry_of(b.view_, i);
    const std::complex<double> value = left * right;
    const double size = std::max(std::abs(value.real()), std::abs(value.imag()));
    if (size < std::numeric_limits<double>::min() && left != 0.0 && right != 0.0) return nullptr;
    numbers.push_back(value.real());
    if (product.complex) numbers.push_back(value.imag());
  }
  product.data = numbers.data();
  return std::make_shared<const CoefficientField>(product);
}

bool CoefficientField::operator==(const CoefficientField& other) const {
  ArrayView moved = other.view_;
  moved.data = view_.data;
  if (owner_ != other.owner_ || largest_ != other.largest_ || moved != view_) return false;
  return changes() ||
         std::memcmp(view_.data, other.view_.data, view_.extents.size() * entry_bytes(view_)) == 0;
}

}  // namespace fdw::detail
