// One small stencil in doubles, vectorised across its nodes.
#pragma once

#include <cstddef>
#include <span>

namespace fdw::detail {

/// With every distance times `scale`:
/// weights[j] = factor * [t^order] prod_{k != j} (t + z - x_k) / prod_{k != j} (x_j - x_k).
struct LoneStencil {
  std::span<const double> nodes;
  const std::size_t* factor_order;
  double scale;  ///< a power of two
  std::size_t order;
  double z;
  double factor;
  bool checked;
  double* weights;  ///< may be the nodes' own storage
};

/// For up to 32 nodes, whose products are known to stay in range. Returns false, with nothing
/// written, if the stencil is `checked` and its sums cancel.
bool fill_stencil(const LoneStencil& stencil);

}  // namespace fdw::detail
