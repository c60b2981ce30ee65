#include <algorithm>
#include <cmath>
#include <fdweights/operators/compact_operator.hpp>
#include <numeric>
#include <random>
#include <utility>

#include "operators/axis_kind.hpp"
#include "operators/compact/banded_lu.hpp"
#include "operators/compact/compact_sides.hpp"
#include "operators/compact/compact_transpose.hpp"
#include "operators/compact/solve_lines.hpp"
#include "operators/compact/stable_scheme.hpp"
#include "operators/stencil/uniform.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail {
namespace {

struct CompactSystem {
  int accuracy = 0;
  int inner_accuracy = 0;
  CompactSides sides = {};
  std::vector<double> norm = {};
  LineSolve solve = {};
};

class CompactKind final : public AxisKind {
 public:
  CompactKind(CompactSystem system, int order, const CompactOptions& options)
      : AxisKind({.rows = system.sides.left.rows(),
                  .columns = system.sides.left.rows(),
                  .order = order,
                  .accuracy = system.accuracy,
                  .inner_accuracy = system.inner_accuracy,
                  .period = options.period,
                  .closure = options.closure}),
        system_(std::move(system)),
        coupling_(static_cast<std::size_t>(options.coupling)) {}

  [[nodiscard]] const CompactSides& sides() const { return system_.sides; }

  void apply(const Lines& lines) const override { solve_lines(system_.solve, lines); }
  [[nodiscard]] std::optional<BasicAxisOperator> transpose() const override {
    return compact_transpose(sides(), coupling_, facts_.period);
  }
  [[nodiscard]] std::vector<double> norm() const override { return system_.norm; }

 private:
  CompactSystem system_;
  std::size_t coupling_;
};

/// Estimates the condition number from one right-hand side that is as large as A's rows.
void require_well_conditioned(const Csr<>& left, const BandedLu& lu) {
  constexpr double worst_condition = 1e8;
  std::mt19937 random;
  std::vector<double> x(left.starts.size() - 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double fraction = static_cast<double>(random()) * 0x1p-31 - 1;
    for (std::size_t k = left.starts[i]; k < left.starts[i + 1]; ++k) {
      x[lu.position(i)] += fraction * std::abs(left.values[k]);
    }
  }
  lu.solve<double>(x);
  if (!std::ranges::all_of(x, [](double value) { return std::abs(value) < worst_condition; })) {
    fail(ErrorCode::singular, "the compact system on these ", x.size(),
         " nodes is singular or nearly so; change the coupling, the width or the closures");
  }
}

CompactSides unit_sides(const Mesh& mesh, const UnitScheme& scheme) {
  return compact_sides(mesh, [&](NodeIndex node) { return scheme.equation(node, mesh.size()); });
}

// In these two, a `spacing` says that the mesh is the nodes 0, 1, 2, ... of a Uniform grid.

CompactSystem one_sided_system(const Mesh& mesh, std::optional<double> spacing, int order,
                               const CompactOptions& options) {
  const CompactLayout layout(mesh, order, options);
  const auto m = static_cast<std::size_t>(order);
  CompactSystem system{layout.accuracy(), layout.inner_accuracy()};
  if (spacing) {
    system.sides = unit_sides(mesh, one_sided_scheme(mesh, layout, m));
    divide_derivative(system.sides, std::vector(mesh.nodes().size(), std::pow(*spacing, order)));
  } else {
    system.sides = compact_sides(
        mesh, [&](NodeIndex node) { return compact_equation(mesh, layout.row(node), m); });
  }
  return system;
}

/// With D and H at unit spacing and J = D x, J^-1 D sums by parts in the norm H |J|.
CompactSystem stable_system(const Mesh& mesh, std::optional<double> spacing, int order,
                            const CompactOptions& options) {
  const std::size_t n = mesh.nodes().size();
  const int accuracy = stable_accuracy(order, options, n);
  require_spacing_in_range(mesh.least_gap(), order);
  require_spacing_in_range(mesh.greatest_gap(), order);
  const UnitScheme scheme = stable_scheme(accuracy, mesh.periodic());
  CompactSystem system{mesh.periodic() ? accuracy : accuracy / 2, accuracy,
                       unit_sides(mesh, scheme)};
  const std::vector<double> jacobian =
      spacing ? std::vector(n, *spacing) : mesh_jacobian(system.sides, mesh);
  divide_derivative(system.sides, jacobian);
  for (std::size_t i = 0; i < n; ++i) {
    system.norm.push_back(scheme.norm_at(i, n) * std::abs(jacobian[i]));
  }
  return system;
}

BasicAxisOperator factored_system(std::span<const double> nodes, std::optional<double> spacing,
                                  int order, const CompactOptions& options) {
  const FloatingPointScope scope;
  if (nodes.empty()) fail(ErrorCode::too_few_nodes, "there are no nodes; give at least 3");
  name(options.closure);  // refuses a value that is no enumerator
  const Mesh mesh(nodes,
                  spacing && options.period ? static_cast<double>(nodes.size()) : options.period);
  const auto build = options.closure == Closure::sbp ? stable_system : one_sided_system;
  CompactSystem system = build(mesh, spacing, order, options);
  const BandedLu lu(system.sides.left, static_cast<std::size_t>(options.coupling), mesh.periodic());
  require_well_conditioned(system.sides.left, lu);
  system.solve = lu.line_solve(system.sides.right);
  return AxisAccess::make<CompactKind>(std::move(system), order, options);
}

BasicAxisOperator factored_system(const Uniform& grid, int order, const CompactOptions& options) {
  const FloatingPointScope scope;
  if (grid.points > max_compact_points) {
    fail(ErrorCode::limit_exceeded, "a compact operator stores a row for each of its ", grid.points,
         " points, and the limit is ", max_compact_points,
         "; give fewer, or use a StencilOperator");
  }
  require_uniform(grid, order, {.period = options.period});
  std::vector<double> nodes(grid.points);
  std::iota(nodes.begin(), nodes.end(), 0.0);
  return factored_system(nodes, grid.spacing, order, options);
}

}  // namespace
}  // namespace detail

BasicCompactOperator::BasicCompactOperator(std::span<const double> nodes, int order,
                                           const CompactOptions& options)
    : BasicAxisOperator(detail::factored_system(nodes, std::nullopt, order, options)) {}

BasicCompactOperator::BasicCompactOperator(const Uniform& grid, int order,
                                           const CompactOptions& options)
    : BasicAxisOperator(detail::factored_system(grid, order, options)) {}

const Csr<>& BasicCompactOperator::left_csr() const {
  return detail::AxisAccess::kind<detail::CompactKind>(*this).sides().left;
}

const Csr<>& BasicCompactOperator::right_csr() const {
  return detail::AxisAccess::kind<detail::CompactKind>(*this).sides().right;
}

}  // namespace fdw
