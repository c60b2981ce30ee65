// Stencils for waves.
#include <concepts>
#include <fdweights/waves.hpp>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "python/bindings.hpp"

namespace fdw::python {
namespace {

auto judged(const Doubles& nodes, const Doubles& weights, int order, double at, Doubles tolerances,
            std::optional<int> digits) {
  Judgement found = judge(nodes, weights, order, {at, std::move(tolerances), digits});
  std::vector<std::tuple<double, double, double>> points;
  points.reserve(found.points.size());
  for (const auto& [tolerance, phase, group] : found.points) {
    points.emplace_back(tolerance, phase, group);
  }
  return std::tuple(found.accuracy, found.error_constant, std::move(points),
                    std::move(found.wavenumbers), std::move(found.phase_errors),
                    std::move(found.group_errors));
}

template <std::copyable Nodes>
void bind_wave_operators(nb::module_& module) {
  module.def(
      "staggered",
      [](const Nodes& nodes, const StencilOptions& options) {
        const auto [up, down] = basic_staggered(nodes, options);
        return std::pair(up, down);
      },
      Unlocked());
  module.def(
      "filter",
      [](const Nodes& nodes, int accuracy, double strength, std::optional<double> period,
         const MaybeList<double>& norm) {
        return basic_filter(nodes, {accuracy, strength, period, viewed(norm)});
      },
      Unlocked());
}

}  // namespace

void bind_waves(nb::module_& module) {
  module.def(
      "wave_weights",
      [](const Doubles& nodes, int order, double at, int accuracy, std::optional<double> band,
         std::optional<double> tolerance, Name speed) {
        return wave_weights(nodes, order, {at, accuracy, band, tolerance, speed_named(speed)});
      },
      Unlocked());
  module.def("judge", judged, Unlocked());
  bind_wave_operators<Doubles>(module);
  bind_wave_operators<Uniform>(module);
  module.def(
      "midpoints",
      [](const Doubles& nodes, const StencilOptions& options) { return midpoints(nodes, options); },
      Unlocked());
}

}  // namespace fdw::python
