// The barycentric weights 1 / p_j, p_j = prod_{k != j} (x_j - x_k), at any scale.
#pragma once

#include <cstddef>
#include <fdweights/methods/common.hpp>
#include <span>

#include "support/workspace.hpp"

namespace fdw::detail {

enum class Arithmetic { plain, double_word };

/// Weights whose exponents differ by this much cannot share one in plain doubles.
inline constexpr long widest_shared_exponents = 1000;

/// Everything is listed by rank. Build it inside a FloatingPointScope.
struct Barycentric {
  Barycentric(std::span<const double> values, std::span<const std::size_t> ascending,
              bool symmetric, Arithmetic arithmetic, Memory memory);

  Workspace<double> doubles;  ///< what the spans below refer to
  Workspace<std::size_t> indices;

  int node_exponent = 0;
  std::span<double> nodes;              ///< times 2^node_exponent, so that they span about 4
  std::span<std::size_t> factor_order;  ///< ranks, as bit_reversed_pairs gives them

  /// False, and the weights mean nothing, if two nodes are closer than about 2^-200 of the span.
  /// In plain arithmetic it may also be false if they cannot share an exponent.
  bool in_range = true;
  /// The scaled nodes have the weights (high + low) 2^exponent, with |high| from 1/2 to 1.
  std::span<double> high;
  std::span<double> low;
  std::span<double> exponent;
};

/// Vectors of products that advance side by side, so that none waits for its last factor.
inline constexpr std::size_t most_chains = 3;

/// Part of that work, for the kernel.
struct NodeProducts {
  std::span<const double> nodes;        ///< scaled, in factor order
  std::span<const std::size_t> wanted;  ///< positions among them, ascending
  const double* own;                    ///< the nodes there, padded by most_chains vectors
  /// Adding and subtracting this splits x_j into a coarse part and a fine one. Unsplit, x_j would
  /// lose the same low bits to every distant x_k, and n equal errors would add up.
  double rounder;
  std::size_t period;  ///< a power of two from 4: so many factors cannot leave the range
};

void weigh_nodes(Barycentric& result, const NodeProducts& products, Arithmetic arithmetic);

}  // namespace fdw::detail
