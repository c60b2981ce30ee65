// A panel for <fdweights/analysis/spectrum.hpp>, to adjust and pass to plot::save.
#pragma once

#include <fdweights/export.h>

#include <fdweights/analysis/spectrum.hpp>
#include <fdweights/analysis/step_limit.hpp>
#include <fdweights/plot/plot.hpp>
#include <span>

namespace fdw::plot {

/// The eigenvalues times a step, over the classical Runge-Kutta method's region of stability. The
/// step is the longest stable one, or if there is none, one that brings them all into view.
FDW_API Panel spectrum_panel(const Spectrum& spectrum);
/// The same over this integrator's region.
FDW_API Panel spectrum_panel(const Spectrum& spectrum, Integrator integrator);
/// The same over the region of a stability polynomial, as max_step() takes it.
FDW_API Panel spectrum_panel(const Spectrum& spectrum, std::span<const double> polynomial);

}  // namespace fdw::plot
