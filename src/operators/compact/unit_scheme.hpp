// A compact derivative on the nodes 0, 1, 2, ..., however many there are.
#pragma once

#include <cstddef>
#include <vector>

#include "operators/compact/compact_row.hpp"

namespace fdw::detail {

struct UnitScheme {
  std::size_t order = 1;
  CompactEquation inner;
  std::vector<CompactEquation> closure;  ///< at the first end; the other is its mirror image
  std::vector<double> norm;              ///< H at the first end, if it sums by parts; then 1

  [[nodiscard]] CompactEquation equation(NodeIndex node, NodeIndex size) const;
  [[nodiscard]] double norm_at(std::size_t node, std::size_t size) const;
};

/// The layout's own rows. The mesh is the nodes 0, 1, 2, ...
UnitScheme one_sided_scheme(const Mesh& mesh, const CompactLayout& layout, std::size_t order);

}  // namespace fdw::detail
