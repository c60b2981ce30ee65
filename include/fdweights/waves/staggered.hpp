// The pair of first derivatives between the nodes of a grid and its midpoints.
#pragma once

#include <fdweights/export.h>

#include <concepts>
#include <fdweights/operators/stencil_operator.hpp>
#include <span>
#include <vector>

namespace fdw {

/// Two first derivatives. A grid of n nodes has n - 1 midpoints between walls, and n if it is
/// periodic; midpoint j lies beyond node j.
///
/// With Closure::sbp or a period, each norm() belongs to its operator's rows: H to down, and M to
/// up. Then H down = -(M up)^T, but for the rows of the two nodes on the walls.
template <std::derived_from<BasicStencilOperator> Operator>
struct StaggeredPair {
  Operator up;    ///< from the nodes to the midpoints
  Operator down;  ///< from the midpoints back to the nodes
};

/// The pair with one exactly antisymmetric inner stencil; fdw::staggered gives it with Armadillo's
/// types. Of the options it takes `accuracy` or an even `width`, `period`, `closure` and a design.
/// Between walls, only Closure::sbp is stable in time at every accuracy. Throws an Error for other
/// options, and if the nodes are too few.
FDW_API StaggeredPair<BasicStencilOperator> basic_staggered(const Uniform& grid,
                                                            const StencilOptions& options = {});
/// The same on smoothly stretched nodes, which ascend or descend. Throws an Error if their spacing
/// changes too roughly.
FDW_API StaggeredPair<BasicStencilOperator> basic_staggered(std::span<const double> nodes,
                                                            const StencilOptions& options = {});

/// Where that pair has its midpoints. They follow the stretching of the grid, so above accuracy 2
/// they are not the means of two nodes.
FDW_API std::vector<double> midpoints(std::span<const double> nodes,
                                      const StencilOptions& options = {});

}  // namespace fdw
