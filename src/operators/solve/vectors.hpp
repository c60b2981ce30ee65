// Sums over long vectors. BLAS's would depend on its number of threads.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// The sum of term(i) for `count` indices from `first`, by halves, so that its error hardly grows
/// with the count.
template <MatrixEntry T, std::invocable<std::size_t> Term>
T pairwise_total(std::size_t first, std::size_t count, const Term& term) {
  constexpr std::size_t lanes = 8;
  if (count > 32 * lanes) {
    const std::size_t half = count / (2 * lanes) * lanes;
    return pairwise_total<T>(first, half, term) +
           pairwise_total<T>(first + half, count - half, term);
  }
  std::array<T, lanes> sums{};
  std::size_t i = first;
  for (; i + lanes <= first + count; i += lanes) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += term(i + lane);
  }
  T total = 0;
  for (; i < first + count; ++i) total += term(i);
  for (const T& sum : sums) total += sum;
  return total;
}

template <MatrixEntry T>
T total_of(std::span<const T> x) {
  return pairwise_total<T>(0, x.size(), [x](std::size_t i) { return x[i]; });
}

template <bool conjugated, MatrixEntry T>
T inner_product_of(std::span<const T> x, std::span<const T> y) {
  return pairwise_total<T>(0, x.size(), [x, y](std::size_t i) {
    return (conjugated ? conjugate_entry(x[i]) : x[i]) * y[i];
  });
}

template <MatrixEntry T>
void add_multiple(std::span<T> result, T times, std::span<const T> x) {
#pragma omp simd
  for (std::size_t i = 0; i < x.size(); ++i) result[i] += times * x[i];
}

}  // namespace fdw::detail
