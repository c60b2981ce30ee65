#include <algorithm>
#include <cmath>
#include <fdweights/waves/staggered.hpp>
#include <fdweights/weights.hpp>
#include <numeric>

#include "operators/stencil/uniform.hpp"
#include "support/arithmetic_scope.hpp"
#include "waves/wave_scheme.hpp"

namespace fdw {
namespace detail {
namespace {

/// The nodes are a smooth function of their numbers, which is interpolated half way between them.
std::vector<double> mesh_midpoints(const Mesh& mesh, int accuracy) {
  const NodeIndex width = mesh.uniform() ? 2 : accuracy;
  std::vector<double> steps(width);
  std::iota(steps.begin(), steps.end(), 0.0);
  std::vector<double> stencil(width);
  std::vector<double> found(mesh.size() - (mesh.periodic() ? 0 : 1));
  NodeIndex known = -1;  // the place in its footprint for which the stencil was made
  for (NodeIndex j = 0; j < std::ssize(found); ++j) {
    NodeIndex first = j + 1 - width / 2;
    if (!mesh.periodic()) first = std::clamp<NodeIndex>(first, 0, mesh.size() - width);
    if (j - first != known) {
      known = j - first;
      weights(std::span(stencil), steps, 0, {.at = static_cast<double>(known) + 0.5});
    }
    double offset = 0;
    for (NodeIndex k = 0; k < width; ++k) offset += stencil[k] * mesh.distance(j, first + k);
    const double share = offset / mesh.distance(j, j + 1);
    if (std::isnan(share) || share <= 0 || share >= 1) fail_rough_grid(mesh.nodes()[j], accuracy);
    found[j] = mesh.nodes()[j] + offset;
  }
  return found;
}

Mesh staggered_mesh(std::span<const double> nodes, const StencilOptions& options) {
  const Mesh mesh(nodes, options.period);
  if (asks_for_design(options)) require_even_for_design(mesh);
  return mesh;
}

}  // namespace
}  // namespace detail

StaggeredPair<BasicStencilOperator> basic_staggered(const Uniform& grid,
                                                    const StencilOptions& options) {
  const detail::ArithmeticScope scope;
  const detail::WaveScheme scheme(grid.points, 1, true, options);
  detail::require_uniform(grid, 1, options);
  const std::vector<detail::UnitOperator> pair = scheme.operators();
  return {pair[0].on_uniform(grid.spacing), pair[1].on_uniform(grid.spacing)};
}

StaggeredPair<BasicStencilOperator> basic_staggered(std::span<const double> nodes,
                                                    const StencilOptions& options) {
  const detail::ArithmeticScope scope;
  const detail::WaveScheme scheme(nodes.size(), 1, true, options);
  const detail::Mesh mesh = detail::staggered_mesh(nodes, options);
  if (mesh.uniform()) return basic_staggered(detail::as_uniform(mesh), options);
  if (options.rounding == Rounding::correct) {
    detail::fail(ErrorCode::invalid_argument,
                 "a staggered pair is correctly rounded only on evenly spaced nodes; leave out the "
                 "rounding");
  }
  const std::vector<double> between = detail::mesh_midpoints(mesh, scheme.accuracy());
  const std::vector<detail::UnitOperator> pair = scheme.operators();
  return {pair[0].on_stretched(mesh), pair[1].on_stretched({between, options.period})};
}

std::vector<double> midpoints(std::span<const double> nodes, const StencilOptions& options) {
  const detail::ArithmeticScope scope;
  const detail::WaveScheme scheme(nodes.size(), 1, true, options);
  return detail::mesh_midpoints(detail::staggered_mesh(nodes, options), scheme.accuracy());
}

}  // namespace fdw
