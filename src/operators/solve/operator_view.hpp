// What can be asked of an equation's operator, whichever kind it is.
#pragma once

#include <fdweights/operators/boundary.hpp>
#include <span>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

/// Refuses an operator that does not take arrays of these extents to others of the same.
void require_operator_on(OperatorView a, const Extents& extents);

bool has_complex_entries(OperatorView a);

/// Whether its rows are known to sum to zero, but for rounding.
bool is_lone_derivative(OperatorView a);

/// Its matrix. A real T needs real entries.
template <MatrixEntry T>
EntryRows<T> operator_rows(OperatorView a, const Extents& extents);

/// result = a values, which do not overlap.
template <MatrixEntry T>
void apply_operator(std::span<T> result, OperatorView a, std::span<const T> values,
                    const Extents& extents);

}  // namespace fdw::detail
