// (a u')' as stencil rows that keep their grid, so that a can change.
#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/detail/weights/checks.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "operators/stencil/conductance.hpp"
#include "operators/stencil/sbp_rows.hpp"
#include "operators/stencil/stencil_rows.hpp"
#include "operators/stencil/uniform.hpp"
#include "support/floating_point_scope.hpp"
#include "support/mpfr_scope.hpp"
#include "waves/wave_scheme.hpp"

namespace fdw {
namespace detail {
namespace {

class DiffusionRows final : public StencilRows {
 public:
  /// The grid is the nodes times `scale`, and `mesh_period` is in the nodes' units.
  DiffusionRows(const SbpRule& rule, std::vector<double> nodes, double scale,
                std::optional<double> mesh_period, std::span<const double> coefficient,
                const StencilOptions& options)
      : StencilRows(AxisFacts{.order = 2, .period = options.period, .closure = Closure::sbp}),
        rule_(rule),
        exact_(options.rounding == Rounding::correct),
        grid_{std::move(nodes), scale, mesh_period} {
    require_diffusivity(coefficient, grid_.nodes.size(), mesh_period.has_value());
    compute(grid_, coefficient);
    coefficient_.assign(coefficient.begin(), coefficient.end());
  }

  [[nodiscard]] std::shared_ptr<StencilRows> clone() const override {
    return std::make_shared<DiffusionRows>(*this);
  }

  void update(std::span<const double> nodes, std::optional<std::span<const double>> at) override {
    require_update_fits(nodes, at, false);
    Grid moved{{nodes.begin(), nodes.end()}, 1, facts_.period};
    compute(moved, coefficient_);
    grid_ = std::move(moved);
    shortcut_.reset();
  }

  void update_coefficient(std::span<const double> coefficient) override {
    const FloatingPointScope scope;
    const double largest = require_diffusivity(coefficient, facts_.rows, facts_.period.has_value());
    coefficient_.reserve(coefficient.size());
    if (!exact_ && (!shortcut_ || coefficient.size() != coefficient_.size())) {
      shortcut_ = find_shortcut(coefficient.size());
    }
    if (!exact_ && std::isfinite(4 * largest * shortcut_->map.gain)) {
      reweigh(coefficient);
    } else {
      shortcut_.reset();
      compute(grid_, coefficient);
    }
    coefficient_.assign(coefficient.begin(), coefficient.end());
  }

 private:
  struct Grid {
    std::vector<double> nodes;
    double scale;
    std::optional<double> period;
  };

  /// What update_coefficient needs of the grid, found on its first call.
  struct Shortcut {
    std::optional<NodeCoefficient> to_nodes;
    ConductanceMap map;
  };

  /// Only accuracy 2 has its conductances between the nodes.
  [[nodiscard]] std::optional<NodeCoefficient> to_nodes(const Mesh& mesh, std::size_t count) const {
    if (count == mesh.nodes().size() || rule_.accuracy() == 2) return std::nullopt;
    return NodeCoefficient(mesh, rule_.accuracy());
  }

  void compute(const Grid& grid, std::span<const double> coefficient) {
    const FloatingPointScope scope;
    const MpfrScope mpfr_scope;
    const Mesh mesh(grid.nodes, grid.period);
    std::vector<double> at_nodes;
    if (const auto interpolate = to_nodes(mesh, coefficient.size())) {
      at_nodes.resize(grid.nodes.size());
      (*interpolate)(at_nodes, coefficient);
      coefficient = at_nodes;
    }
    SbpRows rows = sbp_rows(rule_, mesh, grid.scale, coefficient, exact_);
    Stored staged{rule_.layout(mesh), {}, std::move(rows.norm)};
    weigh_rows(staged, false, rows.formula, "the grid or the coefficient");
    adopt(staged);
  }

  [[nodiscard]] std::shared_ptr<const Shortcut> find_shortcut(std::size_t count) const {
    const Mesh mesh(grid_.nodes, grid_.period);
    std::optional<NodeCoefficient> interpolate = to_nodes(mesh, count);
    const std::size_t used = interpolate ? grid_.nodes.size() : count;
    return std::make_shared<const Shortcut>(
        Shortcut{std::move(interpolate), conductance_map(rule_, mesh, grid_.scale, used)});
  }

  void reweigh(std::span<const double> coefficient) {
    const auto& [interpolate, map] = *shortcut_;
    std::vector<double>& b = conductances_;
    b.resize(map.inverse_lengths.size());
    if (interpolate) {
      (*interpolate)(b, coefficient);
      coefficient = b;
    }
    std::ranges::transform(coefficient, map.inverse_lengths, b.begin(), std::multiplies());
    for (std::size_t k = 0; k < map.loose.size(); ++k) {
      double sum = 0;
      for (const auto& [m, factor] : map.loose[k]) sum += factor * b[m];
      stored_.loose_weights[k] = sum;
    }
    // Down the band, each weight is itself a stencil on the conductances.
    band_.overwrite(
        [&](std::span<double> diagonal, std::size_t k, std::size_t first_row) {
          std::array<double, max_width> factors;
          std::array<const double*, max_width> lines;
          std::size_t terms = 0;
          for (const auto& [m, factor] : shortcut_->map.band[k]) {
            factors[terms] = factor;
            lines[terms++] = &b[m + first_row];
          }
          combine_lines(diagonal, std::span(factors).first(terms), lines.data());
        },
        map.row_factors);
  }

  SbpRule rule_;
  bool exact_;
  Grid grid_;
  std::vector<double> coefficient_;
  std::shared_ptr<const Shortcut> shortcut_;
  std::vector<double> conductances_;  ///< kept for its storage
};

SbpRule diffusion_rule(std::size_t nodes, const StencilOptions& options) {
  if (asks_for_design(options)) {
    fail(ErrorCode::invalid_argument,
         "diffusion takes no band, tolerance or speed; design a staggered pair, and put the "
         "coefficient between up and down");
  }
  const SbpRule rule(2, options);
  require_options({.rounding = options.rounding}, true);
  rule.require_nodes(nodes, options.period.has_value());
  return rule;
}

}  // namespace
}  // namespace detail

BasicStencilOperator diffusion(std::span<const double> nodes, std::span<const double> coefficient,
                               const StencilOptions& options) {
  using namespace detail;
  return StencilAccess::wrap(AxisAccess::make<DiffusionRows>(
      diffusion_rule(nodes.size(), options), std::vector(nodes.begin(), nodes.end()), 1,
      options.period, coefficient, options));
}

BasicStencilOperator diffusion(const Uniform& grid, std::span<const double> coefficient,
                               const StencilOptions& options) {
  using namespace detail;
  const SbpRule rule = diffusion_rule(grid.points, options);
  require_diffusivity(coefficient, grid.points, options.period.has_value());
  require_uniform(grid, 2, options);
  const auto period = options.period ? std::optional<double>(grid.points) : std::nullopt;
  return StencilAccess::wrap(AxisAccess::make<DiffusionRows>(
      rule, model_nodes(grid, grid.points), std::abs(grid.spacing), period, coefficient, options));
}

}  // namespace fdw
