#include "operators/grid/checks.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <limits>

namespace fdw::detail {
namespace {

Extents shape_of_term(const Term& term, Extents shape) {
  const auto along = [&](const auto& d) {
    if (d) shape = applied_extents(shape, term.axis, d->rows(), d->columns());
  };
  along(term.stencil);
  along(term.whole);
  for (const FieldPointer& field : term.fields) require_coefficient_fits(field->view(), shape);
  return shape;
}

Extents shape_of_sum(const Sum& sum, std::span<const Extents> sources) {
  const Extents shape = shape_of_term(sum[0], sources[sum[0].source]);
  for (const Term& term : std::span(sum).subspan(1)) {
    const Extents other = shape_of_term(term, sources[term.source]);
    if (other == shape) continue;
    fail(ErrorCode::shape_mismatch, "one term of the sum gives ", shape_text(shape),
         " values and another ", shape_text(other), "; evaluate all terms at the same points");
  }
  return shape;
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

/// a * b, as a sweep forms it before it meets the data.
double checked_product(double a, double b, bool single_precision) {
  const double least = std::min({std::numeric_limits<double>::min(), std::abs(a), std::abs(b)});
  if (std::abs(a * b) < least) {
    fail(ErrorCode::out_of_range,
         "the operator's coefficients and weights underflow when "
         "multiplied, as ",
         a, " and ", b, " do; rescale the problem");
  }
  require_magnitude(a * b, single_precision);
  return a * b;
}

void require_terms_suit(const Sum& sum, double scale, bool single_precision) {
  for (const Term& term : sum) {
    const double factor = checked_product(scale, largest_part(term.factor), single_precision);
    for (const FieldPointer& field : term.fields) {
      require_magnitude(field->largest(), single_precision);
    }
    if (!term.stencil) continue;
    require_magnitude(term.stencil->largest(), single_precision);
    checked_product(factor, term.stencil->largest(), single_precision);
  }
}

}  // namespace

std::pmr::vector<Extents> shapes_in(const Formula& formula, std::span<const Extents> inputs,
                                    std::pmr::memory_resource* memory) {
  if (inputs.size() != formula.inputs) {
    fail(ErrorCode::shape_mismatch, "there are ", inputs.size(), " fields; give ", formula.inputs,
         ", one for each column of the system");
  }
  std::pmr::vector<Extents> shapes(memory);
  shapes.reserve(formula.sources() + formula.results.size());
  shapes.assign(inputs.begin(), inputs.end());
  for (const auto* sums : {&formula.nodes, &formula.results}) {
    for (const Sum& sum : *sums) shapes.push_back(shape_of_sum(sum, shapes));
  }
  return shapes;
}

bool has_complex_coefficients(const Formula& formula) {
  bool complex = false;
  formula.for_each_term([&](const Term& term) {
    complex = complex || term.factor.imag() != 0;
    for (const FieldPointer& field : term.fields) complex = complex || field->view().complex;
  });
  return complex;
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
  }
  require_magnitude(largest_part(options.keep), single_precision);
  for (const Sum& sum : formula.nodes) require_terms_suit(sum, 1, single_precision);
  for (const Sum& sum : formula.results) {
    require_terms_suit(sum, largest_part(options.scale), single_precision);
  }
  if (!complex && has_complex_coefficients(formula)) {
    fail(ErrorCode::invalid_argument,
         "the operator has complex coefficients, but the data are real; use complex arrays");
  }
}

}  // namespace fdw::detail
