// A tridiagonal compact first derivative that sums by parts in a diagonal norm.
#pragma once

#include <cstddef>
#include <fdweights/operators/compact_operator.hpp>

#include "operators/compact/unit_scheme.hpp"

namespace fdw::detail {

/// The accuracy inside: 4, 6 or 8. Refuses options that have no such closure, and too few nodes.
int stable_accuracy(int order, const CompactOptions& options, std::size_t nodes);

/// D = A^-1 B has H D + (H D)^T = diag(-1, 0, ..., 0, 1), or 0 if it is periodic.
UnitScheme stable_scheme(int accuracy, bool periodic);

}  // namespace fdw::detail
