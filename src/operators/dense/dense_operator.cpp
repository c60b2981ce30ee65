#include <cmath>
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/weights.hpp>
#include <utility>
#include <vector>

#include "operators/axis_kind.hpp"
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

class DenseKind final : public AxisKind {
 public:
  DenseKind(Matrix<double> entries, const DenseOptions& stated)
      : AxisKind({.rows = entries.rows(),
                  .columns = entries.columns(),
                  .order = stated.order,
                  .accuracy = stated.accuracy}),
        product_(std::move(entries)) {}

  [[nodiscard]] MatrixView<const double> matrix() const { return product_.matrix(); }

  void apply(const Lines& lines) const override { product_.apply(lines); }
  void visit_rows(RowRange range, const RowVisitor& visit) const override {
    visit_matrix_rows(matrix().row_range(range.first, range.count), visit);
  }

 private:
  DenseProduct product_;
};

}  // namespace
}  // namespace detail

BasicDenseOperator::BasicDenseOperator(std::span<const double> nodes, int order,
                                       const MatrixOptions<double>& options)
    : BasicAxisOperator(detail::AxisAccess::make<detail::DenseKind>(
          diffmat(std::vector(nodes.begin(), nodes.end()), order, options),
          DenseOptions{order, static_cast<int>(nodes.size()) - order})) {}

BasicDenseOperator::BasicDenseOperator(MatrixView<const double> entries,
                                       const DenseOptions& options)
    : BasicAxisOperator(
          detail::AxisAccess::make<detail::DenseKind>(detail::finite_copy(entries), options)) {
  if (options.order < 0 || options.accuracy < 0) {
    detail::fail(ErrorCode::invalid_argument, "the order is ", options.order, " and the accuracy ",
                 options.accuracy, "; neither may be negative");
  }
}

MatrixView<const double> BasicDenseOperator::matrix() const {
  return detail::AxisAccess::kind<detail::DenseKind>(*this).matrix();
}

}  // namespace fdw
