#include <fdweights/analysis/errors.hpp>
#include <fdweights/analysis/spectrum.hpp>
#include <fdweights/analysis/step_limit.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

auto error_fields(const Errors& errors) {
  const Name range = errors.range == Range::within     ? "within"
                     : errors.range == Range::overflow ? "overflow"
                                                       : "underflow";
  return std::tuple(errors.row_error, errors.entry_error, errors.derivative_error,
                    errors.truncation_error, errors.sampling_error, range);
}

auto spectrum_fields(Spectrum found) {
  return std::tuple(std::move(found.eigenvalues), found.growth_rate, found.radius, found.max_step,
                    found.resolution);
}

auto compared(const Doubles& nodes, const std::vector<int>& orders,
              const std::vector<Name>& methods, Name function) {
  CompareOptions options{.methods = {}, .function = test_function_named(function)};
  for (const Name method : methods) options.methods.push_back(method_named(method));
  std::vector<std::tuple<int, Name, decltype(error_fields({}))>> rows;
  for (const Comparison& row : compare(nodes, orders, options)) {
    rows.emplace_back(row.order, name(row.method), error_fields(row.errors));
  }
  return rows;
}

AuditOptions audit_options(const MaybeList<double>& at, bool banded, Name function,
                           std::optional<double> period) {
  return {.at = viewed(at),
          .banded = banded,
          .function = test_function_named(function),
          .period = period};
}

ModelProblem model_problem(Name equation, Name ends) {
  return {chosen<ModelEquation>(equation, "equation",
                                {{"advection", ModelEquation::advection},
                                 {"wave", ModelEquation::wave},
                                 {"heat", ModelEquation::heat}}),
          chosen<EndCondition>(
              ends, "end condition",
              {{"dirichlet", EndCondition::dirichlet}, {"neumann", EndCondition::neumann}})};
}

}  // namespace

void bind_analysis(nb::module_& module) {
  module.def("correct_digits", correct_digits);
  module.def("compare", compared, Unlocked());
  module.def(
      "audit",
      [](const DenseMatrix& matrix, const Doubles& nodes, int order, const MaybeList<double>& at,
         Name function, std::optional<double> period, bool banded) {
        return error_fields(
            audit(as_view(matrix), nodes, order, audit_options(at, banded, function, period)));
      },
      Unlocked());
  module.def(
      "audit_rows",
      [](Compressed<double> rows, const Doubles& nodes, int order, const MaybeList<double>& at,
         Name function, std::optional<double> period) {
        return error_fields(audit(as_csr(std::move(rows)), nodes, order,
                                  audit_options(at, true, function, period)));
      },
      Unlocked());
  module.def(
      "max_step",
      [](std::vector<Complex> eigenvalues, int time_order, Name integrator) {
        return max_step({.eigenvalues = std::move(eigenvalues), .time_order = time_order},
                        integrator_named(integrator));
      },
      Unlocked());
  module.def(
      "polynomial_step",
      [](std::vector<Complex> eigenvalues, const Doubles& polynomial) {
        return max_step({.eigenvalues = std::move(eigenvalues)}, polynomial);
      },
      Unlocked());
  module.def("require_spectrum_shape", detail::require_spectrum_shape);
  module.def(
      "spectrum",
      [](const DenseMatrix& matrix, int time_order) {
        return spectrum_fields(spectrum(as_view(matrix), time_order));
      },
      Unlocked());
  module.def(
      "pair_spectrum",
      [](const BasicAxisOperator& up, const BasicAxisOperator& down, Name equation, Name ends) {
        return spectrum_fields(spectrum(up, down, model_problem(equation, ends)));
      },
      Unlocked());
  module.def(
      "model_spectrum",
      [](const Doubles& nodes, const StencilOptions& stencil, Name equation, Name ends) {
        return spectrum_fields(spectrum(nodes, stencil, model_problem(equation, ends)));
      },
      Unlocked());
}

}  // namespace fdw::python
