#include "operators/stencil/conductance.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <numeric>

namespace fdw::detail {
namespace {

/// The grid is a smooth map of the whole numbers, so it is among those that a is interpolated.
BasicStencilOperator midpoints_to_nodes(const Mesh& mesh, int accuracy) {
  std::vector<double> nodes(mesh.nodes().size());
  std::iota(nodes.begin(), nodes.end(), 0.0);
  std::vector<double> midpoints(nodes.size() - (mesh.periodic() ? 0 : 1));
  std::iota(midpoints.begin(), midpoints.end(), 0.5);
  const auto period = mesh.periodic() ? std::optional<double>(nodes.size()) : std::nullopt;
  return {midpoints, 0, {.width = accuracy, .at = nodes, .period = period}};
}

}  // namespace

double require_diffusivity(std::span<const double> coefficient, std::size_t nodes, bool periodic) {
  const std::size_t midpoints = periodic ? nodes + 1 : nodes - 1;
  if (coefficient.size() != nodes && coefficient.size() != midpoints) {
    fail(ErrorCode::shape_mismatch, "the coefficient has ", coefficient.size(),
         " values, but there are ", nodes,
         " nodes; give one value for each node, or one for each "
         "of the ",
         midpoints, periodic ? " midpoints around them" : " midpoints between them");
  }
  // The bits of finite numbers that are not negative are ordered as the numbers are.
  std::uint64_t largest = 0;
  for (const double a : coefficient) {
    largest = std::max(largest, std::bit_cast<std::uint64_t>(a + 0.0));
  }
  if (largest >= std::bit_cast<std::uint64_t>(HUGE_VAL)) {
    require_finite(coefficient, "coefficient");
    const auto negative = std::ranges::find_if(coefficient, [](double a) { return a < 0; });
    fail(ErrorCode::invalid_argument, "the coefficient at index ", negative - coefficient.begin(),
         " is ", *negative, "; it must not be negative, or diffusion would run backwards");
  }
  if (coefficient.size() > nodes && coefficient.front() != coefficient.back()) {
    fail(ErrorCode::invalid_argument,
         "the first and last midpoints of a periodic grid are one "
         "point, but the coefficient is ",
         coefficient.front(), " and ", coefficient.back(), " there; make them equal");
  }
  return std::bit_cast<double>(largest);
}

NodeCoefficient::NodeCoefficient(const Mesh& mesh, int accuracy)
    : interpolation_(midpoints_to_nodes(mesh, accuracy)) {}

void NodeCoefficient::operator()(std::span<double> at_nodes,
                                 std::span<const double> at_midpoints) const {
  const std::size_t repeated = interpolation_.period() ? 1 : 0;
  interpolation_.apply(at_nodes, at_midpoints.subspan(repeated));
  for (std::size_t i = 0; i < at_nodes.size(); ++i) {
    const std::size_t after = i + repeated;
    const auto [low, high] = std::minmax(at_midpoints[std::max<std::size_t>(after, 1) - 1],
                                         at_midpoints[std::min(after, at_midpoints.size() - 1)]);
    // An interpolant that has overflowed is not a number, and gives way to the bounds.
    at_nodes[i] = std::min(2 * high, std::max(low / 2, at_nodes[i]));
  }
}

}  // namespace fdw::detail
