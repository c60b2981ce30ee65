#include "operators/compact/compact_sides.hpp"

#include <algorithm>
#include <cmath>

#include "operators/compact/banded_lu.hpp"
#include "support/floating_point_scope.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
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

}  // namespace

CompactSides compact_sides(const Mesh& mesh,
                           const std::function<CompactEquation(NodeIndex)>& equation) {
  constexpr NodeIndex batch = 4096;
  CompactSides sides;
  std::vector<CompactEquation> found;
  for (NodeIndex first = 0; first < mesh.size(); first += batch) {
    found.resize(static_cast<std::size_t>(std::min(batch, mesh.size() - first)));
    parallel_for(found.size(), found.size() > 256, [&](std::size_t k) {
      const FloatingPointScope scope;
      found[k] = equation(first + static_cast<NodeIndex>(k));
    });
    for (const auto& [row, right, left] : found) {
      append_compact_row(sides.right, mesh, row.values, right);
      append_compact_row(sides.left, mesh, row.derivatives, left);
    }
  }
  return sides;
}

std::vector<double> mesh_jacobian(const CompactSides& unit, const Mesh& mesh) {
  const std::span<const double> x = mesh.nodes();
  const std::size_t n = x.size();
  const BandedLu lu(unit.left, 1, mesh.periodic());
  std::vector<double> solved(n), sizes(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = unit.right.starts[i]; k < unit.right.starts[i + 1]; ++k) {
      const std::size_t j = unit.right.columns[k];
      const double turns = j > i + n / 2 ? -1 : i > j + n / 2 ? 1 : 0;
      const double term = unit.right.values[k] * ((x[j] - x[i]) + turns * mesh.turn());
      solved[lu.position(i)] += term;
      sizes[i] += std::abs(term);
    }
  }
  lu.solve<double>(solved);

  std::vector<double> jacobian(n);
  for (std::size_t i = 0; i < n; ++i) {
    jacobian[i] = solved[lu.position(i)];
    // Where J should vanish, as at the start of x = j^2, rounding gives it either sign.
    if ((mesh.ascends() ? jacobian[i] : -jacobian[i]) > 1e-6 * sizes[i]) continue;
    fail(ErrorCode::invalid_argument, "the grid is stretched too roughly at node ", i, " (", x[i],
         ") for summation by parts: the norm is not positive there; let the spacing change more "
         "gently, or lower the accuracy");
  }
  return jacobian;
}

void divide_derivative(CompactSides& sides, std::span<const double> divisors) {
  auto& [left, right] = sides;
  for (std::size_t i = 0; i < divisors.size(); ++i) {
    for (std::size_t k = left.starts[i]; k < left.starts[i + 1]; ++k) {
      left.values[k] *= divisors[left.columns[k]] / divisors[i];
    }
    for (std::size_t k = right.starts[i]; k < right.starts[i + 1]; ++k) {
      right.values[k] /= divisors[i];
      if (std::isfinite(right.values[k])) continue;
      fail(ErrorCode::out_of_range, "the weights at node ", i, " overflow; rescale the grid");
    }
  }
}

}  // namespace fdw::detail
