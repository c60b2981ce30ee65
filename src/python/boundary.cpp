// Boundary conditions. Axes are the library's here: axis 0 runs fastest.
#include <fdweights/detail/operators/constraints.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/conditions.hpp>
#include <memory>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

using detail::AxisConditions;
using detail::Constraints;

struct HeldFactors {
  std::shared_ptr<const detail::FactoredProblem> problem;
};

/// Coefficients, right-hand side, position.
using GivenEquation =
    std::tuple<std::vector<BoundaryValues>, BoundaryValues, std::optional<double>>;
using GivenCondition = std::vector<GivenEquation>;

detail::AxisEnd as_axis_end(const GivenCondition& given, Csr<> slope = {}) {
  Condition condition;
  for (const auto& [coefficients, values, position] : given) {
    const Condition one = equation(coefficients, values);
    condition = condition & (position ? one.at(*position) : one);
  }
  return {std::move(condition), std::move(slope)};
}

template <Scalar T>
detail::SparseRows<T> as_sparse_rows(Compressed<T> rows) {
  auto& [values, columns, starts] = rows;
  return {std::move(starts), std::move(columns), std::move(values)};
}

void bind_axis_conditions(nb::module_& module) {
  using Given = const GivenCondition&;
  nb::class_<BoundaryValues>(module, "BoundaryValues")
      .def(nb::init<const Doubles&>())
      .def(nb::init<const std::vector<Complex>&>());
  nb::class_<Axis>(module, "Axis")
      .def(nb::init<const Doubles&>(), Unlocked())
      .def(nb::init<const Doubles&, const StencilOptions&>(), Unlocked())
      .def(nb::init<const Doubles&, const BasicCompactOperator&>(), Unlocked())
      .def(nb::init<const BasicCompactOperator&>(), Unlocked())
      .def_prop_ro("size", &Axis::size);
  nb::class_<AxisConditions>(module, "Ends")
      .def("__init__",
           [](AxisConditions* self, const Axis& axis, Given first, Given last) {
             new (self) AxisConditions{axis.size(), as_axis_end(first), as_axis_end(last), axis};
           })
      .def("__init__",
           [](AxisConditions* self, std::size_t nodes, Given first, Given last) {
             new (self) AxisConditions{nodes, as_axis_end(first), as_axis_end(last)};
           })
      .def("__init__",
           [](AxisConditions* self, const BasicStencilOperator& d, Given first, Given last) {
             new (self) AxisConditions{d.rows(), as_axis_end(first, detail::slope_row(d, 0)),
                                       as_axis_end(last, detail::slope_row(d, d.rows() - 1))};
           })
      .def("__init__", [](AxisConditions* self, const std::pair<Doubles, Doubles>& slopes,
                          Given first, Given last) {
        new (self)
            AxisConditions{slopes.first.size(), as_axis_end(first, detail::slope_row(slopes.first)),
                           as_axis_end(last, detail::slope_row(slopes.second))};
      });
}

/// `suffix` tells the types apart where no argument does.
template <Scalar T>
void bind_constraints_in(nb::class_<Constraints>& constraints, const std::string& suffix) {
  using Self = const Constraints&;
  const auto array = nb::arg().noconvert();
  constraints
      .def(("equations" + suffix).c_str(), [](Self c) { return compressed(c.equations<T>()); },
           Unlocked())
      .def(("extension" + suffix).c_str(), [](Self c) { return compressed(c.extension<T>()); },
           Unlocked())
      .def(("projector" + suffix).c_str(),
           [](Self c, const Doubles& norm) { return compressed(c.projector<T>(norm)); }, Unlocked())
      .def(
          "replace_values", [](Self c, const Flat<T>& f) { c.replace_values(as_span(f)); }, array)
      .def(
          "impose", [](Self c, const Flat<T>& u) { c.impose(as_span(u)); }, array, Unlocked())
      .def(
          "require_replaceable",
          [](Self c, Compressed<T> a) { c.require_replaceable(as_sparse_rows(std::move(a))); },
          Unlocked())
      .def(
          "factor",
          [](Self c, Compressed<T> a, bool derivative) {
            return HeldFactors{c.factor(as_sparse_rows(std::move(a)), derivative)};
          },
          Unlocked())
      .def(
          "solve",
          [](Self c, std::vector<T> f, const HeldFactors& factors, std::optional<Complex> mean,
             std::optional<double> tolerance, std::optional<double> imbalance) {
            SolveReport report;
            c.solve(std::span(f), *factors.problem,
                    {mean, tolerance.value_or(SolveOptions{}.tolerance), imbalance, &report});
            return std::tuple(std::move(f), report.error, report.defect);
          },
          Unlocked());
}

}  // namespace

void bind_boundary(nb::module_& module) {
  bind_axis_conditions(module);
  const nb::class_<HeldFactors> factors(module, "Factors");
  nb::class_<Constraints> constraints(module, "Constraints");
  constraints.def(nb::init<const std::vector<AxisConditions>&>(), Unlocked())
      .def("interior", [](const Constraints& c) { return c.interior(); })
      // A copy, since another thread may be solving with the original.
      .def("with_values", [](Constraints c, std::size_t axis, bool last,
                             const BoundaryValues& values, std::size_t equation) {
        c.set_values(axis, last ? End::last : End::first, values, equation);
        return c;
      });
  bind_constraints_in<double>(constraints, "");
  bind_constraints_in<Complex>(constraints, "_complex");
}

}  // namespace fdw::python
