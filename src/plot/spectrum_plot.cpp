#include <array>
#include <charconv>
#include <cmath>
#include <fdweights/plot/spectrum_plot.hpp>
#include <string>
#include <utility>

namespace fdw::plot {
namespace {

Contours runge_kutta_outline() {
  constexpr int steps = 160;
  constexpr double reach = 3.2;
  Contours outline{.levels = {{1, "edge of Runge–Kutta's stable region"}}};
  for (int k = 0; k <= steps; ++k) outline.x.push_back(reach * (2.0 * k / steps - 1));
  outline.y = outline.x;
  for (const double y : outline.y) {
    for (const double x : outline.x) outline.values.push_back(std::abs(runge_kutta_factor({x, y})));
  }
  return outline;
}

std::string step_as_text(double step) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), &text.back(), step, std::chars_format::general, 4).ptr};
}

}  // namespace

Panel spectrum_panel(const Spectrum& spectrum) {
  double step = spectrum.stable() ? spectrum.max_step : 2.6 / spectrum.radius;
  if (!std::isfinite(step)) step = 1;
  Series growing{.style = Style::points};
  Series others{.style = Style::points};
  for (const std::complex<double>& eigenvalue : spectrum.eigenvalues) {
    const bool grows = eigenvalue.real() > 0;
    Series& series = grows ? growing : others;
    series.label = grows ? "modes that grow" : "modes that do not grow";
    series.x.push_back(step * eigenvalue.real());
    series.y.push_back(step * eigenvalue.imag());
  }
  return {.title = (spectrum.stable() ? "Stable; drawn for the longest step, Δt ≈ "
                                      : "Unstable; drawn for Δt ≈ ") +
                   step_as_text(step),
          .x = {.label = "Re λ Δt"},
          .y = {.label = "Im λ Δt"},
          .series = {std::move(growing), std::move(others)},
          .contours = runge_kutta_outline(),
          .equal_scales = true};
}

}  // namespace fdw::plot
