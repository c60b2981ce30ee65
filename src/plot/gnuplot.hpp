// The two halves of drawing a figure: writing gnuplot's script, and running it.
#pragma once

#include <fdweights/plot/plot.hpp>
#include <string>
#include <string_view>

namespace fdw::io {

/// A script that draws `figure` on standard output. `extension` is svg, png or pdf.
std::string gnuplot_script(const plot::Figure& figure, std::string_view extension);

}  // namespace fdw::io
