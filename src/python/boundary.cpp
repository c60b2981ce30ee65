// Boundary conditions. Axes are the library's here: axis 0 runs fastest.
#include <fdweights/operators/boundary.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <variant>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

/// Coefficients, right-hand side, position.
using GivenEquation =
    std::tuple<std::vector<BoundaryValues>, BoundaryValues, std::optional<double>>;
using GivenCondition = std::vector<GivenEquation>;

Condition as_condition(const GivenCondition& given) {
  Condition condition;
  for (const auto& [coefficients, values, position] : given) {
    const Condition one = equation(coefficients, values);
    condition = condition & (position ? one.at(*position) : one);
  }
  return condition;
}

/// For large arrays: a caster that runs out of memory can only report a wrong type.
template <class T>
std::vector<T> copy_of(const Flat<const T>& array) {
  return {array.data(), array.data() + array.size()};
}

/// Keeps what an OperatorView refers to.
struct HeldOperator {
  std::variant<Csr<>, Csr<std::size_t, Complex>, BasicAxisOperator, GridOperator> held;

  [[nodiscard]] OperatorView view() const {
    return std::visit([](const auto& a) { return OperatorView(a); }, held);
  }
};

template <class Nodes>
void bind_ends_from(nb::class_<BasicEnds>& ends) {
  ends.def("__init__", [](BasicEnds* self, const Nodes& axis, const GivenCondition& first,
                          const GivenCondition& last) {
    if constexpr (std::same_as<Nodes, Compressed<double>>) {
      new (self) BasicEnds(as_csr(axis), as_condition(first), as_condition(last));
    } else {
      new (self) BasicEnds(axis, as_condition(first), as_condition(last));
    }
  });
}

void bind_axis_conditions(nb::module_& module) {
  nb::class_<BoundaryValues>(module, "BoundaryValues")
      .def(nb::init<const Doubles&>())
      .def(nb::init<const std::vector<Complex>&>());
  nb::class_<Axis>(module, "Axis")
      .def(nb::init<const Doubles&>(), Unlocked())
      .def(nb::init<const Doubles&, const StencilOptions&>(), Unlocked())
      .def(nb::init<const Doubles&, const BasicCompactOperator&>(), Unlocked())
      .def(nb::init<const Doubles&, const BasicAxisOperator&>(), Unlocked())
      .def_prop_ro("size", &Axis::size);
  nb::class_<BasicEnds> ends(module, "Ends");
  bind_ends_from<Axis>(ends);
  bind_ends_from<std::size_t>(ends);
  bind_ends_from<BasicCompactOperator>(ends);
  bind_ends_from<BasicAxisOperator>(ends);
  bind_ends_from<Compressed<double>>(ends);
}

template <BoundaryEntry T>
void hold_rows(
    HeldOperator* self,
    const std::tuple<Flat<const T>, Flat<const std::size_t>, Flat<const std::size_t>>& a) {
  const auto& [values, columns, starts] = a;
  new (self) HeldOperator{Csr<std::size_t, T>{copy_of(starts), copy_of(columns), copy_of(values)}};
}

void bind_held_operator(nb::module_& module) {
  using Self = HeldOperator*;
  nb::class_<HeldOperator>(module, "Equation")
      .def("__init__", &hold_rows<double>, nb::arg().noconvert())
      .def("__init__", &hold_rows<Complex>, nb::arg().noconvert())
      .def("__init__", [](Self self, const BasicAxisOperator& a) { new (self) HeldOperator{a}; })
      .def("__init__", [](Self self, const GridOperator& a) { new (self) HeldOperator{a}; });
}

template <BoundarySample T>
void bind_boundary_on_data(nb::class_<BasicBoundary>& boundary) {
  using Self = const BasicBoundary&;
  const auto array = nb::arg().noconvert();
  boundary
      .def(
          "replace_values", [](Self b, const Flat<T>& f) { b.replace_values(as_span(f)); }, array)
      .def(
          "impose", [](Self b, const Flat<T>& u) { b.impose(as_span(u)); }, array, Unlocked());
}

/// `suffix` tells the types apart where no argument does.
template <BoundaryEntry T>
void bind_boundary_on_matrices(nb::class_<BasicBoundary>& boundary, const std::string& suffix) {
  using Self = const BasicBoundary&;
  using Held = const HeldOperator&;
  const auto def = [&](const std::string& name, auto call) {
    boundary.def((name + suffix).c_str(), call, Unlocked());
  };
  def("replaced_rows", [](Self b, Held a) { return compressed(b.replaced_rows<T>(a.view())); });
  def("eliminate", [](Self b, Held a) { return compressed(b.eliminate<T>(a.view())); });
  def("extension", [](Self b) { return compressed(b.extension<T>()); });
  def("projector", [](Self b, const Doubles& norm) { return compressed(b.projector<T>(norm)); });
  def("project",
      [](Self b, Held a, const Doubles& norm) { return compressed(b.project<T>(a.view(), norm)); });
  def("forcing", [](Self b, Held a) {
    std::vector<T> result(b.interior().size());
    b.forcing<T>(result, a.view());
    return result;
  });
  boundary
      .def_static(
          "rows",
          [](const Indices& nodes, Compressed<T> b, const BoundaryValues& g, const Sizes& sizes) {
            return BasicBoundary::rows(nodes, as_csr(std::move(b)), g, as_extents(sizes));
          },
          Unlocked())
      .def(
          "solve",
          [](Self b, const Flat<const T>& given, const Factors& factors,
             std::optional<Complex> mean, std::optional<double> tolerance,
             std::optional<double> imbalance, Name solver, bool sharp) {
            std::vector<T> f = copy_of(given);
            SolveReport report;
            b.solve<T>(f, factors, f,
                       {mean, tolerance.value_or(SolveOptions{}.tolerance), imbalance,
                        sharp ? &report : nullptr, solver_named(solver)});
            return std::tuple(std::move(f), report.error, report.defect, report.steps);
          },
          Unlocked());
}

}  // namespace

void bind_boundary(nb::module_& module) {
  using Self = const BasicBoundary&;
  bind_axis_conditions(module);
  bind_held_operator(module);
  nb::class_<Factors>(module, "Factors")
      .def_prop_ro("solver", [](const Factors& factors) { return name(factors.solver()); })
      .def_prop_ro("is_complex", &Factors::complex);
  nb::class_<BasicBoundary> boundary(module, "Boundary");
  boundary
      .def(
          "__init__",
          [](BasicBoundary* self, const std::vector<BasicEnds>& axes) {
            new (self) BasicBoundary(axes, detail::AxisLabels::from_slowest);
          },
          Unlocked())
      .def_prop_ro("has_complex_coefficients", &BasicBoundary::has_complex_coefficients)
      .def("interior", [](Self b) { return Indices(b.interior().begin(), b.interior().end()); })
      .def(
          "restriction", [](Self b) { return compressed(b.restriction()); }, Unlocked())
      .def(
          "factor",
          [](Self b, const HeldOperator& a, Name solver) {
            return b.factor(a.view(), {solver_named(solver)});
          },
          Unlocked())
      // Copies, since another thread may be solving with the original.
      .def("with_values",
           [](BasicBoundary b, std::size_t axis, bool last, const BoundaryValues& values,
              std::size_t equation) {
             b.set_values(axis, last ? End::last : End::first, values, equation);
             return b;
           })
      .def("with_values", [](BasicBoundary b, const BoundaryValues& g) {
        b.set_values(g);
        return b;
      });
  bind_boundary_on_data<double>(boundary);
  bind_boundary_on_data<float>(boundary);
  bind_boundary_on_data<Complex>(boundary);
  bind_boundary_on_data<std::complex<float>>(boundary);
  bind_boundary_on_matrices<double>(boundary, "");
  bind_boundary_on_matrices<Complex>(boundary, "_complex");
}

}  // namespace fdw::python
