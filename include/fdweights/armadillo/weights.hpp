// Weights and differentiation matrices in Armadillo's types. Each function has a twin that fills
// its first argument and reuses that storage. The meanings are those of <fdweights/weights.hpp>.
#pragma once

#include <armadillo>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/weights.hpp>
#include <functional>
#include <span>
#include <vector>

namespace fdw {
namespace detail {

template <Scalar T>
void require_vector(const arma::Mat<T>& matrix) {
  if (!matrix.is_vec() && !matrix.is_empty()) {
    fail(ErrorCode::shape_mismatch, "a vector is needed, but a ", matrix.n_rows, " x ",
         matrix.n_cols, " matrix was given");
  }
}

/// A copy of the values of a vector or vector expression, safe from a result that shares them.
template <Scalar T, class Expression>
arma::Col<T> column(const arma::Base<T, Expression>& values) {
  const arma::Mat<T>& matrix = values.get_ref();
  require_vector(matrix);
  return arma::Col<T>(matrix.memptr(), matrix.n_elem);
}

/// Sizes a result, refusing what Armadillo's index type cannot count.
template <Scalar T>
void resize(arma::Cube<T>& result, std::size_t rows, std::size_t columns, std::size_t slices) {
  if (rows * columns * slices > ARMA_MAX_UWORD) {
    fail(ErrorCode::limit_exceeded, "the result is too large for Armadillo's 32-bit indices; ",
         "build without ARMA_32BIT_WORD");
  }
  result.set_size(rows, columns, slices);
}

}  // namespace detail

/// Resizes and fills `result`, so that dot(result, f) approximates the derivative at options.at
/// from the samples f at the nodes. These must be finite, distinct, and more than `order` in
/// number.
template <Scalar T, class Nodes>
void weights(arma::Col<T>& result, const arma::Base<T, Nodes>& nodes, int order,
             const WeightOptions<T>& options = {}) {
  const arma::Col<T> x = detail::column(nodes);
  result.set_size(x.n_elem);
  weights(std::span<T>(result), x, order, options);
}

/// Resizes `result` to (order + 1) x n, and fills row k with the weights for the k-th derivative.
template <Scalar T, class Nodes>
void weights_up_to(arma::Mat<T>& result, const arma::Base<T, Nodes>& nodes, int order,
                   const WeightOptions<T>& options = {}) {
  const arma::Col<T> x = detail::column(nodes);
  detail::require_order(order, x.n_elem);
  result.set_size(order + 1, x.n_elem);
  weights_up_to(view(result), x, order, options);
}

/// Resizes and fills `result`, so that result * f approximates the derivative of f. It has a row
/// for each point of options.at, or else for each node, and a column for each node.
template <Scalar T, class Nodes>
void diffmat(arma::Mat<T>& result, const arma::Base<T, Nodes>& nodes, int order,
             const MatrixOptions<T>& options = {}) {
  const arma::Mat<T>& given = nodes.get_ref();
  detail::require_vector(given);
  // The nodes are copied only if they lie in the storage that is about to be resized.
  const std::less<const T*> before;
  const bool shared = before(given.begin(), result.end()) && before(result.begin(), given.end());
  const std::vector<T> own(given.begin(), shared ? given.end() : given.begin());
  const std::span<const T> x(shared ? own.data() : given.memptr(), given.n_elem);
  detail::require_order(order, x.size());
  // Copied, since the points may lie in the storage that is about to be resized.
  std::vector<T> copy;
  if (options.at) copy.assign(options.at->begin(), options.at->end());
  const std::span<const T> points = options.at ? std::span<const T>(copy) : x;
  result.set_size(points.size(), x.size());
  diffmat(view(result), x, order, {points, options.method, options.rounding});
}

/// Resizes and fills `result`. Slice k is the matrix of order k, for k from 0 to `order`.
template <Scalar T, class Nodes>
void diffmat_up_to(arma::Cube<T>& result, const arma::Base<T, Nodes>& nodes, int order,
                   const MatrixOptions<T>& options = {}) {
  const arma::Col<T> x = detail::column(nodes);
  detail::require_order(order, x.n_elem);
  const Plan<T> plan(x, {options.method, options.rounding});
  const std::span<const T> at = options.at.value_or(x);
  const std::vector<T> points(at.begin(), at.end());
  detail::resize(result, points.size(), x.n_elem, static_cast<std::size_t>(order) + 1);
  std::vector<MatrixView<T>> slices(result.n_slices);
  for (arma::uword k = 0; k < result.n_slices; ++k) {
    slices[k] = {result.slice_memptr(k), result.n_rows, result.n_cols};
  }
  plan.diffmat_up_to(slices, order, points);
}

/// The weight of each node in the derivative at options.at. Order 0 is interpolation.
template <Scalar T, class Nodes>
arma::Col<T> weights(const arma::Base<T, Nodes>& nodes, int order,
                     const WeightOptions<T>& options = {}) {
  arma::Col<T> result;
  weights(result, nodes, order, options);
  return result;
}

/// The (order + 1) x n matrix whose row k holds the weights for the k-th derivative.
template <Scalar T, class Nodes>
arma::Mat<T> weights_up_to(const arma::Base<T, Nodes>& nodes, int order,
                           const WeightOptions<T>& options = {}) {
  arma::Mat<T> result;
  weights_up_to(result, nodes, order, options);
  return result;
}

/// The matrix that takes samples at the nodes to the derivative at options.at, or else at the
/// nodes.
template <Scalar T, class Nodes>
arma::Mat<T> diffmat(const arma::Base<T, Nodes>& nodes, int order,
                     const MatrixOptions<T>& options = {}) {
  arma::Mat<T> result;
  diffmat(result, nodes, order, options);
  return result;
}

/// The cube whose slice k is diffmat(nodes, k), for k from 0 to `order`.
template <Scalar T, class Nodes>
arma::Cube<T> diffmat_up_to(const arma::Base<T, Nodes>& nodes, int order,
                            const MatrixOptions<T>& options = {}) {
  arma::Cube<T> result;
  diffmat_up_to(result, nodes, order, options);
  return result;
}

}  // namespace fdw
