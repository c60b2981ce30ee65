// Tensor-product grids in two and three dimensions.
#pragma once

#include <armadillo>
#include <cstddef>
#include <fdweights/armadillo/grid_operator.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/detail/weights/checks.hpp>
#include <optional>
#include <string_view>
#include <vector>

namespace fdw {

/// The first axis runs fastest: node (i, j, k) has index i + nx * (j + ny * k). That is the order
/// of arma::vectorise for a matrix u(i, j) or a cube u(i, j, k). Axes count from 0.
class TensorGrid {
 public:
  /// From the nodes of two axes. Throws an Error if an axis has none, or one that is not finite.
  TensorGrid(const arma::vec& x, const arma::vec& y) : axes_{x, y} { check(); }
  /// The same for three axes.
  TensorGrid(const arma::vec& x, const arma::vec& y, const arma::vec& z) : axes_{x, y, z} {
    check();
  }

  /// The number of axes.
  [[nodiscard]] std::size_t dimensions() const { return axes_.size(); }
  /// The number of nodes.
  [[nodiscard]] std::size_t size() const { return nodes_between(0, dimensions()); }
  /// The number of nodes along each axis.
  [[nodiscard]] Extents extents() const {
    return {axes_[0].n_elem, axes_[1].n_elem, nodes_between(2, dimensions())};
  }

  /// One coordinate of every node.
  [[nodiscard]] arma::vec coordinates(std::size_t axis) const {
    require_axis(axis);
    const std::size_t stride = nodes_between(0, axis);
    arma::vec result(size(), arma::fill::none);
    for (std::size_t k = 0; k < result.n_elem; ++k) {
      result[k] = axes_[axis][k / stride % axes_[axis].n_elem];
    }
    return result;
  }

  /// A one-dimensional matrix, dense or sparse, acting along one axis.
  template <Sample T, class Matrix>
  [[nodiscard]] arma::SpMat<T> along(std::size_t axis, const arma::SpBase<T, Matrix>& d) const {
    const arma::SpMat<T>& matrix = d.get_ref();
    require_columns(axis, matrix.n_cols);
    if (matrix.n_rows == 0) return arma::SpMat<T>(0, size());
    return fdw::along(axis, matrix).template sparse<T>(extents());
  }

  /// The same for a dense matrix.
  template <Sample T, class Matrix>
  [[nodiscard]] arma::SpMat<T> along(std::size_t axis, const arma::Base<T, Matrix>& d) const {
    return along(axis, arma::SpMat<T>(d));
  }

  /// The same for an operator of any kind.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> along(std::size_t axis, const BasicAxisOperator& d) const {
    require_columns(axis, d.columns());
    if (d.rows() == 0) return arma::SpMat<T>(0, size());
    return fdw::along(axis, d).sparse<T>(extents());
  }

  /// By stencils, with one order for each axis: {1, 0} is d/dx and {1, 1} is d2/dxdy. One set of
  /// options serves every axis.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> derivative(const std::vector<int>& orders,
                                          const StencilOptions& options = {}) const {
    return product(orders, std::vector(dimensions(), options)).template sparse<T>(extents());
  }

  /// The same, with options for each axis.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> derivative(const std::vector<int>& orders, const StencilOptions& x,
                                          const StencilOptions& y,
                                          const std::optional<StencilOptions>& z = {}) const {
    return product(orders, listed(x, y, z)).template sparse<T>(extents());
  }

  /// The sum of the second derivatives along all the axes, by stencils.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> laplacian(const StencilOptions& options = {}) const {
    return second_derivatives(std::vector(dimensions(), options)).template sparse<T>(extents());
  }

  /// The same, with options for each axis.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> laplacian(const StencilOptions& x, const StencilOptions& y,
                                         const std::optional<StencilOptions>& z = {}) const {
    return second_derivatives(listed(x, y, z)).template sparse<T>(extents());
  }

 private:
  using AxisOptions = std::vector<StencilOptions>;

  void check() const {
    std::size_t nodes = 1;
    for (const arma::vec& axis : axes_) {
      if (axis.is_empty()) detail::require_node_count(0);
      detail::require_finite<double>(axis, "node");
      nodes = detail::grid_size(nodes, axis.n_elem);
    }
  }

  void require_axis(std::size_t axis) const {
    if (axis < dimensions()) return;
    detail::fail(ErrorCode::invalid_argument, "there is no axis ", axis, "; give 0 to ",
                 dimensions() - 1);
  }

  void require_columns(std::size_t axis, std::size_t columns) const {
    require_axis(axis);
    if (columns == axes_[axis].n_elem) return;
    detail::fail(ErrorCode::shape_mismatch, "the matrix has ", columns, " columns; give it ",
                 axes_[axis].n_elem, ", one for each node of axis ", axis);
  }

  void require_one_each(std::size_t count, std::string_view what) const {
    if (count == dimensions()) return;
    detail::fail(ErrorCode::shape_mismatch, "there are ", count, " ", what, "; give ", dimensions(),
                 ", one for each axis");
  }

  [[nodiscard]] std::size_t nodes_between(std::size_t first_axis, std::size_t end_axis) const {
    std::size_t count = 1;
    for (std::size_t a = first_axis; a < end_axis; ++a) count *= axes_[a].n_elem;
    return count;
  }

  [[nodiscard]] AxisOptions listed(const StencilOptions& x, const StencilOptions& y,
                                   const std::optional<StencilOptions>& z) const {
    require_one_each(z ? 3 : 2, "sets of options");
    return z ? AxisOptions{x, y, *z} : AxisOptions{x, y};
  }

  [[nodiscard]] GridOperator product(const std::vector<int>& orders,
                                     const AxisOptions& options) const {
    require_one_each(orders.size(), "orders");
    GridOperator result = 1.0;
    for (std::size_t a = 0; a < dimensions(); ++a) {
      if (orders[a] == 0 && !options[a].at) continue;
      result = fdw::along(a, StencilOperator(axes_[a], orders[a], options[a])) * result;
    }
    return result;
  }

  [[nodiscard]] GridOperator second_derivatives(const AxisOptions& options) const {
    GridOperator sum;
    for (std::size_t a = 0; a < dimensions(); ++a) {
      std::vector<int> orders(dimensions());
      orders[a] = 2;
      sum += product(orders, options);
    }
    return sum;
  }

  std::vector<arma::vec> axes_;
};

}  // namespace fdw
