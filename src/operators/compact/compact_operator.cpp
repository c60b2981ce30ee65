#include <algorithm>
#include <cmath>
#include <fdweights/operators/compact_operator.hpp>
#include <random>

#include "operators/compact/banded_lu.hpp"
#include "operators/compact/compact_row.hpp"
#include "operators/compact/solve_lines.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw {
namespace detail {

struct CompactSides {
  Csr<> left{{0}, {}, {}};
  Csr<> right{{0}, {}, {}};
};

namespace {

void append_compact_row(Csr<>& matrix, const Mesh& mesh, NodeRun run,
                        std::span<const double> values) {
  // A run that wraps round has its lowest column in its middle.
  const NodeIndex before_wrap = mesh.size() - static_cast<NodeIndex>(mesh.column(run.first));
  const NodeIndex lowest = before_wrap < run.count ? before_wrap : 0;
  for (NodeIndex step = 0; step < run.count; ++step) {
    const NodeIndex k = (lowest + step) % run.count;
    const double value = values[static_cast<std::size_t>(k)];
    if (value == 0) continue;
    matrix.columns.push_back(mesh.column(run.first + k));
    matrix.values.push_back(value);
  }
  matrix.starts.push_back(matrix.values.size());
}

CompactSides compact_sides(const Mesh& mesh, const CompactLayout& layout, std::size_t order) {
  constexpr NodeIndex batch = 4096;
  CompactSides sides;
  std::vector<std::vector<double>> found;
  for (NodeIndex first = 0; first < mesh.size(); first += batch) {
    const auto row = [&](std::size_t k) { return layout.row(first + static_cast<NodeIndex>(k)); };
    found.resize(static_cast<std::size_t>(std::min(batch, mesh.size() - first)));
    parallel_for(found.size(), found.size() > 256, [&](std::size_t k) {
      const FloatingPointScope scope;
      found[k] = compact_row_coefficients(mesh, row(k), order);
    });
    for (std::size_t k = 0; k < found.size(); ++k) {
      const auto [node, values, derivatives] = row(k);
      append_compact_row(sides.right, mesh, values, found[k]);
      append_compact_row(sides.left, mesh, derivatives,
                         std::span(found[k]).last(static_cast<std::size_t>(derivatives.count)));
    }
  }
  return sides;
}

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

}  // namespace
}  // namespace detail

struct BasicCompactOperator::System {
  int order;
  int accuracy;
  std::optional<double> period;
  detail::CompactSides sides;
  detail::LineSolve solve;
};

BasicCompactOperator::BasicCompactOperator(std::span<const double> nodes, int order,
                                           const CompactOptions& options) {
  if (nodes.empty()) detail::fail(ErrorCode::too_few_nodes, "there are no nodes; give at least 3");
  const detail::FloatingPointScope scope;
  const detail::Mesh mesh(nodes, options.period);
  const detail::CompactLayout layout(mesh, order, options);
  detail::CompactSides sides = detail::compact_sides(mesh, layout, static_cast<std::size_t>(order));
  const detail::BandedLu lu(sides.left, static_cast<std::size_t>(options.coupling),
                            mesh.periodic());
  detail::require_well_conditioned(sides.left, lu);
  detail::LineSolve solve = lu.line_solve(sides.right);
  system_ = std::make_shared<System>(
      System{order, layout.accuracy(), options.period, std::move(sides), std::move(solve)});
}

std::size_t BasicCompactOperator::size() const { return left_csr().starts.size() - 1; }
int BasicCompactOperator::order() const { return system_->order; }
int BasicCompactOperator::accuracy() const { return system_->accuracy; }
std::optional<double> BasicCompactOperator::period() const { return system_->period; }
const Csr<>& BasicCompactOperator::left_csr() const { return system_->sides.left; }
const Csr<>& BasicCompactOperator::right_csr() const { return system_->sides.right; }

void BasicCompactOperator::apply(std::span<double> result, std::span<const double> values) const {
  apply(result, values, {values.size()}, 0);
}

void BasicCompactOperator::apply(MatrixView<double> result, MatrixView<const double> values) const {
  detail::solve_lines(system_->solve, {result, values, size(), size()});
}

void BasicCompactOperator::apply(std::span<double> result, std::span<const double> values,
                                 const Extents& extents, std::size_t axis) const {
  detail::solve_lines(system_->solve, {result, values, extents, axis, size(), size()});
}

void BasicCompactOperator::apply(std::span<Complex> result, std::span<const Complex> values) const {
  apply(result, values, {values.size()}, 0);
}

void BasicCompactOperator::apply(MatrixView<Complex> result,
                                 MatrixView<const Complex> values) const {
  detail::solve_lines(system_->solve, {result, values, size(), size()});
}

void BasicCompactOperator::apply(std::span<Complex> result, std::span<const Complex> values,
                                 const Extents& extents, std::size_t axis) const {
  detail::solve_lines(system_->solve, {result, values, extents, axis, size(), size()});
}

}  // namespace fdw
