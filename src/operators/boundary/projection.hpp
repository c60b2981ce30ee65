// Olsson's projection ("Summation by parts, projections, and stability") onto the conditions.
#pragma once

#include <span>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// P = I - H^-1 L* (L H^-1 L*)^-1 L, for independent rows L and H = diag(norm).
EntryRows<ComplexEntry> projection_onto(const EntryRows<ComplexEntry>& conditions,
                                        std::span<const double> norm);

}  // namespace fdw::detail
