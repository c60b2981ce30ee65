// What the methods share. With d_k = z - x_k and p_j = prod_{k != j} (x_j - x_k), the weight of
// node j in the m-th derivative at z is m! times the coefficient of t^m in the cardinal function
//
//   l_j(z + t) = prod_{k != j} (t + d_k) / p_j.
//
// A method is built from the nodes, and called as method(z, lowest, weights, memory). It sets
// weights(k, j) to the weight of node j for order lowest + k, in as many orders as there are rows.
#pragma once

#include <cstddef>
#include <fdweights/detail/support/interruption.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/matrix.hpp>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

namespace fdw::detail {

/// Storage comes from the caller, so that a small stencil can live on the stack.
using Memory = std::pmr::memory_resource*;
template <class T>
using Scratch = std::pmr::vector<T>;

/// p_j = prod_{k != j} (x_j - x_k), the reciprocal of the barycentric weight.
template <Scalar T>
T node_product(std::span<const T> nodes, std::size_t j) {
  interruption_point_for<T>();
  T product = constant(1, nodes[j]);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    if (k != j) product = std::move(product) * (nodes[j] - nodes[k]);
  }
  return product;
}

template <Scalar T>
Scratch<T> node_products(std::span<const T> nodes, Memory memory) {
  Scratch<T> products(memory);
  products.reserve(nodes.size());
  for (std::size_t j = 0; j < nodes.size(); ++j) products.push_back(node_product(nodes, j));
  return products;
}

/// 0!, 1!, ..., in the precision of `like`.
template <Scalar T>
Scratch<T> factorials(std::size_t count, const T& like, Memory memory) {
  Scratch<T> values(count, constant(1, like), memory);
  for (std::size_t k = 2; k < count; ++k) values[k] = values[k - 1] * integer<T>(k);
  return values;
}

/// d_k = z - x_k.
template <Scalar T>
Scratch<T> offsets_from(std::span<const T> nodes, const T& z, Memory memory) {
  Scratch<T> offsets(memory);
  offsets.reserve(nodes.size());
  for (const T& node : nodes) offsets.push_back(z - node);
  return offsets;
}

/// A point z as seen from its nearest node i, whose factor the dividing methods set aside.
template <Scalar T>
struct NearestNode {
  NearestNode(std::span<const T> nodes, const T& z, Memory memory)
      : offsets(offsets_from(nodes, z, memory)), cardinal(constant(1, z)) {
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      if (magnitude(offsets[k]) < magnitude(offsets[index])) index = k;
    }
    for (std::size_t k = 0; k < nodes.size() && !(offsets[index] == T(0)); ++k) {
      if (k != index) cardinal = cardinal * (offsets[k] / (nodes[index] - nodes[k]));
    }
  }

  Scratch<T> offsets;     ///< d_k
  std::size_t index = 0;  ///< i
  T cardinal;             ///< l_i(z)
};

}  // namespace fdw::detail
