#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/support/error.hpp>
#include <utility>

#include "operators/axis_kind.hpp"
#include "operators/grid/assemble.hpp"
#include "operators/grid/checks.hpp"
#include "operators/grid/evaluate.hpp"
#include "operators/grid/formula.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail {
namespace {

void require_grid_axis(std::size_t axis) {
  // Leaves the wording to the check that every operator's apply() makes.
  applied_extents({}, axis, 1, 1);
}

GridOperator stencil_along(std::size_t axis, AxisStencil rows) {
  auto stencil = std::make_shared<const TabledStencil>(std::move(rows));
  if (axis == 0) stencil->prepare();
  return GridAccess::make(formula_of(Term{.axis = axis, .stencil = std::move(stencil)}));
}

template <class... Arguments>
GridOperator multiplier_of(Arguments&&... arguments) {
  const FloatingPointScope scope;
  auto field = std::make_shared<const CoefficientField>(std::forward<Arguments>(arguments)...);
  return GridAccess::make(formula_of(Term{.fields = {std::move(field)}}));
}

template <class T>
void apply_to_spans(const GridOperator& op, std::span<T> result, std::span<const T> values,
                    const Extents& extents, const ApplyOptions& options) {
  const GridValues field(values, extents);
  const GridResult target(result, op.result_extents(extents));
  apply_formula(GridAccess::formula(op), {&target, 1}, {&field, 1}, options);
}

}  // namespace

GridOperator GridAccess::make(Formula formula) {
  return GridOperator(std::make_shared<const Formula>(std::move(formula)));
}

GridOperator GridAccess::coefficient(const ArrayView& values) { return multiplier_of(values); }

GridOperator GridAccess::changing(std::function<ArrayView()> current, const void* owner) {
  return multiplier_of(std::move(current), owner);
}

GridOperator GridAccess::profile(std::size_t axis, ArrayView values) {
  require_grid_axis(axis);
  const auto [rows, columns, slices] = values.extents;
  const std::size_t count = values.extents.size();
  if (count != rows && count != columns && count != slices) {
    fail(ErrorCode::shape_mismatch, "the values of a profile are ", shape_text(values.extents),
         "; give a vector");
  }
  values.extents = {};
  values.extents[axis] = count;
  values.repeats = {axis != 0, axis != 1, axis != 2};
  return multiplier_of(values);
}

Extents GridAccess::check(const GridOperator& op, const Extents& extents,
                          const ApplyOptions& options, bool single_precision, bool complex) {
  const FloatingPointScope scope;
  const Extents result = op.result_extents(extents);
  require_numbers_suit(*op.formula_, options, single_precision, complex);
  return result;
}

std::array<Csr<>, 2> GridAccess::matrix(const GridOperator& op, const Extents& extents) {
  return assemble_formula(*op.formula_, {&extents, 1});
}

}  // namespace detail

using detail::GridAccess;

GridOperator::GridOperator(std::shared_ptr<const detail::Formula> formula)
    : formula_(std::move(formula)) {}

GridOperator::GridOperator(std::complex<double> number)
    : GridOperator(GridAccess::make(detail::formula_of(number))) {}

GridOperator& GridOperator::operator+=(const GridOperator& other) {
  const detail::FloatingPointScope scope;
  return *this = GridAccess::make(sum_of(*formula_, *other.formula_));
}

GridOperator& GridOperator::operator*=(const GridOperator& other) {
  const detail::FloatingPointScope scope;
  return *this = GridAccess::make(product_of(*formula_, *other.formula_));
}

GridOperator& GridOperator::operator/=(std::complex<double> divisor) {
  const detail::FloatingPointScope scope;
  if (divisor == 0.0) {
    detail::fail(ErrorCode::invalid_argument,
                 "the operator is divided by zero; divide by another number");
  }
  return *this *= divisor.imag() == 0 ? 1 / divisor.real() : 1.0 / divisor;
}

Extents GridOperator::result_extents(const Extents& extents) const {
  detail::StackArena<1024> arena;
  return shapes_in(*formula_, {&extents, 1}, arena.get()).back();
}

void GridOperator::apply(std::span<double> result, std::span<const double> values,
                         const Extents& extents, const ApplyOptions& options) const {
  detail::apply_to_spans(*this, result, values, extents, options);
}

void GridOperator::apply(std::span<float> result, std::span<const float> values,
                         const Extents& extents, const ApplyOptions& options) const {
  detail::apply_to_spans(*this, result, values, extents, options);
}

void GridOperator::apply(std::span<std::complex<double>> result,
                         std::span<const std::complex<double>> values, const Extents& extents,
                         const ApplyOptions& options) const {
  detail::apply_to_spans(*this, result, values, extents, options);
}

void GridOperator::apply(std::span<std::complex<float>> result,
                         std::span<const std::complex<float>> values, const Extents& extents,
                         const ApplyOptions& options) const {
  detail::apply_to_spans(*this, result, values, extents, options);
}

Csr<> GridOperator::csr(const Extents& extents) const {
  return assemble_real_formula(*formula_, {&extents, 1});
}

GridOperator along(std::size_t axis, const BasicAxisOperator& d) {
  const detail::FloatingPointScope scope;
  detail::require_grid_axis(axis);
  if (detail::facts_of(d).local) return detail::stencil_along(axis, detail::AxisStencil(d));
  return GridAccess::make(detail::formula_of(
      detail::Term{.axis = axis, .whole = std::make_shared<const BasicAxisOperator>(d)}));
}

GridOperator along(std::size_t axis, const Csr<>& matrix, std::size_t columns) {
  const detail::FloatingPointScope scope;
  detail::require_grid_axis(axis);
  return detail::stencil_along(axis, detail::AxisStencil(matrix, columns));
}

GridOperator coefficient(std::span<const double> values, const Extents& extents) {
  return GridAccess::coefficient(detail::view_of_array(values, extents, "coefficient"));
}

GridOperator coefficient(std::span<const float> values, const Extents& extents) {
  return GridAccess::coefficient(detail::view_of_array(values, extents, "coefficient"));
}

GridOperator coefficient(std::span<const std::complex<double>> values, const Extents& extents) {
  return GridAccess::coefficient(detail::view_of_array(values, extents, "coefficient"));
}

GridOperator coefficient(std::span<const std::complex<float>> values, const Extents& extents) {
  return GridAccess::coefficient(detail::view_of_array(values, extents, "coefficient"));
}

}  // namespace fdw
