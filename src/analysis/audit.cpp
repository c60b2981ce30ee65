#include <fdweights/analysis/errors.hpp>
#include <fdweights/detail/weights/node_set.hpp>

#include "analysis/worst_rows.hpp"

namespace fdw {
namespace {

/// Row i as a stencil on the nodes where it is not zero. Leaving out a node whose weight is truly
/// zero changes none of the others, so such gaps in a stencil do no harm.
Errors audit_stencil(MatrixView<const double> matrix, std::size_t i, std::span<const double> nodes,
                     double z, int order, const detail::Trial& trial) {
  std::vector<double> stencil;
  std::vector<double> weights;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    if (matrix(i, j) == 0) continue;
    stencil.push_back(nodes[j]);
    weights.push_back(matrix(i, j));
  }
  if (std::ssize(stencil) <= order) {
    detail::fail(ErrorCode::too_few_nodes, "the row at index ", i, " has ", stencil.size(),
                 " entries that are not zero, but order ", order, " needs at least ", order + 1,
                 "; check the order, and leave out rows that hold boundary conditions");
  }
  detail::require_analysable(1, stencil.size(), order);
  const detail::Reference reference(stencil, {&z, 1}, trial);
  return reference.rows(z, {&order, 1})[0].errors_of(detail::as_row<const double>(weights));
}

}  // namespace

Errors audit(MatrixView<const double> matrix, std::span<const double> nodes, int order,
             const AuditOptions& options) {
  const detail::FloatingPointScope scope;
  const detail::NodeSet<double> checked(nodes, std::pmr::new_delete_resource());
  detail::require_order(order, nodes.size());
  const std::span<const double> points = options.at.value_or(nodes);
  detail::require_finite(points, "evaluation point");
  if (matrix.rows != points.size() || matrix.columns != nodes.size()) {
    detail::fail(ErrorCode::shape_mismatch, "the matrix is ", matrix.rows, " x ", matrix.columns,
                 ", but there are ", points.size(), " evaluation points and ", nodes.size(),
                 " nodes; give a point for each row and a node for each column");
  }
  if (!options.banded) detail::require_analysable(points.size(), nodes.size(), order);

  const detail::Trial trial(options.function, points, order);
  std::optional<detail::Reference> dense;
  if (!options.banded) dense.emplace(nodes, points, trial);
  const auto measure = [&](std::size_t first, std::size_t count, std::span<Errors> worst) {
    for (std::size_t i = first; i < first + count; ++i) {
      detail::keep_worst(
          worst[0], dense ? dense->rows(points[i], {&order, 1})[0].errors_of(matrix.row_range(i, 1))
                          : audit_stencil(matrix, i, nodes, points[i], order, trial));
    }
  };
  return detail::worst_of_rows(1, points.size(), options.progress, measure)[0];
}

}  // namespace fdw
