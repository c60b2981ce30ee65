#include <cmath>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/weights.hpp>
#include <vector>

#include "operators/dense/multiply_lines.hpp"

namespace fdw {
namespace detail {
namespace {

Matrix<double> finite_copy(MatrixView<const double> entries) {
  if (entries.columns == 0) {
    fail(ErrorCode::too_few_nodes, "the matrix has no columns; give it one for each node");
  }
  Matrix<double> copy(entries.rows, entries.columns);
  for (std::size_t j = 0; j < entries.columns; ++j) {
    for (std::size_t i = 0; i < entries.rows; ++i) {
      copy(i, j) = entries(i, j);
      if (std::isfinite(copy(i, j))) continue;
      fail(ErrorCode::not_finite, "the entry in row ", i, " and column ", j, " is ", copy(i, j),
           "; every entry of the matrix must be a finite number");
    }
  }
  return copy;
}

}  // namespace
}  // namespace detail

BasicDenseOperator::BasicDenseOperator(std::span<const double> nodes, int order,
                                       const MatrixOptions<double>& options)
    : entries_(std::make_shared<Matrix<double>>(
          diffmat(std::vector(nodes.begin(), nodes.end()), order, options))),
      stated_{order, static_cast<int>(nodes.size()) - order} {}

BasicDenseOperator::BasicDenseOperator(MatrixView<const double> entries,
                                       const DenseOptions& options)
    : entries_(std::make_shared<Matrix<double>>(detail::finite_copy(entries))), stated_(options) {
  if (options.order < 0 || options.accuracy < 0) {
    detail::fail(ErrorCode::invalid_argument, "the order is ", options.order, " and the accuracy ",
                 options.accuracy, "; neither may be negative");
  }
}

void BasicDenseOperator::apply(std::span<double> result, std::span<const double> values) const {
  apply(result, values, {values.size()}, 0);
}

void BasicDenseOperator::apply(std::span<Complex> result, std::span<const Complex> values) const {
  apply(result, values, {values.size()}, 0);
}

void BasicDenseOperator::apply(MatrixView<double> result, MatrixView<const double> values) const {
  detail::multiply_lines(matrix(), {result, values, rows(), columns()});
}

void BasicDenseOperator::apply(MatrixView<Complex> result, MatrixView<const Complex> values) const {
  detail::multiply_lines(matrix(), {result, values, rows(), columns()});
}

void BasicDenseOperator::apply(std::span<double> result, std::span<const double> values,
                               const Extents& extents, std::size_t axis) const {
  detail::multiply_lines(matrix(), {result, values, extents, axis, rows(), columns()});
}

void BasicDenseOperator::apply(std::span<Complex> result, std::span<const Complex> values,
                               const Extents& extents, std::size_t axis) const {
  detail::multiply_lines(matrix(), {result, values, extents, axis, rows(), columns()});
}

}  // namespace fdw
