#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/quadrature.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

Interpolant interpolant_named(Name text) {
  return chosen<Interpolant>(text, "interpolant",
                             {{"polynomial", Interpolant::polynomial},
                              {"trigonometric", Interpolant::trigonometric},
                              {"sinc", Interpolant::sinc},
                              {"hermite", Interpolant::hermite},
                              {"laguerre", Interpolant::laguerre}});
}

Integrand integrand_named(Name text) {
  return chosen<Integrand>(text, "integrand",
                           {{"plain", Integrand::plain}, {"weighted", Integrand::weighted}});
}

template <SchemeScalar T>
void bind_integrals_in(nb::module_& module) {
  module.def(
      "quadrature",
      [](const std::vector<T>& nodes, const MaybeEnds<T>& ends) {
        return ends ? quadrature(nodes, *as_interval(ends)) : quadrature(nodes);
      },
      Unlocked());
  module.def(
      "antiderivative",
      [](const std::vector<T>& nodes, const MaybeList<T>& at, const std::optional<T>& from,
         Name interpolant, const T& scale) {
        return antiderivative(nodes, {viewed(at), from, interpolant_named(interpolant), scale});
      },
      Unlocked());
}

}  // namespace

void bind_integrals(nb::module_& module) {
  bind_integrals_in<double>(module);
  bind_integrals_in<Rational>(module);
  module.def(
      "grid_weights",
      [](Name grid, std::size_t points, const MaybeEnds<double>& ends, Name integrand) {
        return grid_weights(grid_named(grid), points, as_interval(ends),
                            integrand_named(integrand));
      },
      Unlocked());
  module.def(
      "exact_grid_weights",
      [](Name grid, std::size_t points, const MaybeEnds<Rational>& ends, Name integrand) {
        integrand_named(integrand);  // both are the same on the grids that have fractions
        return exact_grid_weights(grid_named(grid), points, as_interval(ends));
      },
      Unlocked());
}

}  // namespace fdw::python
