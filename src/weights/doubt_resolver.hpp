// The last two stages of correct rounding, for the weights that double-word arithmetic leaves in
// doubt: MPFR with an error bound, then exact integers. docs/rounding.md has the argument.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

#include "support/lazy.hpp"

namespace fdw::detail {

/// Whether the row holds a NaN, which marks a weight in doubt.
bool has_doubt(MatrixView<double> row);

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

  void resolve_in_mpfr(MatrixView<double> row, std::size_t order, double at) const;
  void resolve_exactly(MatrixView<double> row, std::size_t order, double at) const;

  const NodeSet<double>* nodes_;
  std::vector<Mpfr> precise_nodes_;
  std::vector<Lazy<NodeProduct>> products_;
};

}  // namespace fdw::detail
