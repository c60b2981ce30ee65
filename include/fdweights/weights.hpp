// Finite-difference weights and differentiation matrices, on spans, views and std::vector.
//
// Nodes must be finite and distinct, in any order; results follow that order. After an Error the
// contents of a result are unspecified.
#pragma once

#include <cstddef>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <fdweights/weights/plan.hpp>
#include <span>
#include <vector>

namespace fdw {

/// sum_j result[j] f(nodes[j]) approximates the derivative of f at options.at. Order 0 is
/// interpolation. The nodes must be finite, distinct, and more than `order` in number. Throws
/// out_of_range if T cannot hold the weights. Allocates nothing for up to 32 nodes.
template <Scalar T, std::size_t Extent>
void weights(std::span<T, Extent> result, Values<T> nodes, int order,
             const WeightOptions<T>& options = {}) {
  detail::stencil(std::span<T>(result), nodes, order, options);
}

/// Row k of the (order + 1) x n result holds the weights for the k-th derivative.
template <Scalar T>
void weights_up_to(MatrixView<T> result, Values<T> nodes, int order,
                   const WeightOptions<T>& options = {}) {
  Plan<T>(nodes, {options.method, options.rounding}).weights_up_to(result, order, options.at);
}

/// result * f approximates the derivative of f at options.at, or else at the nodes. The result has
/// a row for each point and a column for each node, or this throws shape_mismatch.
template <Scalar T>
void diffmat(MatrixView<T> result, Values<T> nodes, int order,
             const MatrixOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  const PlanOptions plan{options.method, options.rounding};
  if constexpr (std::same_as<T, double>) {
    detail::matrix(result, nodes, order, options.at.value_or(nodes), plan);
  } else {
    Plan<T>(nodes, plan).diffmat(result, order, options.at.value_or(nodes));
  }
}

/// results[k] is the matrix of order k, for k from 0 to `order`.
template <Scalar T>
void diffmat_up_to(const std::vector<MatrixView<T>>& results, Values<T> nodes, int order,
                   const MatrixOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  Plan<T>(nodes, {options.method, options.rounding})
      .diffmat_up_to(results, order, options.at.value_or(nodes));
}

/// The weight of each node in the derivative at options.at.
template <Scalar T>
std::vector<T> weights(const std::vector<T>& nodes, int order,
                       const WeightOptions<T>& options = {}) {
  std::vector<T> result(nodes.size(), T(0));
  weights(std::span(result), nodes, order, options);
  return result;
}

/// The (order + 1) x n matrix whose row k holds the weights for the k-th derivative.
template <Scalar T>
Matrix<T> weights_up_to(const std::vector<T>& nodes, int order,
                        const WeightOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  Matrix<T> result(static_cast<std::size_t>(order) + 1, nodes.size());
  weights_up_to(result.view(), nodes, order, options);
  return result;
}

/// The matrix that takes samples at the nodes to the derivative at options.at, or else at the
/// nodes.
template <Scalar T>
Matrix<T> diffmat(const std::vector<T>& nodes, int order, const MatrixOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  Matrix<T> result(options.at.value_or(nodes).size(), nodes.size());
  diffmat(result.view(), nodes, order, options);
  return result;
}

/// Item k is diffmat(nodes, k), for k from 0 to `order`.
template <Scalar T>
std::vector<Matrix<T>> diffmat_up_to(const std::vector<T>& nodes, int order,
                                     const MatrixOptions<T>& options = {}) {
  detail::require_order(order, nodes.size());
  std::vector<Matrix<T>> results;
  std::vector<MatrixView<T>> views;
  results.reserve(static_cast<std::size_t>(order) + 1);
  for (int k = 0; k <= order; ++k) {
    views.push_back(results.emplace_back(options.at.value_or(nodes).size(), nodes.size()).view());
  }
  diffmat_up_to(views, nodes, order, options);
  return results;
}

}  // namespace fdw
