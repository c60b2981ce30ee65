// A linear operator on arrays of one to three dimensions, written as its formula and applied
// without a matrix. This header takes spans. Armadillo's types need <fdweights/fdweights.hpp> or
// <fdweights/armadillo/grid_operator.hpp> as well.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/operators/grid_array.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <functional>
#include <memory>
#include <ranges>
#include <span>

namespace fdw {

/// The most entries in the matrix of a grid operator.
inline constexpr std::size_t max_grid_entries = 1'000'000'000;

namespace detail {

struct Formula;
struct GridAccess;

/// As an aggregate's first member, this keeps a list of extents from passing for its options.
struct ByNameOnly {
  constexpr ByNameOnly() {}
};

}  // namespace detail

/// result = scale * (L values) + keep * result. Both must be real unless the data are complex.
struct ApplyOptions {
  detail::ByNameOnly by_name_only = {};  ///< holds nothing, and is never given
  std::complex<double> scale = 1;        ///< multiplies the operator's result
  /// If this is 0 the result is not read, and may hold anything.
  std::complex<double> keep = 0;
};

/// A formula in operators along axes, numbers and arrays. It owns copies of all its parts but those
/// given by changing(), and never changes itself, so threads may share one. Copies are cheap.
class FDW_API GridOperator {
 public:
  /// Zero.
  GridOperator() : GridOperator(0.0) {}
  /// Multiplication by a number.
  GridOperator(double number) : GridOperator(std::complex<double>(number)) {}
  /// Multiplication by a complex number. Throws an Error unless it is finite.
  GridOperator(std::complex<double> number);
  /// The same, from single precision.
  GridOperator(std::complex<float> number) : GridOperator(std::complex<double>(number)) {}
  /// Multiplication by an array, entry by entry. For spans see coefficient().
  template <detail::GridArray Array>
  GridOperator(const Array& values)
      : GridOperator(detail::ArmadilloGrid<typename Array::elem_type>::coefficient(values)) {}

  /// Shares the other's parts. There are no moves, so that no operator is ever left empty.
  GridOperator(const GridOperator&) = default;
  /// Shares the other's parts.
  GridOperator& operator=(const GridOperator&) = default;
  ~GridOperator() = default;

  /// Adds an operator that gives results of the same shape.
  GridOperator& operator+=(const GridOperator& other);
  /// Subtracts one.
  GridOperator& operator-=(const GridOperator& other) { return *this += -other; }
  /// Composition: `other` acts first.
  GridOperator& operator*=(const GridOperator& other);
  /// Divides by a number. Throws an Error if it is zero.
  GridOperator& operator/=(std::complex<double> divisor);

  /// The sum.
  friend GridOperator operator+(const GridOperator& a, const GridOperator& b) {
    return GridOperator(a) += b;
  }
  /// The difference.
  friend GridOperator operator-(const GridOperator& a, const GridOperator& b) {
    return GridOperator(a) -= b;
  }
  /// The composition, in which b acts first.
  friend GridOperator operator*(const GridOperator& a, const GridOperator& b) {
    return GridOperator(a) *= b;
  }
  /// The quotient by a number that is not zero.
  friend GridOperator operator/(const GridOperator& a, std::complex<double> divisor) {
    return GridOperator(a) /= divisor;
  }
  /// The negative.
  friend GridOperator operator-(const GridOperator& a) { return GridOperator(-1.0) *= a; }

  /// The extents of the result. They differ from the values' only where an operator has evaluation
  /// points of its own.
  [[nodiscard]] Extents result_extents(const Extents& extents) const;

  /// result = scale * (L values) + keep * result. The extents are those of the values. The result
  /// may overlap them, at the cost of a copy. Throws an Error for a shape that does not fit, or a
  /// number that the data's type cannot hold, and the result is then as it was.
  void apply(std::span<double> result, std::span<const double> values, const Extents& extents,
             const ApplyOptions& options = {}) const;
  /// The same in single precision.
  void apply(std::span<float> result, std::span<const float> values, const Extents& extents,
             const ApplyOptions& options = {}) const;
  /// The same for complex data.
  void apply(std::span<std::complex<double>> result, std::span<const std::complex<double>> values,
             const Extents& extents, const ApplyOptions& options = {}) const;
  /// The same for complex data in single precision.
  void apply(std::span<std::complex<float>> result, std::span<const std::complex<float>> values,
             const Extents& extents, const ApplyOptions& options = {}) const;

  /// On a vector, matrix or cube. A result of another size is resized, unless it is to be kept.
  template <detail::GridArray Result, detail::GridArray Values>
    requires std::same_as<typename Result::elem_type, typename Values::elem_type>
  void apply(Result& result, const Values& values, const ApplyOptions& options = {}) const {
    detail::ArmadilloGrid<typename Result::elem_type>::apply(*this, result, values, options);
  }

  /// L values, as a new array.
  template <detail::GridArray Values>
  [[nodiscard]] auto operator()(const Values& values) const {
    return detail::ArmadilloGrid<typename Values::elem_type>::applied(*this, values);
  }

  /// The matrix that acts on values of these extents, with the first index running fastest. Throws
  /// an Error for complex coefficients, and past max_grid_entries.
  [[nodiscard]] Csr<> csr(const Extents& extents) const;
  /// The same as an arma::SpMat<T>. Complex coefficients need T = std::complex<double>.
  template <class T = double>
  [[nodiscard]] auto sparse(const Extents& extents) const {
    return detail::ArmadilloGrid<T>::sparse(*this, extents);
  }

 private:
  friend struct detail::GridAccess;
  explicit GridOperator(std::shared_ptr<const detail::Formula> formula);

  std::shared_ptr<const detail::Formula> formula_;
};

/// An operator of any kind, acting on every line along axis 0, 1 or 2.
FDW_API GridOperator along(std::size_t axis, const BasicAxisOperator& d);
/// A sparse matrix with this many columns. Throws an Error if it is malformed or not finite.
FDW_API GridOperator along(std::size_t axis, const Csr<>& matrix, std::size_t columns);

/// Multiplication by a copy of an array with these extents, entry by entry. Throws an Error if an
/// entry is not finite.
FDW_API GridOperator coefficient(std::span<const double> values, const Extents& extents);
/// The same in single precision.
FDW_API GridOperator coefficient(std::span<const float> values, const Extents& extents);
/// The same for complex entries.
FDW_API GridOperator coefficient(std::span<const std::complex<double>> values,
                                 const Extents& extents);
/// The same for complex entries in single precision.
FDW_API GridOperator coefficient(std::span<const std::complex<float>> values,
                                 const Extents& extents);

namespace detail {

/// What the front ends need beside the public members.
struct FDW_API GridAccess {
  static GridOperator make(Formula formula);
  static const Formula& formula(const GridOperator& op) { return *op.formula_; }

  static GridOperator coefficient(const ArrayView& values);
  static GridOperator profile(std::size_t axis, ArrayView values);
  /// The owner is the address of whatever holds the array.
  static GridOperator changing(std::function<ArrayView()> current, const void* owner);

  /// Refuses all that apply() would, except a result of the wrong size, and gives that size.
  static Extents check(const GridOperator& op, const Extents& extents, const ApplyOptions& options,
                       bool single_precision, bool complex);
  /// The real and the imaginary part of the matrix.
  static std::array<Csr<>, 2> matrix(const GridOperator& op, const Extents& extents);
};

}  // namespace detail

/// Multiplication by a coefficient that varies only along axis 0, 1 or 2. It keeps a copy of the
/// values, a span or a std::vector with one for each point of that axis, which must be finite.
template <detail::GridRange Range>
  requires(!detail::GridArray<Range>)
GridOperator profile(std::size_t axis, const Range& values) {
  return detail::GridAccess::profile(
      axis, detail::view_of_array(std::ranges::data(values), {std::ranges::size(values)}));
}

/// The same, from a vector of Armadillo's or an expression for one.
template <detail::GridArray Array>
GridOperator profile(std::size_t axis, const Array& values) {
  return detail::ArmadilloGrid<typename Array::elem_type>::profile(axis, values);
}

/// Multiplication by a vector, matrix or cube of Armadillo's that is read afresh at every call, and
/// never copied or checked. It may be assigned to or swapped, but must outlive the operator's use.
template <detail::StoredGridArray Array>
GridOperator changing(const Array& values) {
  return detail::GridAccess::changing(
      [&values] { return detail::ArmadilloGrid<typename Array::elem_type>::view(values); },
      &values);
}

/// A temporary or an expression would be gone before it was read.
template <detail::GridArray Array>
void changing(const Array&& values) = delete;

/// The same for a span or a std::vector with these extents, whose entries must stay where they are.
template <detail::GridRange Range>
  requires std::ranges::borrowed_range<Range>
GridOperator changing(Range&& values, const Extents& extents) {
  const detail::ArrayView view = detail::view_of_array(values, extents, "coefficient");
  return detail::GridAccess::changing([view] { return view; }, view.data);
}

}  // namespace fdw
