// Formulas on whole grids. Axes are the library's here: axis 0 runs fastest.
#include <fdweights/operators/grid_operator.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

template <Scalar T>
void bind_grid_data(nb::module_& module, nb::class_<GridOperator>& formula) {
  const auto array = nb::arg().noconvert();
  formula.def(
      "apply",
      [](const GridOperator& op, const Flat<T>& result, const Flat<const T>& values,
         const Sizes& sizes, Complex scale, Complex keep) {
        op.apply(as_span(result), as_span(values), as_extents(sizes),
                 {.scale = scale, .keep = keep});
      },
      array, array, nb::arg(), nb::arg(), nb::arg(), Unlocked());
  module.def(
      "coefficient",
      [](const Flat<const T>& values, const Sizes& sizes) {
        return coefficient(as_span(values), as_extents(sizes));
      },
      array, nb::arg(), Unlocked());
}

template <class Operator>
GridOperator operator_along(std::size_t axis, const Operator& d) {
  return along(axis, d);
}

}  // namespace

void bind_grid_operator(nb::module_& module) {
  nb::class_<GridOperator> formula(module, "Formula");
  formula.def(nb::init<Complex>())
      .def(
          "plus", [](const GridOperator& a, const GridOperator& b) { return a + b; }, Unlocked())
      .def(
          "after", [](const GridOperator& a, const GridOperator& b) { return a * b; }, Unlocked())
      .def(
          "parts",
          [](const GridOperator& op, const Sizes& sizes) {
            auto [real, imaginary] = detail::GridAccess::matrix(op, as_extents(sizes));
            return std::pair(compressed(std::move(real)), compressed(std::move(imaginary)));
          },
          Unlocked());
  bind_grid_data<double>(module, formula);
  bind_grid_data<float>(module, formula);
  bind_grid_data<Complex>(module, formula);
  bind_grid_data<std::complex<float>>(module, formula);

  module.def("along", operator_along<BasicStencilOperator>, Unlocked());
  module.def("along", operator_along<BasicCompactOperator>, Unlocked());
  module.def("along", operator_along<BasicDenseOperator>, Unlocked());
  module.def(
      "rows_along",
      [](std::size_t axis, Compressed<double> rows, std::size_t columns) {
        return along(axis, as_csr(std::move(rows)), columns);
      },
      Unlocked());
}

}  // namespace fdw::python
