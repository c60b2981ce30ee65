// Partial products for one stencil of up to 32 doubles, with as little overhead as can be.
#pragma once

#include <cstddef>
#include <span>

namespace fdw::detail {

/// Whether the nodes are small integers, and the point is one or lies halfway between two. Such
/// weights are quoted in textbooks, and are right to the last bit.
bool is_textbook_stencil(std::span<const double> nodes, double at);

/// Returns false, with nothing written, for bad input, for extreme spacings, for a textbook stencil
/// that needs more bits and, if `checked`, for a row whose sums cancel. Another route then says
/// what is wrong, or does better.
bool try_small_stencil(std::span<double> result, std::span<const double> nodes, std::size_t order,
                       double at, bool checked);

}  // namespace fdw::detail
