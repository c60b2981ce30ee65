// What is refused before any weight is computed, and after.
#pragma once

#include <fdweights/export.h>

#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/matrix.hpp>
#include <fdweights/weights/options.hpp>
#include <limits>
#include <span>

namespace fdw::detail {

/// Whether the method keeps its digits. Only such methods are tuned, and have symmetry and row sums
/// imposed: the others are compared as their authors gave them.
constexpr bool is_stable(Method method) {
  return method == Method::hybrid || method == Method::partial_products;
}

/// Refuses no nodes, or more than max_nodes.
FDW_API void require_node_count(std::size_t count);
/// Refuses an order that is negative, past max_order, or too high for `count` nodes.
FDW_API void require_order(int order, std::size_t count);
/// Refuses values outside the enumerations, and correct rounding where it has no meaning.
FDW_API void require_options(const PlanOptions& options, bool scalar_is_double);
FDW_API void require_shape(std::size_t rows, std::size_t columns, std::size_t points,
                           std::size_t nodes);

/// Refuses a call that would run for hours.
FDW_API void require_affordable(Method method, std::size_t points, std::size_t nodes);

[[noreturn]] FDW_API void fail_out_of_range(bool overflow, std::size_t order,
                                            const std::string& point,
                                            Method method = Method::hybrid);

/// Refuses a row that overflowed, or whose largest weight underflowed. Small weights beside a large
/// one may underflow: that costs no accuracy.
template <Scalar T>
void require_in_range(MatrixView<T> row, std::size_t order, const T& point,
                      Method method = Method::hybrid) {
  bool representable = !Hardware<T>;
  for (std::size_t j = 0; j < row.columns; ++j) {
    if (!is_finite(row(0, j))) fail_out_of_range(true, order, describe(point), method);
    if constexpr (Hardware<T>) {
      using Limits = std::numeric_limits<decltype(magnitude(point))>;
      representable = representable || magnitude(row(0, j)) >= Limits::min();
    }
  }
  if (!representable) fail_out_of_range(false, order, describe(point), method);
}

}  // namespace fdw::detail
