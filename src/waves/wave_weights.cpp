#include <algorithm>
#include <cmath>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/detail/weights/node_set.hpp>
#include <fdweights/support/error.hpp>
#include <fdweights/waves/wave_weights.hpp>
#include <limits>
#include <memory_resource>

#include "operators/mesh.hpp"
#include "support/arithmetic_scope.hpp"
#include "support/named.hpp"
#include "waves/design.hpp"

namespace fdw {
namespace {

/// The point, in spacings from the lowest node. One that rounding has moved off a node or a
/// midpoint is put back.
double place_among(std::span<const double> sorted, const Rational& spacing, double at) {
  if (!std::isfinite(at)) {
    detail::fail(ErrorCode::not_finite, "the evaluation point is ", at, "; it must be finite");
  }
  const double place = to_double((Rational(at) - sorted.front()) / spacing);
  const double nearest = std::round(2 * place) / 2;
  const double rounding = 4 * std::numeric_limits<double>::epsilon() *
                          std::max(-sorted.front(), sorted.back()) / to_double(spacing);
  const double found = std::abs(place - nearest) <= std::min(rounding, 1e-6) ? nearest : place;
  if (found < 0 || found > static_cast<double>(sorted.size() - 1)) {
    detail::fail(ErrorCode::invalid_argument, "the evaluation point ", at,
                 " lies outside the nodes, from ", sorted.front(), " to ", sorted.back(),
                 "; a design needs it among them");
  }
  return found;
}

}  // namespace

std::string_view name(Speed speed) {
  switch (speed) {
    case Speed::phase:
      return "phase";
    case Speed::group:
      return "group";
  }
  detail::fail(ErrorCode::invalid_argument, "there is no speed number ", static_cast<int>(speed),
               "; give Speed::phase or Speed::group");
}

Speed speed_named(std::string_view text) { return detail::named(text, all_speeds, "speed"); }

std::vector<double> wave_weights(std::span<const double> nodes, int order,
                                 const WaveOptions& options) {
  const detail::ArithmeticScope scope;
  detail::require_order(std::max(order, 1), nodes.size());
  const detail::NodeSet<double> checked(nodes, std::pmr::get_default_resource());
  std::vector<double> sorted(nodes.size());
  for (std::size_t rank = 0; rank < sorted.size(); ++rank) sorted[rank] = checked.ranked(rank);
  detail::require_even_for_design(detail::Mesh(sorted, std::nullopt));
  const Rational spacing = (Rational(sorted.back()) - sorted.front()) / (sorted.size() - 1);
  WaveOptions at_unit_spacing = options;
  at_unit_spacing.at = place_among(sorted, spacing, options.at);

  const std::vector<Rational> unit = detail::Design(nodes.size(), order, at_unit_spacing).weights();
  const Rational power = order == 1 ? spacing : spacing * spacing;
  std::vector<double> weights(nodes.size());
  for (std::size_t rank = 0; rank < weights.size(); ++rank) {
    weights[checked.ascending()[rank]] = to_double(unit[rank] / power) + 0.0;
  }
  detail::require_in_range(detail::as_row(std::span(weights)), order, options.at);
  return weights;
}

}  // namespace fdw
