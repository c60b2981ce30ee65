#include "operators/stencil/row_weights.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/weights.hpp>
#include <limits>
#include <vector>

namespace fdw::detail {
namespace {

struct RoundedOffset {
  double value;
  double error;  ///< at least the distance from the true value
};

/// node + turns * turn - point. Adding the period to the node first would round away its low bits.
RoundedOffset wrapped_offset(double node, double turns, double turn, double point) {
  const double shift = turns * turn;
  const auto [distance, distance_low] = sum_and_error(node, -point);
  const auto [high, high_low] = sum_and_error(distance, shift);
  const auto [lows, lost_first] = sum_and_error(distance_low, std::fma(turns, turn, -shift));
  const auto [low, lost_second] = sum_and_error(lows, high_low);
  const auto [value, lost_third] = sum_and_error(high, low);
  return {value, std::abs(lost_first) + std::abs(lost_second) + std::abs(lost_third)};
}

void exact_wrapped_weights(std::span<double> result, const Mesh& mesh, NodeIndex first,
                           double point, int order) {
  std::vector<Rational> nodes;
  for (NodeIndex j = first; j < first + std::ssize(result); ++j) {
    nodes.emplace_back(Rational(mesh.nodes()[mesh.column(j)]) +
                       Rational(mesh.turn()) * static_cast<long>(mesh.turns(j)));
  }
  const std::vector<Rational> exact = Plan<Rational>(nodes).weights(order, Rational(point));
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = to_double(exact[k]) + 0.0;
  require_in_range(as_row(result), order, point);
}

}  // namespace

void row_weights(std::span<double> result, const Mesh& mesh, NodeIndex first, double point,
                 int order, Rounding rounding) {
  const std::size_t width = result.size();
  if (first >= 0 && first + std::ssize(result) <= mesh.size()) {
    weights(result, mesh.nodes().subspan(first, width), order, {.at = point, .rounding = rounding});
    return;
  }

  std::array<double, max_width> offsets{};
  double error = 0;
  double least_gap = std::numeric_limits<double>::max();
  for (std::size_t k = 0; k < width; ++k) {
    const NodeIndex j = first + static_cast<NodeIndex>(k);
    const RoundedOffset offset = wrapped_offset(
        mesh.nodes()[mesh.column(j)], static_cast<double>(mesh.turns(j)), mesh.turn(), point);
    offsets[k] = offset.value;
    error = std::isfinite(offset.value) ? std::max(error, offset.error) : HUGE_VAL;
    if (k > 0) least_gap = std::min(least_gap, std::abs(offsets[k] - offsets[k - 1]));
  }
  // Rounded offsets will do unless they blur a gap by more than the products' own rounding.
  const double harmless = 0x1p-53 * static_cast<double>(width) * least_gap;
  if (error > (rounding == Rounding::correct ? 0 : harmless)) {
    exact_wrapped_weights(result, mesh, first, point, order);
  } else {
    weights(result, std::span<const double>(offsets).first(width), order, {.rounding = rounding});
  }
}

}  // namespace fdw::detail
