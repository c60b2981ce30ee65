// Deflation where it is stable, and partial products where it is not. Navarrete and Viswanath show
// that dividing t + d_j out of F(t) = prod_k (t + d_k) loses digits only for the nodes nearest z.
//
//   G = the product of the far factors,   F = G times the near ones, both cut at the highest order
//   near j:  p_j l_j(z + t) = G times the other near factors, by partial products
//   far j:   [t^m] p_j l_j(z + t) = r (F_m - r (F_{m-1} - ... r F_0)),   r = 1 / d_j
//
// The brackets are the lower orders, so one pass gives them all.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/methods/common.hpp>
#include <fdweights/methods/partial_products.hpp>
#include <span>

namespace fdw::detail {

/// The ranks of a point's near nodes, from `first` up to `end`.
struct NearWindow {
  [[nodiscard]] constexpr bool holds(std::size_t rank) const { return first <= rank && rank < end; }

  std::size_t first;
  std::size_t end;
};

/// The windows among so many nodes. `lanes` is a power of two.
class NearWindows {
 public:
  static constexpr std::size_t block(std::size_t lanes) {
    return std::max(lanes, tuning::least_near_block);
  }
  static constexpr std::size_t width(std::size_t lanes) {
    return block(lanes) + 2 * tuning::near_margin(block(lanes));
  }

  constexpr explicit NearWindows(std::size_t nodes, std::size_t lanes = 1)
      : nodes_(nodes),
        block_(block(lanes)),
        top_(nodes < width(lanes) ? 0 : (nodes - width(lanes)) / 4 * 4) {}

  /// Where the highest window begins. It takes in the few nodes that are left over.
  [[nodiscard]] constexpr std::size_t top() const { return top_; }

  /// For a point at or just above the node of this rank.
  [[nodiscard]] constexpr NearWindow around(std::size_t rank) const {
    const std::size_t start = rank & ~(block_ - 1);
    const std::size_t first = std::min(start - std::min(start, tuning::near_margin(block_)), top_);
    return {first, first == top_ ? nodes_ : first + width(block_)};
  }

 private:
  std::size_t nodes_;
  std::size_t block_;
  std::size_t top_;
};

template <Scalar T>
class Hybrid {
 public:
  Hybrid(std::span<const T> nodes, std::span<const std::size_t> ascending, Memory memory)
      : whole_(nodes, ascending, memory), ranks_(nodes.size(), memory) {
    bit_reversed_pairs(ranks_);
  }

  /// High orders go to partial products, as do complex nodes, which have no rank.
  void operator()(const T& z, std::size_t lowest, MatrixView<T> weights, Memory memory) const {
    std::size_t low = 0;
    if constexpr (Real<T>) {
      const std::size_t limit = tuning::highest_hybrid_order + 1;
      low = std::min(weights.rows, limit - std::min(limit, lowest));
      if (low > 0) deflate(z, lowest, weights.row_range(0, low), memory);
    }
    if (low < weights.rows) {
      whole_(z, lowest + low, weights.row_range(low, weights.rows - low), memory);
    }
  }

 private:
  void deflate(const T& z, std::size_t lowest, MatrixView<T> weights, Memory memory) const {
    const std::span<const T> x = whole_.nodes();
    const auto below = static_cast<std::size_t>(
        std::count_if(x.begin(), x.end(), [&](const T& node) { return !(z < node); }));
    const NearWindow window = NearWindows(x.size()).around(std::max<std::size_t>(below, 1) - 1);
    const Scratch<T> d = offsets_from(x, z, memory);
    const Scratch<T> factorial = factorials(lowest + weights.rows, z, memory);
    const auto store = [&](std::size_t j, std::size_t k, const T& coefficient) {
      weights(k - lowest, whole_.column(j)) = coefficient * factorial[k] / whole_.product(j);
    };

    Scratch<T> series(factorial.size(), T(0), memory);
    series[0] = factorial[0];
    Scratch<std::size_t> near(memory);
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (window.holds(ranks_[j])) {
        near.push_back(j);
      } else {
        multiply_by_factor<T>(series, d[j]);
      }
    }
    cofactor_coefficients<T>(series, permuted<T>(d, near, memory), lowest, memory,
                             [&](std::size_t i, std::size_t k, const T& coefficient) {
                               store(near[i], k, coefficient);
                             });
    if (near.size() == x.size()) return;

    for (const std::size_t j : near) multiply_by_factor<T>(series, d[j]);
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (window.holds(ranks_[j])) continue;
      const T r = factorial[0] / d[j];
      T quotient = T(0);
      for (std::size_t k = 0; k < series.size(); ++k) {
        quotient = r * (series[k] - quotient);
        if (k >= lowest) store(j, k, quotient);
      }
    }
  }

  PartialProducts<T> whole_;
  Scratch<std::size_t> ranks_;  ///< of the nodes in factor order
};

}  // namespace fdw::detail
