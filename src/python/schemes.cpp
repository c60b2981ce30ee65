#include <nanobind/stl/function.h>
#include <nanobind/stl/variant.h>

#include <cstdint>
#include <fdweights/schemes.hpp>
#include <functional>
#include <variant>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

template <SchemeScalar T>
auto error_parts(const LeadingError<T>& error) {
  return std::pair(error.accuracy, error.error_constant);
}

template <SchemeScalar T>
void bind_schemes_in(nb::module_& module) {
  using List = std::vector<T>;
  module.def(
      "hermite_weights",
      [](const List& nodes, int order, const T& at, const std::vector<int>& multiplicities) {
        return hermite_weights(nodes, order, {.at = at, .multiplicities = multiplicities});
      },
      Unlocked());
  module.def(
      "compact_weights",
      [](const List& nodes, int order, const T& at, const List& implicit) {
        CompactWeights<List> found =
            compact_weights(nodes, order, {.at = at, .implicit = implicit});
        return std::pair(std::move(found.weights), std::move(found.implicit));
      },
      Unlocked());
  module.def(
      "leading_error",
      [](const List& nodes, int order, const T& at, const std::vector<int>& multiplicities,
         const List& implicit) {
        return error_parts(leading_error(nodes, order, {at, multiplicities, implicit}));
      },
      Unlocked());
  module.def(
      "least_squares_weights",
      [](const List& nodes, int order, int degree, const T& at) {
        return least_squares_weights(nodes, order, degree, {at});
      },
      Unlocked());
  module.def(
      "least_squares_error",
      [](const List& nodes, int order, int degree, const T& at) {
        return error_parts(least_squares_error(nodes, order, degree, {at}));
      },
      Unlocked());
  module.def(
      "floater_hormann_weights",
      [](const List& nodes, int degree) { return floater_hormann_weights(nodes, degree); },
      Unlocked());
  module.def(
      "rational_diffmat",
      [](const List& nodes, int order, const MaybeList<T>& at, std::optional<int> degree,
         const MaybeList<T>& barycentric) {
        return rational_diffmat(nodes, order, {viewed(at), degree, viewed(barycentric)});
      },
      Unlocked());
}

/// Long records are not copied, but for ticks, whose order the library relies on once checked.
using SampledAt =
    std::variant<double, Flat<const double>, std::pair<std::vector<std::int64_t>, double>>;

detail::SamplePositions as_positions(const SampledAt& x) {
  if (const auto* spacing = std::get_if<0>(&x)) return *spacing;
  if (const auto* nodes = std::get_if<1>(&x)) return as_span(*nodes);
  const auto& [ticks, per_unit] = std::get<2>(x);
  return TimeStamps{ticks, per_unit};
}

}  // namespace

void bind_schemes(nb::module_& module) {
  bind_schemes_in<double>(module);
  bind_schemes_in<Rational>(module);
  module.def(
      "sinc_diffmat",
      [](const Doubles& nodes, int order, const MaybeList<double>& at) {
        return sinc_diffmat(nodes, order, {viewed(at)});
      },
      Unlocked());
  module.def(
      "weighted_diffmat",
      [](const Doubles& nodes, int order, const MaybeList<double>& at, Name weight, double scale) {
        const auto named = chosen<Weight>(
            weight, "weight", {{"hermite", Weight::hermite}, {"laguerre", Weight::laguerre}});
        return weighted_diffmat(nodes, order, {viewed(at), named, scale});
      },
      Unlocked());
  module.def(
      "weighted_diffmat",
      [](const Doubles& nodes, int order, const MaybeList<double>& at,
         const std::function<double(double, int)>& log_weight, double scale) {
        const LogWeight<> own = [&](long double x, int k) {
          return log_weight(static_cast<double>(x), k);
        };
        return weighted_diffmat(nodes, order, {viewed(at), own, scale});
      },
      Unlocked());
  module.def(
      "modified_wavenumber",
      [](const Doubles& nodes, int order, const Doubles& wavenumbers, double at,
         const std::vector<int>& multiplicities, const Doubles& implicit) {
        return modified_wavenumber(nodes, order, wavenumbers, {at, multiplicities, implicit});
      },
      Unlocked());
  module.def("seconds_in", &detail::seconds_in);
  // x is a spacing, an array of doubles, or an array of ticks with their number in a unit.
  module.def(
      "differentiate",
      [](const Flat<double>& result, const SampledAt& x, const Flat<const double>& y,
         const Sizes& layout, int order, std::optional<int> width, std::optional<int> accuracy,
         std::optional<int> degree, Name gaps, Name repeats) {
        const DifferentiateOptions options{
            .width = width,
            .accuracy = accuracy,
            .degree = degree,
            .gaps = chosen<GapRule>(gaps, "rule for gaps",
                                    {{"refuse", GapRule::refuse}, {"skip", GapRule::skip}}),
            .repeats = chosen<RepeatRule>(
                repeats, "rule for repeats",
                {{"refuse", RepeatRule::refuse}, {"average", RepeatRule::average}})};
        detail::differentiate_series(as_span(result), as_positions(x), as_span(y),
                                     {layout[0], layout[1], layout[2]}, order, options);
      },
      nb::arg("result").noconvert(), nb::arg("x").noconvert(), nb::arg("y").noconvert(),
      nb::arg("layout"), nb::arg("order"), nb::arg("width").none(), nb::arg("accuracy").none(),
      nb::arg("degree").none(), nb::arg("gaps"), nb::arg("repeats"), Unlocked());
}

}  // namespace fdw::python
