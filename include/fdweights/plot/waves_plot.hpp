// A figure for <fdweights/waves/judge.hpp>, to adjust and pass to plot::save.
#pragma once

#include <fdweights/export.h>

#include <fdweights/plot/plot.hpp>
#include <fdweights/waves/judge.hpp>
#include <string>
#include <utility>
#include <vector>

namespace fdw::plot {

/// Two panels, with the errors of the phase and the group speed against the points a wavelength.
/// Each stencil has its label and its judgement.
FDW_API Figure dispersion_figure(const std::vector<std::pair<std::string, Judgement>>& stencils);

}  // namespace fdw::plot
