// What every operator along one axis does with Armadillo's vectors, matrices and cubes.
#pragma once

#include <algorithm>
#include <armadillo>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/support/error.hpp>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdw {

/// What an operator acts on.
template <class T>
concept Sample = std::same_as<T, double> || std::same_as<T, std::complex<double>>;

namespace detail {

template <class T, class Source>
arma::Col<T> converted(const std::vector<Source>& values) {
  arma::Col<T> result(values.size(), arma::fill::none);
  std::copy(values.begin(), values.end(), result.begin());
  return result;
}

/// Compressed rows are the compressed columns of the transpose.
template <Sample T, std::integral Index, std::convertible_to<T> Entry>
arma::SpMat<T> sparse_matrix(const Csr<Index, Entry>& rows, std::size_t columns) {
  if (rows.rows() == 0) return arma::SpMat<T>(0, columns);
  return arma::SpMat<T>(converted<arma::uword>(rows.columns), converted<arma::uword>(rows.starts),
                        converted<T>(rows.values), columns, rows.rows())
      .st();
}

}  // namespace detail

/// An operator along one axis, with the verbs that take and give Armadillo's types.
template <std::derived_from<BasicAxisOperator> Basic>
class WithArmadillo : public Basic {
 public:
  using Basic::apply;
  using Basic::Basic;

  /// The same operator.
  explicit WithArmadillo(Basic basic) : Basic(std::move(basic)) {}

  /// The quadrature weights that go with Closure::sbp, one for each row.
  [[nodiscard]] arma::vec norm() const { return Basic::norm(); }

  /// The matrix, rows() x columns(). All kinds but stencil operators fill every row.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> sparse() const {
    return detail::sparse_matrix<T>(this->template csr<arma::uword>(), this->columns());
  }

  /// The same, as a dense matrix.
  [[nodiscard]] arma::mat dense() const { return arma::mat(sparse()); }

  /// Axis 0 runs down each column and axis 1 along each row. If left out it is 0, or 1 for a single
  /// row. A result that has the right size already keeps its storage.
  template <Sample T, class Values>
  void apply(arma::Mat<T>& result, const arma::Base<T, Values>& values,
             std::optional<std::size_t> axis = std::nullopt) const {
    const arma::Mat<T>& data = values.get_ref();
    const bool single_row = data.n_rows == 1 && data.n_cols > 1 && this->columns() > 1;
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

  /// Down each column of each slice.
  template <Sample T, class Values>
  [[nodiscard]] arma::Cube<T> operator*(const arma::BaseCube<T, Values>& values) const {
    arma::Cube<T> result;
    apply(result, values, 0);
    return result;
  }

 private:
  template <Sample T>
  static void set_extents(arma::Mat<T>& result, const Extents& extents) {
    if ((result.vec_state == 1 && extents.columns != 1) ||
        (result.vec_state == 2 && extents.rows != 1)) {
      detail::fail(ErrorCode::shape_mismatch, "the result is ", extents.rows, " x ",
                   extents.columns, ", which this kind of vector cannot hold; pass a matrix");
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
    const Extents wanted = detail::applied_extents(extents, axis, this->rows(), this->columns());
    if (&result == &values) return apply_resizing(result, Array(values), extents, axis);
    set_extents(result, wanted);
    this->apply(std::span(result.memptr(), result.n_elem),
                std::span(values.memptr(), values.n_elem), extents, axis);
  }
};

/// A linear map along one axis, of any kind: every stencil, compact, dense and Fourier operator
/// converts to it.
class AxisOperator : public WithArmadillo<BasicAxisOperator> {
 public:
  /// A cheap copy, which a later update of the original does not change.
  AxisOperator(BasicAxisOperator any) : WithArmadillo(std::move(any)) {}
};

}  // namespace fdw
