// One scattered stencil, as a table and as a picture.
#pragma once

#include <cstddef>
#include <fdweights/plot/plot.hpp>
#include <fdweights/scattered/partials.hpp>
#include <fdweights/support/matrix.hpp>
#include <vector>

#include "cli/formats/write.hpp"

namespace fdw::cli {

template <class T>
struct ScatteredStencil {
  MatrixView<const T> cloud;
  const Partials& derivative;
  std::vector<T> at;
  std::vector<std::size_t> nodes = {};  ///< those of the cloud whose weights are not zero
  std::vector<T> weights = {};
};

/// A line for each node, and a note of the degree to which the formula is exact.
template <class T>
io::Table scattered_table(const ScatteredStencil<T>& stencil);

/// The nodes in their places, by the signs of their weights, and the weights against distance.
template <class T>
plot::Figure scattered_figure(const ScatteredStencil<T>& stencil);

}  // namespace fdw::cli
