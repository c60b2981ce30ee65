#include <fdweights/analysis/spectrum.hpp>
#include <fdweights/support/error.hpp>

namespace fdw {
namespace {

Matrix<double> identity_matrix_of_size(std::size_t size) {
  Matrix<double> identity(size, size);
  for (std::size_t i = 0; i < size; ++i) identity(i, i) = 1;
  return identity;
}

Matrix<double> operator_times(const BasicAxisOperator& d, const Matrix<double>& matrix) {
  Matrix<double> product(d.rows(), matrix.columns());
  d.apply(product.view(), matrix.view());
  return product;
}

}  // namespace

Spectrum spectrum(const BasicAxisOperator& d, int time_order) {
  detail::require_spectrum_shape(d.rows(), d.columns());
  return spectrum(operator_times(d, identity_matrix_of_size(d.columns())).view(), time_order);
}

Spectrum spectrum(const BasicAxisOperator& up, const BasicAxisOperator& down,
                  const ModelProblem& problem) {
  if (problem.equation == ModelEquation::advection) {
    detail::fail(ErrorCode::invalid_argument,
                 "advection has one field, and a staggered pair needs two; choose the wave or the "
                 "heat equation");
  }
  const std::size_t nodes = up.columns();
  const std::size_t walls = up.period() ? 0 : 1;
  if (up.rows() + walls != nodes || down.columns() != up.rows() || down.rows() != nodes) {
    detail::fail(ErrorCode::shape_mismatch, "operators of ", up.rows(), " x ", nodes, " and ",
                 down.rows(), " x ", down.columns(), " are no staggered pair; give up, then down");
  }
  detail::require_spectrum_shape(nodes, nodes);
  const int time_order = problem.equation == ModelEquation::wave ? 2 : 1;
  if (problem.ends == EndCondition::dirichlet) {
    const Matrix<double> a =
        operator_times(down, operator_times(up, identity_matrix_of_size(nodes)));
    const std::size_t inner = nodes - 2 * walls;
    return spectrum({&a(walls, walls), inner, inner, 1, nodes}, time_order);
  }
  if (walls == 0) {
    detail::fail(ErrorCode::invalid_argument,
                 "a periodic grid has no ends for a Neumann condition; leave it out");
  }
  Matrix<double> slopes = operator_times(down, identity_matrix_of_size(up.rows()));
  for (std::size_t j = 0; j < up.rows(); ++j) slopes(0, j) = slopes(nodes - 1, j) = 0;
  return spectrum(operator_times(up, slopes).view(), time_order);
}

}  // namespace fdw
