// Partial products (Sadiq and Viswanath):
//
//   p_j l_j(z + t) = left_j(t) right_j(t),
//   left_j = prod_{k < j} (t + d_k),   right_j = prod_{k > j} (t + d_k),
//
// with both products cut at the highest order. No factor is ever divided out.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <fdweights/methods/factor_order.hpp>
#include <span>
#include <utility>

namespace fdw::detail {

/// series *= t + d, keeping its length.
template <class T>
void multiply_by_factor(std::span<T> series, const T& d) {
  interruption_point_for<T>();
  for (std::size_t k = series.size() - 1; k > 0; --k) {
    series[k] = std::move(series[k]) * d + series[k - 1];
  }
  series[0] = std::move(series[0]) * d;
}

/// Calls take(j, k, c), where c is the coefficient of t^k in seed(t) prod_{i != j} (t + d_i), for
/// every j and for k from `lowest` to the seed's degree. T need only add and multiply.
template <class T, std::invocable<std::size_t, std::size_t, T> Take>
void cofactor_coefficients(std::span<const T> seed, std::span<const T> d, std::size_t lowest,
                           Memory memory, Take take) {
  const std::size_t terms = seed.size();
  Scratch<T> lefts(d.size() * terms, T(0), memory);
  const auto left = [&](std::size_t j) { return std::span(lefts).subspan(j * terms, terms); };
  std::copy(seed.begin(), seed.end(), lefts.begin());
  for (std::size_t j = 1; j < d.size(); ++j) {
    std::copy_n(left(j - 1).begin(), terms, left(j).begin());
    multiply_by_factor(left(j), d[j - 1]);
  }

  Scratch<T> right(terms, T(0), memory);
  right[0] = T(1);
  for (std::size_t j = d.size(); j-- > 0;) {
    for (std::size_t k = lowest; k < terms; ++k) {
      T coefficient = left(j)[0] * right[k];
      for (std::size_t i = 1; i <= k; ++i) coefficient = left(j)[i] * right[k - i] + coefficient;
      take(j, k, std::move(coefficient));
    }
    multiply_by_factor<T>(right, d[j]);
  }
}

template <Scalar T>
class PartialProducts {
 public:
  PartialProducts(std::span<const T> nodes, std::span<const std::size_t> ascending, Memory memory)
      : order_(factor_order(nodes, ascending, memory)),
        nodes_(permuted(nodes, order_, memory)),
        products_(node_products<T>(nodes_, memory)) {}

  void operator()(const T& z, std::size_t lowest, MatrixView<T> weights, Memory memory) const {
    Scratch<T> one(lowest + weights.rows, T(0), memory);
    one[0] = constant(1, z);
    const Scratch<T> factorial = factorials(one.size(), z, memory);

    // The one division comes last, so a numerator that is exact gives a correctly rounded weight.
    cofactor_coefficients<T>(one, offsets_from<T>(nodes_, z, memory), lowest, memory,
                             [&](std::size_t j, std::size_t k, const T& coefficient) {
                               weights(k - lowest, order_[j]) =
                                   coefficient * factorial[k] / products_[j];
                             });
  }

  /// The nodes in factor order, with the column and the p_j of each.
  [[nodiscard]] std::span<const T> nodes() const { return nodes_; }
  [[nodiscard]] std::size_t column(std::size_t j) const { return order_[j]; }
  [[nodiscard]] const T& product(std::size_t j) const { return products_[j]; }

 private:
  Scratch<std::size_t> order_;
  Scratch<T> nodes_;
  Scratch<T> products_;
};

}  // namespace fdw::detail
