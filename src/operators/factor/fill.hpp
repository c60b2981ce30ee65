// How many entries Gaussian elimination will make, counted before any is computed.
#pragma once

#include <cstddef>
#include <span>

namespace fdw::detail {

/// Where the pivots may be.
enum class Pivots { diagonal, anywhere };

/// The most entries that each of L and U can have, for the square pattern of these compressed rows
/// with column j moved to places[j]. That is the count for the Cholesky factor of A + A' if the
/// pivots are diagonal, and otherwise of A' A (George and Ng, "An implementation of Gaussian
/// elimination with partial pivoting for sparse systems").
std::size_t factor_entries(std::span<const std::size_t> starts,
                           std::span<const std::size_t> columns, std::span<const int> places,
                           Pivots pivots);

}  // namespace fdw::detail
