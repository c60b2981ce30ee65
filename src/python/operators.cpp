// The operators that act along one axis.
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/operators/stencil_operator.hpp>

#include "operators/axis_algebra.hpp"
#include "python/bindings.hpp"

namespace fdw::python {
namespace {

using MaybeInt = std::optional<int>;

using Any = BasicAxisOperator;

template <Scalar T>
void apply_along(const Any& d, const Flat<T>& result, const Flat<const T>& values,
                 const Sizes& sizes, std::size_t axis) {
  d.apply(as_span(result), as_span(values), as_extents(sizes), axis);
}

void bind_axis_operator(nb::module_& module) {
  const auto array = nb::arg().noconvert();
  nb::class_<Any>(module, "AxisOperator")
      .def_prop_ro("shape", [](const Any& d) { return std::pair(d.rows(), d.columns()); })
      .def_prop_ro("width", &Any::width)
      .def_prop_ro("order", &Any::order)
      .def_prop_ro("accuracy", &Any::accuracy)
      .def_prop_ro("inner_accuracy", &Any::inner_accuracy)
      .def_prop_ro("period", &Any::period)
      .def_prop_ro("closure", [](const Any& d) { return name(d.closure()); })
      .def("norm", &Any::norm, Unlocked())
      .def(
          "csr", [](const Any& d) { return compressed(d.csr()); }, Unlocked())
      .def("apply", apply_along<double>, array, array, nb::arg(), nb::arg(), Unlocked())
      .def("apply", apply_along<Complex>, array, array, nb::arg(), nb::arg(), Unlocked());
}

template <std::derived_from<Any> Operator, std::copyable Options>
nb::class_<Operator, Any> bind_banded(nb::module_& module, const char* class_name) {
  return nb::class_<Operator, Any>(module, class_name)
      .def(nb::init<const Doubles&, int, const Options&>(), Unlocked())
      .def(nb::init<const Uniform&, int, const Options&>(), Unlocked());
}

void bind_stencil_operator(nb::module_& module) {
  using Stencil = BasicStencilOperator;
  nb::class_<StencilOptions>(module, "StencilOptions")
      .def("__init__", [](StencilOptions* self, MaybeInt width, MaybeInt accuracy, int bias,
                          MaybeList<double> at, std::optional<double> period, Name rounding,
                          Name closure, MaybeInt degree, std::optional<double> band,
                          std::optional<double> tolerance, Name speed) {
        const auto own = at ? OptionalValues<double>(std::move(*at)) : OptionalValues<double>();
        new (self) StencilOptions{width,
                                  accuracy,
                                  bias,
                                  own,
                                  period,
                                  rounding_named(rounding),
                                  closure_named(closure),
                                  degree,
                                  band,
                                  tolerance,
                                  speed_named(speed)};
      });
  bind_banded<Stencil, StencilOptions>(module, "Stencil")
      // A copy, since another thread may be applying the original.
      .def(
          "updated",
          [](const Stencil& d, const Doubles& nodes, const MaybeList<double>& at) {
            Stencil moved = d;
            at ? moved.update(nodes, *at) : moved.update(nodes);
            return moved;
          },
          Unlocked())
      .def(
          "with_coefficient",
          [](Stencil d, const Flat<const double>& a) {
            d.update_coefficient(as_span(a));
            return d;
          },
          Unlocked());
  module.def(
      "diffusion",
      [](const Doubles& nodes, const Doubles& a, const StencilOptions& options) {
        return diffusion(nodes, a, options);
      },
      Unlocked());
  module.def(
      "diffusion",
      [](const Uniform& grid, const Doubles& a, const StencilOptions& options) {
        return diffusion(grid, a, options);
      },
      Unlocked());
}

void bind_compact_operator(nb::module_& module) {
  using Compact = BasicCompactOperator;
  nb::class_<CompactOptions>(module, "CompactOptions")
      .def("__init__", [](CompactOptions* self, MaybeInt width, MaybeInt accuracy, int coupling,
                          std::optional<double> period, MaybeInt closure_width,
                          int closure_coupling, Name closure) {
        new (self) CompactOptions{width,
                                  accuracy,
                                  coupling,
                                  period,
                                  closure_width,
                                  closure_coupling,
                                  closure_named(closure)};
      });
  bind_banded<Compact, CompactOptions>(module, "Compact")
      .def("left", [](const Compact& d) { return compressed(d.left_csr()); })
      .def("right", [](const Compact& d) { return compressed(d.right_csr()); });
}

void bind_dense_operator(nb::module_& module) {
  using Dense = BasicDenseOperator;
  nb::class_<Dense, Any>(module, "Dense")
      .def(
          "__init__",
          [](Dense* self, const Doubles& nodes, int order, const MaybeList<double>& at, Name method,
             Name rounding) {
            new (self)
                Dense(nodes, order, {viewed(at), method_named(method), rounding_named(rounding)});
          },
          Unlocked())
      .def(
          "__init__",
          [](Dense* self, const DenseMatrix& entries, int order, int accuracy) {
            new (self) Dense(as_view(entries), DenseOptions{order, accuracy});
          },
          Unlocked())
      .def("entries", [](const Dense& d) {
        const MatrixView<const double> entries = d.matrix();
        return Doubles(entries.data, entries.data + entries.rows * entries.columns);
      });
}

}  // namespace

void bind_operators(nb::module_& module) {
  nb::class_<Uniform>(module, "Uniform").def(nb::init<std::size_t, double>());
  bind_axis_operator(module);
  module.def("axis_sum", detail::axis_sum, Unlocked());
  module.def("axis_transpose", detail::axis_transpose, Unlocked());
  bind_stencil_operator(module);
  bind_compact_operator(module);
  bind_dense_operator(module);
}

}  // namespace fdw::python
