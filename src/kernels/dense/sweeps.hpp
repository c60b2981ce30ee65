// The entry points of plain_sweep.cpp and enclosed_sweep.cpp, behind panels.hpp.
#pragma once

#include <cstddef>

#include "kernels/dense/panels.hpp"

namespace fdw::detail {

/// p_j = (high[k] + low[k]) 2^exponent[k] for j = wanted[k]. Each array has room for a whole last
/// block.
struct NodeProducts {
  static constexpr std::size_t block = 4 * max_lanes;
  std::span<const std::size_t> wanted;  ///< ascending
  /// Adding and subtracting this splits x_j into a coarse part and a fine one. Unsplit, x_j would
  /// lose the same low bits to every distant x_k, and n equal errors would add up.
  double rounder;
  double* high;
  double* low;
  double* exponent;
};

/// order! = (high + low) 2^exponent, to a relative error of 4 order u^2.
struct Factorial {
  double high = 1;
  double low = 0;
  long exponent = 0;
};

/// The length at which the kernels cut their products. A few lengths get code of their own.
constexpr std::size_t carried_terms(std::size_t order) {
  for (const std::size_t terms : {2, 3, 5, 9}) {
    if (order < terms) return terms;
  }
  return order + 1;
}

/// Whether the panel's left products are kept a segment of this many nodes at a time.
inline constexpr std::size_t segment_size = 64;
bool is_segmented(const PanelNodes& nodes, const Panel& panel);

void plain_products(std::span<const double> nodes, const NodeProducts& products);
void enclosed_products(std::span<const double> nodes, const NodeProducts& products);

bool plain_sweep(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial,
                 Memory memory);
bool enclosed_sweep(const PanelNodes& nodes, const Panel& panel, const Factorial& factorial,
                    Memory memory);

}  // namespace fdw::detail
