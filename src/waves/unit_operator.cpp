#include "waves/unit_operator.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <utility>

namespace fdw::detail {

UnitOperator::UnitOperator(const AxisFacts& facts, RowPlace place, std::vector<Rational> inner,
                           WallRows wall)
    : facts_(facts),
      lead_(std::ssize(inner) / 2 - (place == RowPlace::up ? 1 : 0)),
      wall_rows_(wall.rows.size()) {
  wall.norm.resize(wall_rows_, 1);
  for (std::size_t i = 0; i < wall_rows_; ++i) patterns_.push_back({wall.rows[i], wall.norm[i]});
  patterns_.push_back({std::move(inner), 1});
  for (std::size_t i = wall_rows_; i-- > 0;) {
    Pattern& mirror = patterns_.emplace_back(Pattern{std::move(wall.rows[i]), wall.norm[i]});
    std::ranges::reverse(mirror.weights);
    for (Rational& weight : mirror.weights) weight *= facts_.order % 2 == 0 ? 1 : -1;
  }
}

std::size_t UnitOperator::pattern_of(std::size_t row) const {
  const std::size_t left = facts_.rows - row;
  return left <= wall_rows_ ? patterns_.size() - left : std::min(row, wall_rows_);
}

Footprint UnitOperator::footprint(std::size_t row) const {
  const std::size_t pattern = pattern_of(row);
  const std::size_t width = patterns_[pattern].weights.size();
  if (pattern == wall_rows_) return {static_cast<NodeIndex>(row) - lead_, width};
  return {pattern < wall_rows_ ? 0 : static_cast<NodeIndex>(facts_.columns - width), width};
}

BasicStencilOperator UnitOperator::on_uniform(double spacing) const {
  const Rational power = facts_.order == 1 ? Rational(spacing) : Rational(spacing) * spacing;
  GivenRows given{facts_, [&](std::size_t row) { return footprint(row); },
                  [&](std::span<double> weights, std::size_t row, Footprint) {
                    std::ranges::transform(
                        patterns_[pattern_of(row)].weights, weights.begin(),
                        [&](const Rational& weight) { return to_double(weight / power) + 0.0; });
                  }};
  const std::size_t width = patterns_[wall_rows_].weights.size();
  given.facts.shared_rows = facts_.period
                                ? RowRange{static_cast<std::size_t>(lead_), facts_.rows + 1 - width}
                                : RowRange{wall_rows_, facts_.rows - 2 * wall_rows_};
  for (std::size_t k = 0; k < patterns_.size(); ++k) {
    if (k == wall_rows_ && given.facts.shared_rows.count == 0) continue;
    given.norm.push_back(to_double(patterns_[k].norm * std::abs(spacing)));
  }
  return stencil_operator(given);
}

BasicStencilOperator UnitOperator::on_stretched(const Mesh& columns) const {
  std::vector<std::vector<double>> rounded;
  std::vector<double> norms;
  for (const auto& [weights, norm] : patterns_) {
    std::vector<double>& row = rounded.emplace_back();
    for (const Rational& weight : weights) row.push_back(to_double(weight));
    norms.push_back(to_double(norm));
  }
  std::vector<double> spacings(facts_.rows);
  GivenRows given{facts_, [&](std::size_t row) { return footprint(row); },
                  [&](std::span<double> weights, std::size_t row, Footprint) {
                    std::ranges::transform(rounded[pattern_of(row)], weights.begin(),
                                           [&](double w) { return w / spacings[row] + 0.0; });
                  }};
  for (std::size_t row = 0; row < facts_.rows; ++row) {
    const auto own = static_cast<NodeIndex>(std::min(row, facts_.columns - 1));
    NodeIndex column = footprint(row).first;
    double size = 0;
    for (const double weight : rounded[pattern_of(row)]) {
      const double term = weight * columns.distance(own, column++);
      spacings[row] += term;
      size += std::abs(term);
    }
    if ((columns.ascends() ? spacings[row] : -spacings[row]) <= 1e-6 * size) {
      fail_rough_grid(columns.nodes()[own], facts_.inner_accuracy);
    }
    require_spacing_in_range(spacings[row], 1);
    given.norm.push_back(norms[pattern_of(row)] * std::abs(spacings[row]));
  }
  return stencil_operator(given);
}

Uniform as_uniform(const Mesh& mesh) {
  const NodeIndex gaps = mesh.periodic() ? mesh.size() : mesh.size() - 1;
  return {mesh.nodes().size(), gaps == 0 ? 1 : mesh.distance(0, gaps) / static_cast<double>(gaps)};
}

void fail_rough_grid(double place, int accuracy) {
  fail(ErrorCode::invalid_argument, "the grid is stretched too roughly near ", place,
       " for a staggered pair at accuracy ", accuracy,
       "; let the spacing change more gently, or lower the accuracy");
}

}  // namespace fdw::detail
