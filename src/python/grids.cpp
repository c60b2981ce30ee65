#include <fdweights/grids.hpp>

#include "python/bindings.hpp"

namespace fdw::python {

void bind_grids(nb::module_& module) {
  module.def(
      "grid_nodes",
      [](Name grid, std::size_t points, const MaybeEnds<double>& ends) {
        return grid_nodes(grid_named(grid), points, as_interval(ends));
      },
      Unlocked());
  module.def(
      "exact_grid_nodes",
      [](Name grid, std::size_t points, const MaybeEnds<Rational>& ends) {
        return exact_grid_nodes(grid_named(grid), points, as_interval(ends));
      },
      Unlocked());
}

}  // namespace fdw::python
