// A panel for <fdweights/analysis/spectrum.hpp>, to adjust and pass to plot::save.
#pragma once

#include <fdweights/export.h>

#include <fdweights/analysis/spectrum.hpp>
#include <fdweights/plot/plot.hpp>

namespace fdw::plot {

/// The eigenvalues times a step, over the classical Runge-Kutta method's region of stability. The
/// step is the longest stable one, or if there is none, one that brings them all into view.
FDW_API Panel spectrum_panel(const Spectrum& spectrum);

}  // namespace fdw::plot
