// Power-series inversion of the barycentric form. With the nearest node i's pole taken out,
//
//   l_i(z + t) = l_i(z) / S(t),   S(t) = prod_{k != i} 1 / (1 + t / d_k),
//   l_j(z + t) = (p_i / p_j) (t + d_i) l_i(z + t) / (t + d_j).
//
// The inversion is stable, but at high order the problem it is given is ill-conditioned.
#pragma once

#include <cstddef>
#include <fdweights/detail/series/recurrences.hpp>
#include <fdweights/methods/common.hpp>
#include <fdweights/methods/partial_products.hpp>
#include <span>

namespace fdw::detail {

/// The last step of a barycentric method, polynomial or rational: all the weights, from the series
/// of l_i(z + t), the offsets d, and ratio(j), node j's barycentric weight over node i's.
template <Scalar T, std::invocable<std::size_t> Ratio>
void weights_from_cardinal(std::span<const T> cardinal, std::size_t i, std::span<const T> d,
                           Ratio ratio, std::size_t lowest, MatrixView<T> weights, Memory memory) {
  const std::size_t terms = cardinal.size();
  Scratch<T> numerator(cardinal.begin(), cardinal.end(), memory);
  multiply_by_factor<T>(numerator, d[i]);
  const Scratch<T> factorial = factorials(terms, d[i], memory);

  Scratch<T> geometric(terms, T(0), memory);
  for (std::size_t j = 0; j < d.size(); ++j) {
    if (j == i) continue;
    geometric[0] = ratio(j) / d[j];
    for (std::size_t k = 1; k < terms; ++k) geometric[k] = -geometric[k - 1] / d[j];
    for (std::size_t m = lowest; m < terms; ++m) {
      T coefficient = T(0);
      for (std::size_t k = 0; k <= m; ++k) {
        coefficient = numerator[k] * geometric[m - k] + coefficient;
      }
      weights(m - lowest, j) = coefficient * factorial[m];
    }
  }
  for (std::size_t m = lowest; m < terms; ++m) weights(m - lowest, i) = cardinal[m] * factorial[m];
}

template <Scalar T>
class SeriesInversion {
 public:
  SeriesInversion(std::span<const T> nodes, Memory memory)
      : nodes_(nodes.begin(), nodes.end(), memory), products_(node_products(nodes, memory)) {}

  void operator()(const T& z, std::size_t lowest, MatrixView<T> weights, Memory memory) const {
    const std::size_t terms = lowest + weights.rows;
    const NearestNode<T> near(nodes_, z, memory);

    // S is a product of geometric series. As a sum of poles it would cancel catastrophically.
    Scratch<T> series(terms, T(0), memory);
    series[0] = constant(1, z);
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      if (k == near.index) continue;
      for (std::size_t m = 1; m < terms; ++m) {
        series[m] = series[m] - series[m - 1] / near.offsets[k];
      }
    }

    Scratch<T> cardinal(terms, T(0), memory);
    invert_unchecked(std::span<T>(cardinal), series);
    for (T& coefficient : cardinal) coefficient = coefficient * near.cardinal;

    const auto ratio = [&](std::size_t j) { return T(products_[near.index] / products_[j]); };
    weights_from_cardinal<T>(cardinal, near.index, near.offsets, ratio, lowest, weights, memory);
  }

 private:
  Scratch<T> nodes_;
  Scratch<T> products_;
};

}  // namespace fdw::detail
