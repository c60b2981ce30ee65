#include <algorithm>
#include <fdweights/operators/boundary.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/support/error.hpp>
#include <memory>
#include <utility>

#include "operators/boundary/axis_derivatives.hpp"
#include "operators/boundary/line_conditions.hpp"
#include "operators/boundary/row_algebra.hpp"

namespace fdw {
namespace {

bool holds_slope(const Condition::Equation& equation) {
  if (equation.coefficients.size() < 2) return equation.b != 0;
  const auto given = [](double value) { return value != 0; };
  return equation.b != 0 || std::ranges::any_of(equation.coefficients[1].values(), given) ||
         std::ranges::any_of(equation.coefficients[1].imaginary_parts(), given);
}

}  // namespace

BasicEnds::BasicEnds(const Axis& axis, Condition first, Condition last)
    : axis_(std::make_shared<const detail::AxisConditions>(
          detail::AxisConditions{axis.size(), std::move(first), std::move(last), axis})) {}

BasicEnds::BasicEnds(std::size_t nodes, Condition first, Condition last)
    : axis_(std::make_shared<const detail::AxisConditions>(
          detail::AxisConditions{nodes, std::move(first), std::move(last)})) {}

BasicEnds::BasicEnds(const BasicAxisOperator& derivative, Condition first, Condition last)
    : BasicEnds(Axis(derivative), std::move(first), std::move(last)) {
  const Condition both = axis_->first & axis_->last;
  if (detail::stated_order(derivative) != 1 && std::ranges::any_of(both.equations, holds_slope)) {
    detail::fail(ErrorCode::invalid_argument, "the conditions take a first derivative, but this ",
                 "operator has order ", derivative.order(), "; give the first, or an Axis");
  }
  if (derivative.period() && !both.equations.empty()) {
    detail::fail(ErrorCode::invalid_argument,
                 "a periodic axis has no ends; leave out its conditions");
  }
}

BasicEnds::BasicEnds(const BasicCompactOperator& derivative, Condition first, Condition last)
    : BasicEnds(Axis(derivative), std::move(first), std::move(last)) {}

BasicEnds::BasicEnds(const Csr<>& first_derivative, Condition first, Condition last) {
  const std::size_t nodes = first_derivative.rows();
  detail::require_square_derivative(nodes, nodes);
  detail::require_compressed_rows(first_derivative, nodes, "the first derivative");
  detail::AxisConditions axis{nodes, std::move(first), std::move(last)};
  detail::copy_sparse_row(axis.slopes, first_derivative, 0);
  detail::copy_sparse_row(axis.slopes, first_derivative, nodes - 1);
  axis_ = std::make_shared<const detail::AxisConditions>(std::move(axis));
}

}  // namespace fdw
