// Hermite data (Sadiq and Viswanath, "Barycentric Hermite interpolation"). Node j has multiplicity
// K_j, and q_j(x) = prod_{i != j} (x - x_i)^K_i. One series inversion a node gives
//
//   1 / q_j(x) = b_0 + b_1 (x - x_j) + ...,
//
// and the cardinal function of the k-th derivative at node j is
//
//   (1 / k!) sum_{k <= s < K_j} b_{s-k} (x - x_j)^s q_j(x).
//
// As in partial products, q_j(z + t) is a left product times a right one: nothing is divided out.
#pragma once

#include <cstddef>
#include <fdweights/detail/series/recurrences.hpp>
#include <fdweights/methods/common.hpp>
#include <fdweights/methods/node_polynomial.hpp>
#include <span>
#include <vector>

namespace fdw::detail {

/// The b of node j.
template <Scalar T>
std::vector<T> hermite_barycentric_weights(std::span<const T> nodes,
                                           std::span<const std::size_t> multiplicities,
                                           std::size_t j) {
  std::vector<T> q(multiplicities[j], T(0));
  q[0] = constant(1, nodes[j]);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i == j) continue;
    const T d = nodes[j] - nodes[i];
    for (std::size_t s = 0; s < multiplicities[i]; ++s) multiply_by_factor<T>(q, d);
  }
  std::vector<T> b(q.size(), T(0));
  invert_unchecked(std::span<T>(b), q);
  return b;
}

/// Adds to weights(k, j) the weight of the k-th derivative at node j, for k < K_j.
template <Scalar T>
void add_hermite_weights(std::span<const T> nodes, std::span<const std::size_t> multiplicities,
                         const T& z, std::size_t order, MatrixView<T> weights) {
  std::vector<T> left(order + 1, T(0));
  left[0] = constant(1, z);
  std::vector<std::vector<T>> rights(nodes.size(), left);
  for (std::size_t j = nodes.size() - 1; j > 0; --j) {
    rights[j - 1] = rights[j];
    for (std::size_t s = 0; s < multiplicities[j]; ++s) {
      multiply_by_factor<T>(rights[j - 1], z - nodes[j]);
    }
  }

  const T order_factorial = factorial(static_cast<int>(order), z);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const std::vector<T> b = hermite_barycentric_weights(nodes, multiplicities, j);
    for (std::size_t s = 0; s < b.size(); ++s) {
      // The derivative of (x - x_j)^s q_j(x) at z, and then that over k!.
      T term = product_coefficient<T>(left, rights[j], order) * order_factorial;
      for (std::size_t k = 0; k <= s; ++k) {
        weights(k, j) = weights(k, j) + b[s - k] * term;
        term = term / integer<T>(k + 1);
      }
      multiply_by_factor<T>(left, z - nodes[j]);
    }
  }
}

}  // namespace fdw::detail
