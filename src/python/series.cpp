#include <cstdint>
#include <fdweights/series.hpp>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

DeflationOptions deflation_towards(Name direction) {
  return {chosen<Direction>(direction, "direction",
                            {{"composite", Direction::composite},
                             {"forward", Direction::forward},
                             {"backward", Direction::backward}})};
}

/// Upward, so that a bound stays one, and stays at or above its error.
Doubles rounded_upward(const std::vector<Mpfr>& values) {
  Doubles result;
  result.reserve(values.size());
  for (const Mpfr& value : values) result.push_back(to_double_upward(value));
  return result;
}

auto root_fields(const std::vector<Root>& roots) {
  std::tuple<std::vector<Complex>, Doubles, std::vector<Complex>> fields;
  auto& [values, conditions, residues] = fields;
  for (const Root& root : roots) {
    values.push_back(static_cast<Complex>(root.value));
    conditions.push_back(to_double(root.condition));
    residues.push_back(static_cast<Complex>(root.residue));
  }
  return fields;
}

template <Scalar T>
void bind_series_in(nb::module_& module) {
  using List = const std::vector<T>&;
  module.def(
      "multiply", [](List a, List b, std::size_t terms) { return multiply(a, b, terms); },
      Unlocked());
  module.def(
      "divide", [](List a, List b, std::size_t terms) { return divide(a, b, terms); }, Unlocked());
  module.def(
      "deflate",
      [](List polynomial, const T& root, Name direction) {
        Deflation<T> found = deflate(polynomial, root, deflation_towards(direction));
        return std::tuple(std::move(found.quotient), found.remainder.value, found.remainder.power);
      },
      Unlocked());
  module.def(
      "polynomial_from_roots", [](List roots) { return polynomial_from_roots(roots); }, Unlocked());
  module.def(
      "inversion_bounds",
      [](List series, std::size_t terms, long digits) {
        const InversionBounds found = inversion_bounds(series, terms, {digits});
        return std::array{rounded_upward(found.magnitude), rounded_upward(found.error),
                          rounded_upward(found.rounding),  rounded_upward(found.condition),
                          rounded_upward(found.normwise),  rounded_upward(found.quadratic)};
      },
      Unlocked());
  module.def(
      "deflation_bounds",
      [](List polynomial, const T& root, Name direction, long digits) {
        const DeflationBounds found =
            deflation_bounds(polynomial, root, deflation_towards(direction), {digits});
        return std::array{rounded_upward(found.magnitude), rounded_upward(found.error),
                          rounded_upward(found.rounding)};
      },
      Unlocked());
  module.def(
      "simple_roots",
      [](List polynomial, long digits) { return root_fields(simple_roots(polynomial, {digits})); },
      Unlocked());
  module.def(
      "pseudozero_levels",
      [](List polynomial, const Doubles& x, const Doubles& y, long digits) {
        return pseudozero_levels(polynomial, x, y, {digits});
      },
      Unlocked());
}

}  // namespace

void bind_series(nb::module_& module) {
  bind_series_in<double>(module);
  bind_series_in<float>(module);
  bind_series_in<Complex>(module);
  bind_series_in<std::complex<float>>(module);
  bind_series_in<Rational>(module);
  module.def("example_series", example_series, Unlocked());
  module.def("exact_example_series", exact_example_series, Unlocked());
}

}  // namespace fdw::python
