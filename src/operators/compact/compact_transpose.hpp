// The transpose of a compact operator, B^T A^-T, in linear time.
#pragma once

#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <optional>

#include "operators/compact/compact_sides.hpp"

namespace fdw::detail {

/// A couples so many neighbours on each side, round the ends if there is a period.
BasicAxisOperator compact_transpose(const CompactSides& sides, std::size_t coupling,
                                    std::optional<double> period);

}  // namespace fdw::detail
