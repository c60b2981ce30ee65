#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <complex>
#include <fdweights/plot/spectrum_plot.hpp>
#include <string>
#include <utility>

namespace fdw::plot {
namespace {

/// How far the region reaches along the two axes, or 2 if that is more.
double region_reach(std::span<const double> polynomial) {
  return std::max({2.0, max_step({.eigenvalues = {{-1, 0}}}, polynomial),
                   max_step({.eigenvalues = {{0, 1}}}, polynomial)});
}

Contours region_outline(std::span<const double> polynomial, const std::string& label) {
  constexpr int steps = 160;
  const double reach = 1.25 * region_reach(polynomial);
  Contours outline{.levels = {{1, label}}};
  for (int k = 0; k <= steps; ++k) outline.x.push_back(reach * (2.0 * k / steps - 1));
  outline.y = outline.x;
  for (const double y : outline.y) {
    for (const double x : outline.x) {
      std::complex<double> factor = 0;
      for (std::size_t k = polynomial.size(); k-- > 0;) {
        factor = factor * std::complex(x, y) + polynomial[k];
      }
      outline.values.push_back(std::abs(factor));
    }
  }
  return outline;
}

std::string step_as_text(double step) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), &text.back(), step, std::chars_format::general, 4).ptr};
}

/// If no step is stable, the largest eigenvalue is drawn at the distance `reach`.
Panel modes_panel(const Spectrum& spectrum, double longest_step, double reach) {
  const bool stable = longest_step > 0;
  double step = stable ? longest_step : reach / spectrum.radius;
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
  return {.title =
              (stable ? "Stable; drawn for the longest step, Δt ≈ " : "Unstable; drawn for Δt ≈ ") +
              step_as_text(step),
          .x = {.label = "Re λ Δt"},
          .y = {.label = "Im λ Δt"},
          .series = {std::move(growing), std::move(others)},
          .equal_scales = true};
}

Panel region_panel(const Spectrum& spectrum, std::span<const double> polynomial,
                   const std::string& owner) {
  Panel panel =
      modes_panel(spectrum, max_step(spectrum, polynomial), 0.9 * region_reach(polynomial));
  panel.contours = region_outline(polynomial, "edge of " + owner + " stable region");
  return panel;
}

/// Leapfrog's region has no inside: it is a piece of the imaginary axis.
Panel leapfrog_panel(const Spectrum& spectrum) {
  const double reach = spectrum.time_order;
  Panel panel = modes_panel(spectrum, max_step(spectrum, Integrator::leapfrog), reach);
  panel.series.push_back({"leapfrog's stable segment", {0, 0}, {-reach, reach}});
  panel.x.low = panel.y.low = -1.25 * reach;
  panel.x.high = panel.y.high = 1.25 * reach;
  return panel;
}

}  // namespace

Panel spectrum_panel(const Spectrum& spectrum) { return spectrum_panel(spectrum, Integrator::rk4); }

Panel spectrum_panel(const Spectrum& spectrum, Integrator integrator) {
  if (integrator == Integrator::leapfrog) return leapfrog_panel(spectrum);
  return region_panel(spectrum, stability_polynomial(integrator),
                      integrator == Integrator::euler ? "Euler's" : "Runge–Kutta's");
}

Panel spectrum_panel(const Spectrum& spectrum, std::span<const double> polynomial) {
  return region_panel(spectrum, polynomial, "the method's");
}

}  // namespace fdw::plot
