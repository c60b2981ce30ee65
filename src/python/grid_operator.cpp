// Formulas on whole grids. Axes are the library's here: axis 0 runs fastest.
#include <fdweights/operators/fourier_operator.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/operators/grid_system.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

using Repeats = std::array<bool, 3>;

template <Scalar T>
detail::ArrayView coefficient_view(const Flat<const T>& values, const Sizes& sizes,
                                   const Repeats& repeats) {
  detail::ArrayView view = detail::view_of_array(as_span(values), as_extents(sizes), "coefficient");
  view.repeats = repeats;
  return view;
}

template <Scalar T>
void apply_system(const GridSystem& system, const nb::list& arrays, const nb::list& sizes,
                  const ApplyOptions& options) {
  // The handles keep the arrays alive while other threads run.
  std::vector<Flat<T>> written;
  std::vector<Flat<const T>> read;
  std::vector<GridResult> results;
  std::vector<GridValues> fields;
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    const Extents extents = as_extents(nb::cast<Sizes>(sizes[k]));
    if (k < system.results()) {
      results.emplace_back(as_span(written.emplace_back(nb::cast<Flat<T>>(arrays[k], false))),
                           extents);
    } else {
      fields.emplace_back(as_span(read.emplace_back(nb::cast<Flat<const T>>(arrays[k], false))),
                          extents);
    }
  }
  const nb::gil_scoped_release unlocked;
  system.apply(results, fields, options);
}

template <Scalar T>
void bind_grid_data(nb::module_& module, nb::class_<GridOperator>& formula,
                    nb::class_<GridSystem>& system) {
  const auto array = nb::arg().noconvert();
  formula.def(
      "apply",
      [](const GridOperator& op, const Flat<T>& result, const Flat<const T>& values,
         const Sizes& sizes, Complex scale, Complex keep) {
        op.apply(as_span(result), as_span(values), as_extents(sizes),
                 {.scale = scale, .keep = keep});
      },
      array, array, nb::arg(), nb::arg(), nb::arg(), Unlocked());
  // The first array only tells the type. The lists have the results and then the fields.
  system.def(
      "apply",
      [](const GridSystem& self, const Flat<const T>& /*sample*/, const nb::list& arrays,
         const nb::list& sizes, Complex scale,
         Complex keep) { apply_system<T>(self, arrays, sizes, {.scale = scale, .keep = keep}); },
      array, nb::arg(), nb::arg(), nb::arg(), nb::arg());
  module.def(
      "coefficient",
      [](const Flat<const T>& values, const Sizes& sizes, const Repeats& repeats) {
        return detail::GridAccess::coefficient(coefficient_view(values, sizes, repeats));
      },
      array, nb::arg(), nb::arg(), Unlocked());
  module.def(
      "changing",
      [](const Flat<const T>& values, const Sizes& sizes, const Repeats& repeats) {
        return detail::GridAccess::changing(
            [values, sizes, repeats] { return coefficient_view(values, sizes, repeats); },
            values.data());
      },
      array, nb::arg(), nb::arg());
}

GridSystem system_from_blocks(const nb::list& blocks) {
  std::vector<std::vector<GridOperator>> rows;
  for (const nb::handle row : blocks) {
    rows.emplace_back();
    for (const nb::handle block : row) rows.back().push_back(nb::cast<const GridOperator&>(block));
  }
  return GridSystem(rows);
}

}  // namespace

void bind_grid_operator(nb::module_& module) {
  nb::class_<GridOperator> formula(module, "Formula");
  formula.def(nb::init<Complex>())
      .def(
          "plus", [](const GridOperator& a, const GridOperator& b) { return a + b; }, Unlocked())
      .def(
          "after", [](const GridOperator& a, const GridOperator& b) { return a * b; }, Unlocked());
  nb::class_<GridSystem> system(module, "System");
  system
      .def("__init__",
           [](GridSystem* self, const nb::list& rows) {
             new (self) GridSystem(system_from_blocks(rows));
           })
      .def("parts", [](const GridSystem& self, const nb::list& sizes) {
        std::vector<Extents> extents;
        for (const nb::handle field : sizes) extents.push_back(as_extents(nb::cast<Sizes>(field)));
        const nb::gil_scoped_release unlocked;
        auto [real, imaginary] = detail::SystemAccess::matrix(self, extents);
        return std::pair(compressed(std::move(real)), compressed(std::move(imaginary)));
      });
  bind_grid_data<double>(module, formula, system);
  bind_grid_data<float>(module, formula, system);
  bind_grid_data<Complex>(module, formula, system);
  bind_grid_data<std::complex<float>>(module, formula, system);
  module.attr("max_grid_entries") = max_grid_entries;

  module.def("along", nb::overload_cast<std::size_t, const BasicAxisOperator&>(&along), Unlocked());
  module.def(
      "rows_along",
      [](std::size_t axis, Compressed<double> rows, std::size_t columns) {
        return along(axis, as_csr(std::move(rows)), columns);
      },
      Unlocked());

  nb::class_<BasicFourierOperator, BasicAxisOperator>(module, "Fourier")
      .def(
          "__init__",
          [](BasicFourierOperator* self, std::size_t points, int order,
             std::optional<double> period, const MaybeList<double>& at, double origin,
             Name rounding) {
            new (self) BasicFourierOperator(points, order,
                                            {period, viewed(at), origin, rounding_named(rounding)});
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(), nb::arg());
}

}  // namespace fdw::python
