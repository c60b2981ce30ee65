#include "series/majorant.hpp"

#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

std::vector<std::size_t> nonzero_powers(const Majorant& series) {
  std::vector<std::size_t> powers;
  for (std::size_t j = 0; j < series.size(); ++j) {
    if (!series[j].is_zero()) powers.push_back(j);
  }
  return powers;
}

}  // namespace

Upper::Upper(const Upper& other, Precision precision) : value_(0, precision) {
  mpfr_set(value_.get(), other.value_.get(), MPFR_RNDU);
}

Upper Upper::modulus(const ComplexMpfr& z) {
  Mpfr size(0, z.precision());
  mpfr_hypot(size.get(), z.real().get(), z.imag().get(), MPFR_RNDU);
  return Upper(size);
}

Upper Upper::reciprocal_modulus(const ComplexMpfr& z) {
  Mpfr size(0, z.precision());
  mpfr_hypot(size.get(), z.real().get(), z.imag().get(), MPFR_RNDD);
  mpfr_ui_div(size.get(), 1, size.get(), MPFR_RNDU);
  return Upper(size);
}

void Upper::add_product(const Upper& a, const Upper& b) {
  if (a.is_zero() || b.is_zero()) return;
  // Two operations at one precision are faster than mpfr_fma.
  thread_local Mpfr product;
  if (product.precision() != value_.precision()) product = value_;
  mpfr_mul(product.get(), a.value_.get(), b.value_.get(), MPFR_RNDU);
  mpfr_add(value_.get(), value_.get(), product.get(), MPFR_RNDU);
}

Upper Upper::operator+(const Upper& other) const {
  Upper sum = zero();
  mpfr_add(sum.value_.get(), value_.get(), other.value_.get(), MPFR_RNDU);
  return sum;
}

Upper Upper::operator*(const Upper& other) const {
  Upper product = zero();
  product.add_product(*this, other);
  return product;
}

Upper Upper::over_one_minus(const Upper& s) const {
  Mpfr factor(0, value_.precision());
  mpfr_ui_sub(factor.get(), 1, s.value_.get(), MPFR_RNDD);
  if (factor > 0) {
    mpfr_ui_div(factor.get(), 1, factor.get(), MPFR_RNDU);
  } else {
    mpfr_set_inf(factor.get(), 1);
  }
  return *this * Upper(factor);
}

Majorant moduli(const Reference& series) {
  Majorant result;
  for (const ComplexMpfr& coefficient : series) result.push_back(Upper::modulus(coefficient));
  return result;
}

Majorant at_precision(const Majorant& series, Precision precision) {
  Majorant result;
  for (const Upper& coefficient : series) result.emplace_back(coefficient, precision);
  return result;
}

std::vector<Mpfr> values_of(const Majorant& series) {
  std::vector<Mpfr> values;
  for (const Upper& coefficient : series) values.push_back(coefficient.value());
  return values;
}

Majorant operator+(Majorant a, const Majorant& b) {
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) a[k] = a[k] + b[k];
  return a;
}

Majorant operator*(Majorant a, const Upper& factor) {
  for (Upper& coefficient : a) coefficient = coefficient * factor;
  return a;
}

Majorant operator*(const Majorant& a, const Majorant& b) {
  const std::vector<std::size_t> powers = nonzero_powers(b);
  Majorant product(a.size(), a[0].zero());
  const bool worthwhile = a.size() * powers.size() > 100'000 && mpfr_buildopt_tls_p() != 0;
  parallel_for(a.size(), worthwhile, [&](std::size_t k) {
    Upper sum = product[k];
    for (const std::size_t j : powers) {
      if (j > k) break;
      sum.add_product(a[k - j], b[j]);
    }
    product[k] = sum;
  });
  return product;
}

Majorant over_one_minus(Majorant a, const Majorant& s) {
  const std::vector<std::size_t> powers = nonzero_powers(s);
  for (std::size_t k = 0; k < a.size(); ++k) {
    for (const std::size_t j : powers) {
      if (j > k) break;
      if (j > 0) a[k].add_product(a[k - j], s[j]);
    }
    a[k] = a[k].over_one_minus(s[0]);
  }
  return a;
}

}  // namespace fdw::detail
