// Stencil operators and Fourier matrices in Armadillo's types. The meanings are those of
// <fdweights/operators.hpp>.
#pragma once

#include <armadillo>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/armadillo/weights.hpp>
#include <fdweights/operators.hpp>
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
template <Sample T, class Index>
arma::SpMat<T> sparse_matrix(const Csr<Index>& rows, std::size_t columns) {
  return arma::SpMat<T>(converted<arma::uword>(rows.columns), converted<arma::uword>(rows.starts),
                        converted<T>(rows.values), columns, rows.starts.size() - 1)
      .st();
}

/// Calls use(values) with a span over a vector or vector expression, copying only an expression.
template <class Expression, class Use>
auto with_span(const arma::Base<double, Expression>& values, Use use) {
  const arma::mat& matrix = values.get_ref();
  require_vector(matrix);
  return use(std::span<const double>(matrix.memptr(), matrix.n_elem));
}

}  // namespace detail

class StencilOperator : public BasicStencilOperator {
 public:
  using BasicStencilOperator::apply;
  using BasicStencilOperator::BasicStencilOperator;
  using BasicStencilOperator::update;

  template <class Nodes>
  StencilOperator(const arma::Base<double, Nodes>& nodes, int order,
                  const StencilOptions& options = {})
      : BasicStencilOperator(detail::with_span(nodes, [&](std::span<const double> x) {
          return BasicStencilOperator(x, order, options);
        })) {}

  explicit StencilOperator(BasicStencilOperator basic) : BasicStencilOperator(std::move(basic)) {}

  [[nodiscard]] arma::vec norm() const { return BasicStencilOperator::norm(); }

  template <class Nodes>
  void update(const arma::Base<double, Nodes>& nodes) {
    detail::with_span(nodes, [&](std::span<const double> x) { update(x); });
  }

  template <class Nodes, class Points>
  void update(const arma::Base<double, Nodes>& nodes, const arma::Base<double, Points>& at) {
    detail::with_span(nodes, [&](std::span<const double> x) {
      detail::with_span(at, [&](std::span<const double> z) { update(x, z); });
    });
  }

  /// Axis 0 runs down each column and axis 1 along each row. If left out it is 0, or 1 for a single
  /// row. A result that has the right size already keeps its storage.
  template <Sample T, class Values>
  void apply(arma::Mat<T>& result, const arma::Base<T, Values>& values,
             std::optional<std::size_t> axis = std::nullopt) const {
    const arma::Mat<T>& data = values.get_ref();
    const bool single_row = data.n_rows == 1 && data.n_cols > 1 && columns() > 1;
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

  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> sparse() const {
    return detail::sparse_matrix<T>(csr<arma::uword>(), columns());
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
    const Extents wanted = detail::applied_extents(extents, axis, rows(), columns());
    if (&result == &values) return apply_resizing(result, Array(values), extents, axis);
    set_extents(result, wanted);
    apply(std::span(result.memptr(), result.n_elem), std::span(values.memptr(), values.n_elem),
          extents, axis);
  }
};

template <class Nodes, class Coefficient>
StencilOperator diffusion(const arma::Base<double, Nodes>& nodes,
                          const arma::Base<double, Coefficient>& coefficient,
                          const StencilOptions& options = {}) {
  return detail::with_span(nodes, [&](std::span<const double> x) {
    return detail::with_span(coefficient, [&](std::span<const double> a) {
      return StencilOperator(diffusion(x, a, options));
    });
  });
}

template <class Coefficient>
StencilOperator diffusion(const Uniform& grid, const arma::Base<double, Coefficient>& coefficient,
                          const StencilOptions& options = {}) {
  return detail::with_span(coefficient, [&](std::span<const double> a) {
    return StencilOperator(diffusion(grid, a, options));
  });
}

inline void fourier_diffmat(arma::mat& result, std::size_t points, int order,
                            FourierOptions options = {}) {
  detail::require_fourier(points, order);
  std::vector<double> at;
  if (options.at) options.at = at = {options.at->begin(), options.at->end()};
  result.set_size(options.at ? at.size() : points, points);
  fourier_diffmat(view(result), order, options);
}

inline arma::mat fourier_diffmat(std::size_t points, int order,
                                 const FourierOptions& options = {}) {
  arma::mat result;
  fourier_diffmat(result, points, order, options);
  return result;
}

}  // namespace fdw
