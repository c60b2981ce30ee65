#include "analysis/model_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <numeric>

#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail {
namespace {

/// One vector on the nodes for each end that has a condition.
using EndVectors = std::vector<std::vector<double>>;

std::vector<std::size_t> conditioned_nodes(const Discretisation& scheme, ModelEquation equation) {
  if (scheme.ends == BoundedEnds::none) return {};
  const auto [lower, upper] = std::ranges::minmax_element(scheme.nodes);
  std::vector ends{static_cast<std::size_t>(lower - scheme.nodes.begin())};
  if (scheme.ends == BoundedEnds::both && equation != ModelEquation::advection) {
    ends.push_back(static_cast<std::size_t>(upper - scheme.nodes.begin()));
  }
  return ends;
}

/// Scales a vector whose direction is all that matters, so that its products stay in range.
void scale_to_one(std::vector<double>& vector) {
  const double size = std::abs(std::ranges::max(vector, {}, [](double v) { return std::abs(v); }));
  for (double& entry : vector) entry /= size;
}

/// A = (I - W (L W)^-1 L) A, where L's rows are the conditions and W's columns the directions. It
/// moves each column along the directions until it meets the conditions.
void project_columns(MatrixView<double> a, EndVectors conditions, EndVectors directions) {
  const auto dot = [](const std::vector<double>& u, const std::vector<double>& v) {
    return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
  };
  for (std::size_t k = 0; k < conditions.size(); ++k) {
    const double pivot = dot(conditions[k], directions[k]);
    if (!std::isnormal(pivot)) {
      fail(ErrorCode::singular,
           "the conditions do not fix the values at the ends; add nodes, or use Dirichlet ends");
    }
    const auto meet = [&](MatrixView<double> column) {
      double miss = 0;
      for (std::size_t i = 0; i < a.rows; ++i) miss += conditions[k][i] * column(0, i);
      for (std::size_t i = 0; i < a.rows; ++i) column(0, i) -= miss / pivot * directions[k][i];
    };
    for (std::size_t j = 0; j < a.columns; ++j) meet(a.transposed().row_range(j, 1));
    // A later direction must not undo this condition.
    for (std::size_t later = k + 1; later < directions.size(); ++later) {
      meet(as_row(std::span(directions[later])));
    }
  }
}

/// Makes the inner rows and columns of A the matrix for the inner values of a u with no slope at
/// the ends.
void impose_no_slope(Matrix<double>& a, const Discretisation& scheme,
                     const std::vector<std::size_t>& ends) {
  const std::size_t n = a.rows();
  const Matrix<double> first = scheme.matrix(1);
  EndVectors slopes(ends.size(), std::vector<double>(n));
  EndVectors units = slopes;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    units[k][ends[k]] = 1;
    for (std::size_t j = 0; j < n; ++j) slopes[k][j] = first(ends[k], j);
    scale_to_one(slopes[k]);
  }
  // From the right, so that the values at the ends follow from the others.
  project_columns(a.view().transposed(), units, slopes);
  if (scheme.norm.empty()) return;

  // From the left, orthogonally in the norm, which keeps the energy estimate.
  EndVectors directions = slopes;
  for (std::vector<double>& direction : directions) {
    std::ranges::transform(direction, scheme.norm, direction.begin(), std::divides());
    scale_to_one(direction);
  }
  project_columns(a.view(), slopes, directions);
}

Matrix<double> inner_block(const Matrix<double>& a, const std::vector<std::size_t>& ends,
                           double factor) {
  std::vector<std::size_t> kept(a.rows());
  std::iota(kept.begin(), kept.end(), 0);
  for (const std::size_t end : ends) std::erase(kept, end);
  Matrix<double> block(kept.size(), kept.size());
  for (std::size_t j = 0; j < kept.size(); ++j) {
    for (std::size_t i = 0; i < kept.size(); ++i) block(i, j) = factor * a(kept[i], kept[j]);
  }
  return block;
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
  Matrix<double> a = scheme.matrix(space_order(problem.equation));
  // The conditions may cancel all that there is, as they do on three nodes.
  const double cancelled = std::abs(a(a.rows() / 2, a.rows() / 2));
  if (neumann) impose_no_slope(a, scheme, ends);
  const Matrix<double> inner = inner_block(a, ends, advection ? -1 : 1);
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
