// What every operator along one axis does with Armadillo's vectors, matrices and cubes.
#pragma once

#include <armadillo>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <optional>
#include <span>
#include <type_traits>

namespace fdw {

/// What an operator acts on.
template <class T>
concept Sample = std::same_as<T, double> || std::same_as<T, std::complex<double>>;

namespace detail {

/// A base of Operator, which has rows(), columns() and apply(span, span, extents, axis).
template <class Operator>
class AxisVerbs {
 public:
  /// Axis 0 runs down each column and axis 1 along each row. If left out it is 0, or 1 for a single
  /// row. A result that has the right size already keeps its storage.
  template <Sample T, class Values>
  void apply(arma::Mat<T>& result, const arma::Base<T, Values>& values,
             std::optional<std::size_t> axis = std::nullopt) const {
    const arma::Mat<T>& data = values.get_ref();
    const bool single_row = data.n_rows == 1 && data.n_cols > 1 && self().columns() > 1;
    apply_resizing(result, data, {data.n_rows, data.n_cols}, axis.value_or(single_row ? 1 : 0));
  }

  /// Axis 2 runs across the slices.
  template <Sample T, class Values>
  void apply(arma::Cube<T>& result, const arma::BaseCube<T, Values>& values,
             std::size_t axis = 0) const {
    const arma::Cube<T>& data = values.get_ref();
    apply_resizing(result, data, {data.n_rows, data.n_cols, data.n_slices}, axis);
  }

  /// The matrix product: down each column.
  template <Sample T, class Values>
  [[nodiscard]] auto operator*(const arma::Base<T, Values>& values) const {
    std::conditional_t<Values::is_col, arma::Col<T>, arma::Mat<T>> result;
    apply(result, values, 0);
    return result;
  }

  template <Sample T, class Values>
  [[nodiscard]] arma::Cube<T> operator*(const arma::BaseCube<T, Values>& values) const {
    arma::Cube<T> result;
    apply(result, values, 0);
    return result;
  }

 private:
  [[nodiscard]] const Operator& self() const { return static_cast<const Operator&>(*this); }

  template <Sample T>
  static void set_extents(arma::Mat<T>& result, const Extents& extents) {
    if ((result.vec_state == 1 && extents.columns != 1) ||
        (result.vec_state == 2 && extents.rows != 1)) {
      fail(ErrorCode::shape_mismatch, "the result is ", extents.rows, " x ", extents.columns,
           ", which this kind of vector cannot hold; pass a matrix");
    }
    result.set_size(extents.rows, extents.columns);
  }

  template <Sample T>
  static void set_extents(arma::Cube<T>& result, const Extents& extents) {
    result.set_size(extents.rows, extents.columns, extents.slices);
  }

  template <class Array>
  void apply_resizing(Array& result, const Array& values, const Extents& extents,
                      std::size_t axis) const {
    const Extents wanted = applied_extents(extents, axis, self().rows(), self().columns());
    if (&result == &values) return apply_resizing(result, Array(values), extents, axis);
    set_extents(result, wanted);
    self().apply(std::span(result.memptr(), result.n_elem),
                 std::span(values.memptr(), values.n_elem), extents, axis);
  }
};

}  // namespace detail
}  // namespace fdw
