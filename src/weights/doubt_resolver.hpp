// The last two stages of correct rounding, for the weights that double-word arithmetic leaves in
// doubt: MPFR with an error bound, then exact integers. kernels/enclosed/README.md has the
// argument.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/matrix.hpp>
#include <limits>
#include <span>
#include <vector>

#include "support/lazy.hpp"

namespace fdw::detail {

/// Whether the row holds a NaN, which marks a weight in doubt.
bool has_doubt(MatrixView<double> row);

/// Decides the commonest true zeros, which need no arithmetic: where all the other nodes are
/// symmetric about the point, their product is even or odd.
void clear_symmetric_zeros(const NodeSet<double>& nodes, MatrixView<double> row, std::size_t order,
                           double at);

class DoubtResolver {
 public:
  /// The nodes must outlive the resolver.
  explicit DoubtResolver(const NodeSet<double>* nodes);

  /// Replaces each NaN in the row by the double nearest its exact weight.
  void resolve(MatrixView<double> row, std::size_t order, double at) const;

 private:
  struct NodeProduct {
    NodeProduct(std::span<const Mpfr> nodes, std::size_t j) : value(node_product(nodes, j)) {}
    Mpfr value;
  };

  struct PreciseNodes {
    explicit PreciseNodes(std::span<const double> nodes);
    std::vector<Mpfr> values;
  };
  /// Some doubles are multiples of 2^lowest, and below 2^highest in size.
  struct BitRange {
    [[nodiscard]] BitRange with(double value) const;
    int lowest = 0;
    int highest = std::numeric_limits<int>::min() / 2;
  };

  void resolve_in_mpfr(MatrixView<double> row, std::size_t order, double at) const;
  void resolve_exactly(MatrixView<double> row, std::size_t order, double at) const;

  const NodeSet<double>* nodes_;
  BitRange node_bits_;
  Lazy<PreciseNodes> precise_nodes_;
  std::vector<Lazy<NodeProduct>> products_;
};

}  // namespace fdw::detail
