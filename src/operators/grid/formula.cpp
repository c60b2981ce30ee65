#include "operators/grid/formula.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <map>
#include <utility>

namespace fdw::detail {
namespace {

/// The formula's one star, if all that it does is to multiply by a number or an array.
const Star* as_multiplier(const Formula& formula) {
  const Pass& pass = formula.passes.front();
  const bool lone = formula.passes.size() == 1 && pass.stars.size() == 1;
  return lone && !pass.whole && !pass.input && !pass.stars[0].has_arms() ? pass.stars.data()
                                                                         : nullptr;
}

bool is_zero_formula(const Formula& formula) {
  const Star* star = as_multiplier(formula);
  return star && !star->field && star->diagonal == 0;
}

/// Adds `star` to `sum`, if the two have one coefficient and leave room for each other's arms.
bool absorb(Star& sum, const Star& star) {
  const auto compatible = [](const Arm& a, const Arm& b) {
    return !a.stencil || !b.stencil || a.stencil == b.stencil;
  };
  if (sum.factor != star.factor || sum.field != star.field ||
      !std::ranges::equal(sum.arms, star.arms, compatible)) {
    return false;
  }
  sum.diagonal += star.diagonal;
  for (std::size_t axis = 0; axis < sum.arms.size(); ++axis) {
    const Arm& arm = star.arms[axis];
    if (arm.stencil) sum.arms[axis] = {arm.stencil, sum.arms[axis].weight + arm.weight};
  }
  return true;
}

void scale_star(Star& star, std::complex<double> factor, double real) {
  star.factor *= factor;
  if (star.factor.imag() == 0) real *= std::exchange(star.factor, 1.0).real();
  star.diagonal *= real;
  for (Arm& arm : star.arms) arm.weight *= real;
}

Formula multiplied(const Star& multiplier, Formula formula) {
  using Field = std::shared_ptr<const CoefficientField>;
  std::map<Field, Field> products{{nullptr, multiplier.field}};
  for (Pass& pass : formula.passes) {
    for (Star& star : pass.stars) {
      scale_star(star, multiplier.factor, multiplier.diagonal);
      if (!multiplier.field) continue;
      Field& product = products[star.field];
      if (!product) product = std::make_shared<CoefficientField>(*multiplier.field, *star.field);
      star.field = product;
    }
  }
  return formula;
}

}  // namespace

Formula formula_of(Star star, std::shared_ptr<const WholeLines> whole) {
  return {{Pass{{std::move(star)}, std::move(whole), nullptr}}};
}

Formula formula_of(std::complex<double> number) {
  for (const double part : {number.real(), number.imag()}) {
    if (std::isfinite(part)) continue;
    fail(ErrorCode::not_finite, "a coefficient is ", part, "; give finite coefficients");
  }
  Star star;
  star.diagonal = 1;
  scale_star(star, number, 1);
  return formula_of(std::move(star));
}

Formula sum_of(const Formula& a, const Formula& b) {
  // Zero goes with a result of any shape.
  if (is_zero_formula(a)) return b;
  if (is_zero_formula(b)) return a;
  Formula sum = a;
  for (const Pass& pass : b.passes) {
    const auto twin = std::ranges::find_if(sum.passes, [&](const Pass& other) {
      return other.input == pass.input && other.whole == pass.whole;
    });
    if (twin == sum.passes.end()) {
      sum.passes.push_back(pass);
      continue;
    }
    for (const Star& star : pass.stars) {
      const auto takes = [&](Star& other) { return absorb(other, star); };
      if (std::none_of(twin->stars.begin(), twin->stars.end(), takes)) twin->stars.push_back(star);
    }
  }
  return sum;
}

Formula product_of(const Formula& a, const std::shared_ptr<const Formula>& b) {
  if (const Star* left = as_multiplier(a)) return multiplied(*left, *b);
  if (const Star* right = as_multiplier(*b); right && !right->field) return multiplied(*right, a);
  Formula product = a;
  for (Pass& pass : product.passes) {
    pass.input = pass.input ? std::make_shared<const Formula>(product_of(*pass.input, b)) : b;
  }
  return product;
}

}  // namespace fdw::detail
