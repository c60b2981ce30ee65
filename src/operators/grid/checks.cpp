#include "operators/grid/checks.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <limits>
#include <optional>

namespace fdw::detail {
namespace {

/// The shape on which all the terms of a sum agree.
class CommonShape {
 public:
  void add(const GridShape& shape) {
    if (shape_ && *shape_ != shape) {
      fail(ErrorCode::shape_mismatch, "one term of the sum gives ", shape_text(*shape_),
           " values and another ", shape_text(shape), "; evaluate all terms at the same points");
    }
    shape_ = shape;
  }
  [[nodiscard]] const GridShape& get() const { return *shape_; }

 private:
  std::optional<GridShape> shape_;
};

template <class Operator>
GridShape shape_along(const Operator& d, std::size_t axis, const GridShape& shape) {
  return as_shape(applied_extents(as_extents(shape), axis, d.rows(), d.columns()));
}

/// Whether `test` holds for any star, however deep in the formula.
template <class Test>
bool any_star(const Formula& formula, const Test& test) {
  return std::ranges::any_of(formula.passes, [&](const Pass& pass) {
    return std::ranges::any_of(pass.stars, test) || (pass.input && any_star(*pass.input, test));
  });
}

double largest_part(std::complex<double> z) {
  return std::abs(z.real()) < std::abs(z.imag()) || std::isnan(z.imag()) ? z.imag() : z.real();
}

void require_magnitude(double number, bool single_precision) {
  using Single = std::numeric_limits<float>;
  const double size = std::abs(number);
  if (!std::isfinite(size)) {
    fail(ErrorCode::out_of_range,
         "the operator's coefficients and weights overflow when multiplied; rescale the problem");
  }
  if (single_precision && size != 0 && (size > Single::max() || size < Single::min())) {
    fail(ErrorCode::out_of_range, "a weight or a coefficient is ", number,
         ", which float cannot hold; rescale the problem, or use double");
  }
}

}  // namespace

GridShape shape_after(const Star& star, const GridShape& shape) {
  CommonShape result;
  if (star.diagonal != 0 || !star.has_arms()) result.add(shape);
  for (std::size_t axis = 0; axis < star.arms.size(); ++axis) {
    if (const auto& stencil = star.arms[axis].stencil)
      result.add(shape_along(*stencil, axis, shape));
  }
  if (star.field && !star.field->fits(result.get())) {
    fail(ErrorCode::shape_mismatch, "a coefficient is ", shape_text(star.field->shape()),
         ", but what it multiplies is ", shape_text(result.get()),
         "; give one coefficient for each point");
  }
  return result.get();
}

GridShape shape_after(const WholeLines& whole, const GridShape& shape) {
  return shape_along(whole, whole.axis, shape);
}

GridShape shape_after(const Formula& formula, const GridShape& shape) {
  CommonShape result;
  for (const Pass& pass : formula.passes) {
    GridShape between = pass.input ? shape_after(*pass.input, shape) : shape;
    if (pass.whole) between = shape_after(*pass.whole, between);
    for (const Star& star : pass.stars) result.add(shape_after(star, between));
  }
  return result.get();
}

bool has_complex_coefficients(const Formula& formula) {
  return any_star(formula, [](const Star& star) { return star.complex(); });
}

void require_numbers_suit(const Formula& formula, const ApplyOptions& options,
                          bool single_precision, bool complex) {
  for (const auto& [name, value] : {std::pair{"scale", options.scale}, {"keep", options.keep}}) {
    if (!std::isfinite(largest_part(value))) {
      fail(ErrorCode::not_finite, "the option ", name, " is ", largest_part(value),
           "; give a finite number");
    }
    if (!complex && value.imag() != 0) {
      fail(ErrorCode::invalid_argument, "the option ", name,
           " is complex, but the data are real; use complex arrays");
    }
    require_magnitude(largest_part(value), single_precision);
  }
  const bool needs_complex = any_star(formula, [&](const Star& star) {
    require_magnitude(largest_part(star.factor), single_precision);
    require_magnitude(star.diagonal, single_precision);
    if (star.field) require_magnitude(star.field->largest(), single_precision);
    for (const Arm& arm : star.arms) {
      if (!arm.stencil) continue;
      const double largest = arm.stencil->largest();
      for (const double number : {arm.weight, largest, arm.weight * largest}) {
        require_magnitude(number, single_precision);
      }
    }
    return !complex && star.complex();
  });
  if (needs_complex) {
    fail(ErrorCode::invalid_argument,
         "the operator has complex coefficients, but the data are real; use complex arrays");
  }
}

}  // namespace fdw::detail
