#include <algorithm>
#include <cmath>
#include <fdweights/analysis/errors.hpp>
#include <fdweights/detail/weights/checks.hpp>
#include <functional>

#include "analysis/fourier_reference.hpp"
#include "analysis/worst_rows.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace {

using detail::fail;

/// Refuses nodes and points that no audit can take, and returns the points.
std::span<const double> audited_points(std::span<const double> nodes, const AuditOptions& options) {
  if (nodes.empty()) detail::require_node_count(0);
  if (nodes.size() > max_banded_audit_nodes) {
    fail(ErrorCode::limit_exceeded, nodes.size(), " nodes are past the limit of ",
         max_banded_audit_nodes, " for an audit; use fewer");
  }
  detail::require_finite(nodes, "node");
  std::vector sorted(nodes.begin(), nodes.end());
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    const auto first = std::ranges::find(nodes, *twice);
    fail(ErrorCode::duplicate_nodes, "the nodes at indices ", first - nodes.begin(), " and ",
         std::find(first + 1, nodes.end(), *twice) - nodes.begin(), " are both ", *twice,
         "; remove one, since nodes must be distinct");
  }
  const std::span<const double> points = options.at.value_or(nodes);
  detail::require_finite(points, "evaluation point");
  if (options.period) {
    const detail::Mesh mesh(sorted, options.period);
    for (const double z : points) static_cast<void>(mesh.locate(z, 0));  // refuses a far one
  }
  return points;
}

void require_audited_shape(std::size_t rows, std::size_t columns, std::size_t points,
                           std::size_t nodes) {
  if (rows == points && columns == nodes) return;
  fail(ErrorCode::shape_mismatch, "the matrix is ", rows, " x ", columns, ", but there are ",
       points, " evaluation points and ", nodes,
       " nodes; give a point for each row and a node for each ", "column");
}

Errors worst_audited_row(std::size_t rows, const Progress& progress,
                         const std::function<Errors(std::size_t)>& errors_of_row) {
  const auto measure = [&](std::size_t first, std::size_t count, std::span<Errors> worst) {
    for (std::size_t i = first; i < first + count; ++i) {
      detail::keep_worst(worst[0], errors_of_row(i));
    }
  };
  return detail::worst_of_rows(1, rows, progress, measure)[0];
}

Csr<> nonzero_entries(MatrixView<const double> matrix) {
  Csr<> rows{{0}, {}, {}};
  for (std::size_t i = 0; i < matrix.rows; ++i) {
    for (std::size_t j = 0; j < matrix.columns; ++j) {
      if (matrix(i, j) == 0) continue;
      rows.columns.push_back(j);
      rows.values.push_back(matrix(i, j));
    }
    rows.starts.push_back(rows.values.size());
  }
  return rows;
}

void require_compressed_rows(const Csr<>& matrix) {
  if (matrix.starts.empty() || matrix.starts.front() != 0 ||
      !std::ranges::is_sorted(matrix.starts) || matrix.starts.back() != matrix.values.size() ||
      matrix.columns.size() != matrix.values.size()) {
    fail(ErrorCode::shape_mismatch, "these are no compressed rows: the starts must rise from 0 to ",
         "the number of values, and each value needs a column");
  }
}

void require_stencil_row(const Csr<>& matrix, std::size_t i, std::size_t nodes, int order) {
  std::size_t width = 0;
  for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
    if (matrix.columns[k] >= nodes ||
        (k > matrix.starts[i] && matrix.columns[k] <= matrix.columns[k - 1])) {
      fail(ErrorCode::shape_mismatch, "the row at index ", i, " names column ", matrix.columns[k],
           "; a row's columns must ascend, and stay below the number of nodes, ", nodes);
    }
    if (matrix.values[k] != 0) ++width;
  }
  if (width <= static_cast<std::size_t>(order)) {
    fail(ErrorCode::too_few_nodes, "the row at index ", i, " has ", width,
         " entries that are not zero, but order ", order, " needs at least ", order + 1,
         "; check the order, and leave out rows that hold boundary conditions");
  }
  detail::require_analysable(1, width, order);
}

}  // namespace

// Leaving out a node whose weight is truly zero changes none of the others, so such gaps in a
// stencil do no harm.
Errors audit(const Csr<>& matrix, std::span<const double> nodes, int order,
             const AuditOptions& options) {
  const detail::ArithmeticScope scope;
  const std::span<const double> points = audited_points(nodes, options);
  detail::require_order(order, std::min(nodes.size(), max_nodes));
  require_compressed_rows(matrix);
  require_audited_shape(matrix.starts.size() - 1, nodes.size(), points.size(), nodes.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    require_stencil_row(matrix, i, nodes.size(), order);

  const detail::Trial trial(options.function, points, order);
  return worst_audited_row(points.size(), options.progress, [&](std::size_t i) {
    std::vector<double> stencil, weights;
    for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
      if (matrix.values[k] == 0) continue;
      stencil.push_back(nodes[matrix.columns[k]]);
      weights.push_back(matrix.values[k]);
    }
    const detail::ExactReference reference(stencil, points.subspan(i, 1), trial, options.period);
    return reference.rows(points[i], {&order, 1})[0].errors_of(
        detail::as_row<const double>(weights));
  });
}

Errors audit(MatrixView<const double> matrix, std::span<const double> nodes, int order,
             const AuditOptions& options) {
  const detail::ArithmeticScope scope;
  const std::span<const double> points = audited_points(nodes, options);
  detail::require_order(order, options.period ? max_nodes : std::min(nodes.size(), max_nodes));
  require_audited_shape(matrix.rows, matrix.columns, points.size(), nodes.size());
  if (options.banded) return audit(nonzero_entries(matrix), nodes, order, options);
  if (options.period && options.at) {
    fail(ErrorCode::invalid_argument, "a Fourier matrix is audited on its nodes only; leave out ",
         "the evaluation points, or ask for a banded audit if its rows are stencils");
  }
  detail::require_analysable(points.size(), nodes.size(), options.period ? 0 : order);

  const detail::Trial trial(options.function, points, order);
  if (options.period) {
    const detail::FourierReference reference({nodes, options.period}, order, trial);
    return worst_audited_row(points.size(), options.progress, [&](std::size_t i) {
      return reference.row(i).errors_of(matrix.row_range(i, 1));
    });
  }
  const detail::ExactReference reference(nodes, points, trial);
  return worst_audited_row(points.size(), options.progress, [&](std::size_t i) {
    return reference.rows(points[i], {&order, 1})[0].errors_of(matrix.row_range(i, 1));
  });
}

}  // namespace fdw
