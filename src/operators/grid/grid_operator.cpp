#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/grid/assemble.hpp"
#include "operators/grid/checks.hpp"
#include "operators/grid/evaluate.hpp"
#include "operators/grid/formula.hpp"

namespace fdw {
namespace detail {
namespace {

void require_grid_axis(std::size_t axis) {
  // Leaves the wording to the check that every operator's apply() makes.
  applied_extents({}, axis, 1, 1);
}

GridOperator stencil_along(std::size_t axis, AxisStencil rows) {
  require_grid_axis(axis);
  auto stencil = std::make_shared<const TabledStencil>(std::move(rows));
  if (axis == 0) stencil->prepare();
  Star star;
  star.arms[axis] = {std::move(stencil), 1};
  return GridAccess::make(formula_of(std::move(star)));
}

GridOperator whole_lines_along(WholeLines whole) {
  require_grid_axis(whole.axis);
  Star identity;
  identity.diagonal = 1;
  return GridAccess::make(
      formula_of(std::move(identity), std::make_shared<const WholeLines>(std::move(whole))));
}

template <class T>
GridOperator multiplier_of(std::span<const T> values, const Extents& extents) {
  Star star;
  star.field = std::make_shared<const CoefficientField>(values, as_shape(extents));
  star.diagonal = 1;
  return GridAccess::make(formula_of(std::move(star)));
}

}  // namespace

GridOperator GridAccess::make(Formula formula) {
  return GridOperator(std::make_shared<const Formula>(std::move(formula)));
}

Extents GridAccess::check(const GridOperator& op, const Extents& extents,
                          const ApplyOptions& options, bool single_precision, bool complex) {
  const Extents result = op.result_extents(extents);
  require_numbers_suit(*op.formula_, options, single_precision, complex);
  return result;
}

std::array<Csr<>, 2> GridAccess::matrix(const GridOperator& op, const Extents& extents) {
  return assemble_formula(*op.formula_, as_shape(extents));
}

}  // namespace detail

using detail::GridAccess;

GridOperator::GridOperator(std::shared_ptr<const detail::Formula> formula)
    : formula_(std::move(formula)) {}

GridOperator::GridOperator(std::complex<double> number)
    : GridOperator(GridAccess::make(detail::formula_of(number))) {}

GridOperator& GridOperator::operator+=(const GridOperator& other) {
  return *this = GridAccess::make(sum_of(*formula_, *other.formula_));
}

GridOperator& GridOperator::operator*=(const GridOperator& other) {
  return *this = GridAccess::make(product_of(*formula_, other.formula_));
}

GridOperator& GridOperator::operator/=(std::complex<double> divisor) {
  if (divisor == 0.0) {
    detail::fail(ErrorCode::invalid_argument,
                 "the operator is divided by zero; divide by another number");
  }
  return *this *= divisor.imag() == 0 ? 1 / divisor.real() : 1.0 / divisor;
}

Extents GridOperator::result_extents(const Extents& extents) const {
  return detail::as_extents(shape_after(*formula_, detail::as_shape(extents)));
}

void GridOperator::apply(std::span<double> result, std::span<const double> values,
                         const Extents& extents, const ApplyOptions& options) const {
  apply_formula(*formula_, result, values, detail::as_shape(extents), options);
}

void GridOperator::apply(std::span<float> result, std::span<const float> values,
                         const Extents& extents, const ApplyOptions& options) const {
  apply_formula(*formula_, result, values, detail::as_shape(extents), options);
}

void GridOperator::apply(std::span<std::complex<double>> result,
                         std::span<const std::complex<double>> values, const Extents& extents,
                         const ApplyOptions& options) const {
  apply_formula(*formula_, result, values, detail::as_shape(extents), options);
}

void GridOperator::apply(std::span<std::complex<float>> result,
                         std::span<const std::complex<float>> values, const Extents& extents,
                         const ApplyOptions& options) const {
  apply_formula(*formula_, result, values, detail::as_shape(extents), options);
}

Csr<> GridOperator::csr(const Extents& extents) const {
  if (has_complex_coefficients(*formula_)) {
    detail::fail(ErrorCode::invalid_argument,
                 "the operator has complex coefficients, so its matrix is not real; call "
                 "sparse<std::complex<double>>()");
  }
  return std::move(GridAccess::matrix(*this, extents)[0]);
}

GridOperator along(std::size_t axis, const BasicStencilOperator& d) {
  return detail::stencil_along(axis, detail::AxisStencil(d));
}

GridOperator along(std::size_t axis, const Csr<>& matrix, std::size_t columns) {
  return detail::stencil_along(axis, detail::AxisStencil(matrix, columns));
}

GridOperator along(std::size_t axis, const BasicCompactOperator& d) {
  return detail::whole_lines_along({axis, d});
}

GridOperator along(std::size_t axis, const BasicDenseOperator& d) {
  return detail::whole_lines_along({axis, d});
}

GridOperator coefficient(std::span<const double> values, const Extents& extents) {
  return detail::multiplier_of(values, extents);
}

GridOperator coefficient(std::span<const float> values, const Extents& extents) {
  return detail::multiplier_of(values, extents);
}

GridOperator coefficient(std::span<const std::complex<double>> values, const Extents& extents) {
  return detail::multiplier_of(values, extents);
}

GridOperator coefficient(std::span<const std::complex<float>> values, const Extents& extents) {
  return detail::multiplier_of(values, extents);
}

}  // namespace fdw
