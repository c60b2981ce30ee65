#include "operators/stencil/given_band.hpp"

#include <algorithm>

namespace fdw::detail {

GivenBand::GivenBand(const Layout& layout, bool shared, const RowFormula& formula)
    : shared_(shared), shape_{layout.band_rows, layout.band_footprint.width} {
  if (layout.band_rows == 0) return;
  constexpr std::size_t stretch = 128 * panel_rows;
  if (shared) shape_.rows = stretch;
  const std::size_t panels = shared ? 1 : shape_.panels();
  weights_.resize(panels * shape_.panel_size());
  offsets_.resize(shape_.panels());

  std::vector<double> stencil(shape_.width);
  for (std::size_t panel = 0; panel < panels; ++panel) {
    offsets_[panel] = panel * shape_.panel_size();
    for (std::size_t lane = 0; lane < panel_rows; ++lane) {
      const std::size_t r = shape_.first_row(panel) + lane;
      const NodeIndex first = layout.band_footprint.first + static_cast<NodeIndex>(r);
      if (r == 0 || !shared) formula(stencil, layout.band_begin + r, {first, shape_.width});
      for (std::size_t k = 0; k < shape_.width; ++k) {
        weights_[offsets_[panel] + k * panel_rows + lane] = stencil[k];
      }
    }
  }
}

void GivenBand::multiply(double* result, const double* values, std::size_t rows) const {
  for (std::size_t done = 0; done < rows; done += shape_.rows) {
    // A kernel takes a panel at least, so the last stretch may overlap the one before it.
    const std::size_t first = std::min(done, rows - panel_rows);
    apply_band(result + first, view(std::min(shape_.rows, rows - first)), values + first);
  }
}

}  // namespace fdw::detail
