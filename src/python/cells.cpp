// Weights for cell averages, and WENO.
#include <concepts>
#include <fdweights/cells.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

template <SchemeScalar T>
void bind_cells_in(nb::module_& module) {
  using List = std::vector<T>;
  module.def(
      "cell_weights",
      [](const List& edges, int order, const T& at, Name rounding) {
        return cell_weights(edges, order, {at, rounding_named(rounding)});
      },
      Unlocked());
  module.def(
      "cell_error",
      [](const List& edges, int order, const T& at) {
        const LeadingError<T> error = cell_error(edges, order, {at});
        return std::pair(error.accuracy, error.error_constant);
      },
      Unlocked());
  module.def(
      "weno_table",
      [](const List& edges, const T& at) {
        const WenoTable<T> table = weno_table(edges, at);
        return std::tuple(table.stencils, table.ideal, table.indicators, table.squares,
                          table.factors);
      },
      Unlocked());
}

template <class Edges>
void bind_cell_grid(nb::module_& module, nb::class_<BasicWeno>& weno) {
  module.def(
      "cell_operator",
      [](const Edges& edges, int order, const StencilOptions& options) {
        return cell_operator(edges, order, options);
      },
      Unlocked());
  weno.def(
      "__init__",
      [](BasicWeno* self, const Edges& edges, int accuracy, std::optional<double> period,
         Name blend, std::optional<double> epsilon) {
        new (self) BasicWeno(edges, {accuracy, period, blend_named(blend), epsilon});
      },
      Unlocked());
}

template <std::floating_point T>
void bind_reconstruction(nb::class_<BasicWeno>& weno) {
  weno.def(
      "apply",
      [](const BasicWeno& self, const Flat<T>& result, const Flat<const T>& averages,
         const Sizes& sizes, Name edge) {
        const End end = chosen<End>(edge, "edge", {{"first", End::first}, {"last", End::last}});
        self.apply(as_span(result), as_span(averages), as_extents(sizes), 1, {end});
      },
      nb::arg().noconvert(), nb::arg().noconvert(), nb::arg(), nb::arg(), Unlocked());
}

}  // namespace

void bind_cells(nb::module_& module) {
  bind_cells_in<double>(module);
  bind_cells_in<Rational>(module);
  nb::class_<BasicWeno> weno(module, "Weno");
  weno.def_prop_ro("cells", &BasicWeno::cells)
      .def_prop_ro("accuracy", &BasicWeno::accuracy)
      .def_prop_ro("period", &BasicWeno::period);
  bind_cell_grid<Doubles>(module, weno);
  bind_cell_grid<Uniform>(module, weno);
  bind_reconstruction<double>(weno);
  bind_reconstruction<float>(weno);
}

}  // namespace fdw::python
