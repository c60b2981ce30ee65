// The grids that come from orthogonal polynomials, before they are moved to an interval.
#pragma once

#include <cstddef>
#include <fdweights/grids.hpp>
#include <functional>

namespace fdw::detail {

using NodeVisitor = std::function<void(const Mpfr&)>;
using RootVisitor = std::function<void(const Mpfr& root, const Mpfr& slope)>;

/// Visits the nodes in ascending order, each good to `precision`; on a symmetric grid, only those
/// that are not negative. Those at -1, 0, 1/2 and 1 are exact.
void visit_standard_nodes(Grid grid, std::size_t points, Precision precision,
                          const NodeVisitor& visit);

/// The same for a Gauss grid without its ends, with the slope of its polynomial up to a common
/// factor. The work is done in `precision`, of which it loses less than a factor of points^2.
void visit_roots(Grid grid, std::size_t points, Precision precision, const RootVisitor& visit);

}  // namespace fdw::detail
