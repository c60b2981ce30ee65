#include <cmath>
#include <cstddef>
#include <fdweights/plot/waves_plot.hpp>
#include <numbers>

namespace fdw::plot {

Figure dispersion_figure(const std::vector<std::pair<std::string, Judgement>>& stencils) {
  constexpr double most_points = 64;
  Figure figure;
  for (const auto errors : {&Judgement::phase_errors, &Judgement::group_errors}) {
    Panel panel{.title = errors == &Judgement::phase_errors ? "Phase speed" : "Group speed",
                .x = {"points a wavelength", true, 2, most_points, {2, 3, 4, 6, 8, 12, 16, 32, 64}},
                .y = {"relative error", true, 1e-8, 10}};
    for (const auto& [label, judgement] : stencils) {
      Series& series = panel.series.emplace_back(Series{label});
      for (std::size_t i = 0; i < judgement.wavenumbers.size(); ++i) {
        const double points = 2 * std::numbers::pi / judgement.wavenumbers[i];
        if (points > most_points) continue;
        series.x.push_back(points);
        series.y.push_back(std::abs((judgement.*errors).at(i)));
      }
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

}  // namespace fdw::plot
