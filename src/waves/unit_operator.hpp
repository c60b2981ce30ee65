// An operator at unit spacing, as one inner stencil and its rows at a wall, and how it is laid on a
// grid.
#pragma once

#include <cstddef>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <optional>
#include <span>
#include <vector>

#include "operators/stencil/stencil_rows.hpp"
#include "waves/wall_closure.hpp"

namespace fdw::detail {

/// Where the rows lie among the columns.
enum class RowPlace {
  on_columns,
  up,    ///< half a step beyond each column
  down,  ///< half a step before each column
};

/// The rows at the far wall mirror those at the first.
class UnitOperator {
 public:
  /// `facts` gives the shape, order, accuracy, period and closure.
  UnitOperator(const AxisFacts& facts, RowPlace place, std::vector<Rational> inner, WallRows wall);

  /// Every weight is correctly rounded, and the inner stencil is stored once.
  [[nodiscard]] BasicStencilOperator on_uniform(double spacing) const;
  /// A first derivative, for columns at the nodes of the mesh. Each row is divided by what it gives
  /// for those, and its norm multiplied, which keeps summation by parts exact.
  [[nodiscard]] BasicStencilOperator on_stretched(const Mesh& columns) const;

 private:
  /// Which of `patterns_` a row has.
  [[nodiscard]] std::size_t pattern_of(std::size_t row) const;
  [[nodiscard]] Footprint footprint(std::size_t row) const;

  struct Pattern {
    std::vector<Rational> weights;
    Rational norm;
  };

  AxisFacts facts_;
  NodeIndex lead_;  ///< an inner row starts this many columns before its own number
  std::size_t wall_rows_;
  std::vector<Pattern> patterns_;  ///< the first wall's rows, the inner one, the far wall's
};

/// The grid that evenly spaced nodes stand for.
Uniform as_uniform(const Mesh& mesh);

/// The error for nodes that no smooth stretching explains.
[[noreturn]] void fail_rough_grid(double place, int accuracy);

}  // namespace fdw::detail
