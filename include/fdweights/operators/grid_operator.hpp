// A linear operator on arrays of one to three dimensions, written as its formula and applied
// without a matrix. This header takes spans. Armadillo's types need <fdweights/fdweights.hpp> or
// <fdweights/armadillo/grid_operator.hpp> as well.
#pragma once

#include <fdweights/export.h>

#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <memory>
#include <span>

namespace fdw {

/// The most entries in the matrix of a grid operator.
inline constexpr std::size_t max_grid_entries = 1'000'000'000;

namespace detail {

struct Formula;
struct GridAccess;

/// Defined with the Armadillo front end.
template <class T>
struct ArmadilloGrid;

/// A vector, matrix or cube of Armadillo's, or an expression for one.
template <class Array>
concept GridArray = requires(const Array& array) {
  typename Array::elem_type;
  array.eval().memptr();
};

/// As an aggregate's first member, this keeps a list of extents from passing for its options.
struct ByNameOnly {
  constexpr ByNameOnly() {}
};

}  // namespace detail

/// result = scale * (L values) + keep * result. Both must be real unless the data are complex.
struct ApplyOptions {
  detail::ByNameOnly by_name_only = {};
  std::complex<double> scale = 1;
  /// If this is 0 the result is not read, and may hold anything.
  std::complex<double> keep = 0;
};

/// It owns copies of all its parts and never changes, so threads may share one. Copies are cheap.
class FDW_API GridOperator {
 public:
  /// Zero.
  GridOperator() : GridOperator(0.0) {}
  /// Multiplication by a number.
  GridOperator(double number) : GridOperator(std::complex<double>(number)) {}
  GridOperator(std::complex<double> number);
  GridOperator(std::complex<float> number) : GridOperator(std::complex<double>(number)) {}
  /// Multiplication by an array, entry by entry. For spans see coefficient().
  template <detail::GridArray Array>
  GridOperator(const Array& values)
      : GridOperator(detail::ArmadilloGrid<typename Array::elem_type>::coefficient(values)) {}

  // There are no moves, so that no operator is ever left empty.
  GridOperator(const GridOperator&) = default;
  GridOperator& operator=(const GridOperator&) = default;
  ~GridOperator() = default;

  GridOperator& operator+=(const GridOperator& other);
  GridOperator& operator-=(const GridOperator& other) { return *this += -other; }
  /// Composition: `other` acts first.
  GridOperator& operator*=(const GridOperator& other);
  GridOperator& operator/=(std::complex<double> divisor);

  friend GridOperator operator+(const GridOperator& a, const GridOperator& b) {
    return GridOperator(a) += b;
  }
  friend GridOperator operator-(const GridOperator& a, const GridOperator& b) {
    return GridOperator(a) -= b;
  }
  friend GridOperator operator*(const GridOperator& a, const GridOperator& b) {
    return GridOperator(a) *= b;
  }
  friend GridOperator operator/(const GridOperator& a, std::complex<double> divisor) {
    return GridOperator(a) /= divisor;
  }
  friend GridOperator operator-(const GridOperator& a) { return GridOperator(-1.0) *= a; }

  /// The extents of the result. They differ from the values' only where an operator has evaluation
  /// points of its own.
  [[nodiscard]] Extents result_extents(const Extents& extents) const;

  // The extents are those of the values. The result may overlap them, and they are then copied
  // first. After an Error the result is as it was.

  void apply(std::span<double> result, std::span<const double> values, const Extents& extents,
             const ApplyOptions& options = {}) const;
  void apply(std::span<float> result, std::span<const float> values, const Extents& extents,
             const ApplyOptions& options = {}) const;
  void apply(std::span<std::complex<double>> result, std::span<const std::complex<double>> values,
             const Extents& extents, const ApplyOptions& options = {}) const;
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

  /// The matrix that acts on values of these extents, with the first index running fastest.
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

/// An operator of one dimension, acting along axis 0, 1 or 2.
FDW_API GridOperator along(std::size_t axis, const BasicStencilOperator& d);
FDW_API GridOperator along(std::size_t axis, const BasicCompactOperator& d);
FDW_API GridOperator along(std::size_t axis, const BasicDenseOperator& d);
/// A sparse matrix with this many columns, and at most max_width entries in a row.
FDW_API GridOperator along(std::size_t axis, const Csr<>& matrix, std::size_t columns);

/// Multiplication by a copy of an array, entry by entry.
FDW_API GridOperator coefficient(std::span<const double> values, const Extents& extents);
FDW_API GridOperator coefficient(std::span<const float> values, const Extents& extents);
FDW_API GridOperator coefficient(std::span<const std::complex<double>> values,
                                 const Extents& extents);
FDW_API GridOperator coefficient(std::span<const std::complex<float>> values,
                                 const Extents& extents);

namespace detail {

/// What the front ends need beside the public members.
struct FDW_API GridAccess {
  static GridOperator make(Formula formula);
  static const Formula& formula(const GridOperator& op) { return *op.formula_; }

  /// Refuses all that apply() would, except a result of the wrong size, and gives that size.
  static Extents check(const GridOperator& op, const Extents& extents, const ApplyOptions& options,
                       bool single_precision, bool complex);
  /// The real and the imaginary part of the matrix.
  static std::array<Csr<>, 2> matrix(const GridOperator& op, const Extents& extents);
};

}  // namespace detail
}  // namespace fdw
