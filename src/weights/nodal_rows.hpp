// Rows of order 1 or 2 at the nodes themselves, in any layout and any order of the nodes. A row has
// the same bits whichever others are asked for with it.
#pragma once

#include <cstddef>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/detail/weights/request.hpp>
#include <span>

#include "kernels/nodal/nodal.hpp"

namespace fdw::detail {

/// The square matrix, with nothing prepared or checked beforehand. Returns false, and may have
/// written to the result, unless it is stored by columns, the nodes are in order, and no row
/// cancels.
bool try_nodal_matrix(MatrixView<double> result, std::span<const double> nodes, std::size_t order,
                      Memory memory);

class NodalRows {
 public:
  /// The nodes must outlive this.
  NodalRows(const NodeSet<double>* nodes, Memory memory);

  /// For one order, at points that are nodes. Returns the rows that it cannot vouch for.
  [[nodiscard]] Scratch<std::size_t> fill(const Request<double>& job, Memory memory) const;

 private:
  /// Writes rows from `first` on through a buffer, and raises the flags of those that fail.
  void fill_batch(const Request<double>& job, std::size_t first, std::span<char> failed) const;
  /// Where the node z stands among the factors.
  [[nodiscard]] std::size_t position(double z) const;

  const NodeSet<double>* nodes_;
  /// Nodes that descend keep their order, so that their matrix can be written in place.
  bool descending_;
  NodalFactors factors_;
};

}  // namespace fdw::detail
