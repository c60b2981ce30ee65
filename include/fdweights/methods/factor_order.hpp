// The order in which to multiply the factors (t + d_k). It decides the accuracy: when every partial
// product has nodes from all over the grid, its coefficients do not grow and later cancel.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <fdweights/detail/numbers/wide.hpp>
#include <fdweights/methods/common.hpp>
#include <numeric>
#include <span>

namespace fdw::detail {

/// Fills `order` with 0 .. n-1 in pairs, and the pairs in bit-reversed order: 0 1, 4 5, 2 3, 6 7.
/// Neighbours' weights tend to have opposite signs, so their shared roundings cancel in D * f.
constexpr void bit_reversed_pairs(std::span<std::size_t> order) {
  const std::size_t paired = order.size() / 2 * 2;
  const std::size_t range = std::bit_ceil(paired);
  std::size_t reversed = 0;
  for (std::size_t count = 0, filled = 0; filled < paired; ++count) {
    order[filled] = reversed;
    order[filled + 1] = reversed + 1;
    filled += reversed < paired ? 2 : 0;
    // Counting flips the trailing ones and the zero before them; here those are the leading bits.
    reversed ^= range - (range >> (std::countr_one(count) + 1));
  }
  if (paired < order.size()) order.back() = paired;
}

/// That order for each number of nodes up to Most.
template <std::size_t Most>
inline constexpr auto factor_orders = [] {
  std::array<std::array<std::size_t, Most>, Most + 1> table{};
  for (std::size_t n = 1; n <= Most; ++n) bit_reversed_pairs(std::span(table[n]).first(n));
  return table;
}();

/// Real nodes go by rank. `ascending` lists the nodes' indices from lowest to highest.
template <Real T>
Scratch<std::size_t> factor_order(std::span<const T> /*nodes*/,
                                  std::span<const std::size_t> ascending, Memory memory) {
  Scratch<std::size_t> order(ascending.size(), memory);
  bit_reversed_pairs(order);
  for (std::size_t& entry : order) entry = ascending[entry];
  return order;
}

/// Complex nodes have no rank, so Leja order: next comes the node whose distances from those
/// already taken have the largest product.
template <Scalar T>
Scratch<std::size_t> factor_order(std::span<const T> nodes, std::span<const std::size_t> ascending,
                                  Memory memory) {
  using Distance = decltype(magnitude(nodes[0]));
  Scratch<std::size_t> order(ascending.begin(), ascending.end(), memory);
  Scratch<Distance> product(nodes.size(), Distance(1), memory);
  for (auto next = order.begin() + 1; next < order.end(); ++next) {
    for (const std::size_t k : std::span(next, order.end())) {
      product[k] = product[k] * magnitude(T(nodes[k] - nodes[next[-1]]));
    }
    const auto nearer = [&](std::size_t a, std::size_t b) { return product[a] < product[b]; };
    std::iter_swap(next, std::max_element(next, order.end(), nearer));
  }
  return order;
}

/// values[order[0]], values[order[1]], ...
template <class T>
Scratch<T> permuted(std::span<const T> values, std::span<const std::size_t> order, Memory memory) {
  Scratch<T> result(memory);
  result.reserve(order.size());
  for (const std::size_t k : order) result.push_back(values[k]);
  return result;
}

}  // namespace fdw::detail
