#include "analysis/model_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>

#include "operators/boundary/constraints.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail {
namespace {

std::vector<std::size_t> conditioned_nodes(const Discretisation& scheme, ModelEquation equation) {
  if (scheme.ends == BoundedEnds::none) return {};
  const auto [lower, upper] = std::ranges::minmax_element(scheme.nodes);
  std::vector ends{static_cast<std::size_t>(lower - scheme.nodes.begin())};
  if (scheme.ends == BoundedEnds::both && equation != ModelEquation::advection) {
    ends.push_back(static_cast<std::size_t>(upper - scheme.nodes.begin()));
  }
  return ends;
}

/// Appends row i of a dense matrix.
void append_dense_row(Csr<>& rows, const Matrix<double>& a, std::size_t i) {
  for (std::size_t j = 0; j < a.columns(); ++j) rows.add(j, a(i, j));
  rows.end_row();
}

/// No value at the ends, or no slope.
Constraints model_boundary(const Discretisation& scheme, const std::vector<std::size_t>& ends,
                           bool neumann) {
  const Matrix<double> first = neumann ? scheme.matrix(1) : Matrix<double>();
  Csr<> rows;
  for (const std::size_t end : ends) {
    if (neumann) {
      append_dense_row(rows, first, end);
    } else {
      rows.add(end, 1);
      rows.end_row();
    }
  }
  return {ends, rows_as<ComplexEntry>(rows), {scheme.nodes.size()}};
}

/// The matrix on the inner values, times `factor`.
Matrix<double> inner_matrix(const Matrix<double>& a, double factor, const Discretisation& scheme,
                            const std::vector<std::size_t>& ends, bool neumann) try {
  const Constraints boundary = model_boundary(scheme, ends, neumann);
  Csr<> rows;
  for (std::size_t i = 0; i < a.rows(); ++i) append_dense_row(rows, a, i);
  // Projection keeps the energy estimate. For a value it is the same as elimination.
  if (neumann && !scheme.norm.empty()) rows = boundary.project(rows, scheme.norm);
  rows = boundary.eliminate(rows);
  Matrix<double> inner(rows.rows(), rows.rows());
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
      inner(i, rows.columns[k]) = factor * rows.values[k];
    }
  }
  return inner;
} catch (const Error& error) {
  if (error.code() != ErrorCode::singular) throw;
  fail(ErrorCode::singular,
       "the conditions do not fix the values at the ends; add nodes, or use Dirichlet ends");
}

Matrix<double> dense_matrix_of(const BasicStencilOperator& d) {
  const Csr<> rows = d.csr();
  Matrix<double> matrix(d.rows(), d.columns());
  for (std::size_t i = 0; i < d.rows(); ++i) {
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
      matrix(i, rows.columns[k]) = rows.values[k];
    }
  }
  return matrix;
}

}  // namespace

int space_order(ModelEquation equation) { return equation == ModelEquation::advection ? 1 : 2; }

Spectrum model_spectrum(const Discretisation& scheme, const ModelProblem& problem) {
  const FloatingPointScope scope;
  const bool advection = problem.equation == ModelEquation::advection;
  const bool neumann = problem.ends == EndCondition::neumann;
  const std::vector<std::size_t> ends = conditioned_nodes(scheme, problem.equation);
  if (neumann && ends.empty()) {
    fail(ErrorCode::invalid_argument,
         "a periodic or unbounded grid has no ends for a Neumann condition; leave it out");
  }
  if (neumann && advection) {
    fail(ErrorCode::invalid_argument,
         "advection takes a value where the flow comes in, and no slope; use Dirichlet ends, or "
         "the wave or the heat equation");
  }
  const Matrix<double> a = scheme.matrix(space_order(problem.equation));
  // The conditions may cancel all that there is, as they do on three nodes.
  const double cancelled = std::abs(a(a.rows() / 2, a.rows() / 2));
  const Matrix<double> inner = inner_matrix(a, advection ? -1 : 1, scheme, ends, neumann);
  return rounded_spectrum(inner.view(), problem.equation == ModelEquation::wave ? 2 : 1, cancelled);
}

}  // namespace detail

Spectrum spectrum(std::span<const double> nodes, const StencilOptions& stencil,
                  const ModelProblem& problem) {
  if (stencil.at) {
    detail::fail(ErrorCode::invalid_argument,
                 "a spectrum needs one row for each node; leave out the evaluation points");
  }
  if (!nodes.empty()) detail::require_spectrum_shape(nodes.size(), nodes.size());
  const BasicStencilOperator d(nodes, detail::space_order(problem.equation), stencil);
  const auto matrix = [&](int order) {
    return detail::dense_matrix_of(
        order == d.order() ? d : BasicStencilOperator(nodes, order, stencil));
  };
  return detail::model_spectrum(
      {nodes, d.period() ? detail::BoundedEnds::none : detail::BoundedEnds::both,
       d.closure() == Closure::sbp ? d.norm() : std::vector<double>(), matrix},
      problem);
}

}  // namespace fdw
