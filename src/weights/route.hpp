// Which code computes the weights of a stable method in doubles.
#pragma once

#include <cstddef>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/weights/options.hpp>

namespace fdw::detail {

enum class Route {
  small_stencils,    ///< a row at a time, one node a lane
  identity,          ///< interpolation at the nodes
  nodal,             ///< the hybrid method's closed forms for orders 1 and 2 at the nodes
  hybrid,            ///< panels of rows, one row a lane, and every order in one pass
  partial_products,  ///< the same, one order a pass
  enclosed,          ///< double-word with an error bound, at any scale; then MPFR and integers
  wide_exponents,    ///< the generic method, with exponents carried apart
};

struct RouteFacts {
  PlanOptions options;
  std::size_t order = 0;
  /// Lone stencils on few nodes, which have not been declined as small stencils.
  bool small = false;
  /// Plain doubles have left their range in these rows or, if checked, their sums have cancelled.
  bool doubles_failed = false;
  bool at_nodes = false;  ///< whether every point is a node, and the closed forms may be tried
  bool textbook = false;  ///< whether every row must be right to the last bit
};

/// A route that cannot vouch for a row hands it back, to be routed again with that known.
constexpr Route choose_route(const RouteFacts& facts) {
  const bool correct = facts.options.rounding != Rounding::standard;
  const bool hybrid = facts.options.method == Method::hybrid;
  const bool low_order = facts.order <= tuning::highest_hybrid_order;
  const bool closed_form = facts.at_nodes && facts.order <= 2;
  // clang-format off
  if (facts.at_nodes && facts.order == 0) return Route::identity;
  if (correct)                            return Route::enclosed;
  if (facts.small)                        return Route::small_stencils;
  if (facts.textbook)                     return Route::enclosed;
  if (hybrid && closed_form)              return Route::nodal;
  if (facts.doubles_failed && hybrid)     return Route::enclosed;
  if (facts.doubles_failed)               return Route::wide_exponents;
  if (hybrid && low_order)                return Route::hybrid;
  // clang-format on
  return Route::partial_products;
}

}  // namespace fdw::detail
