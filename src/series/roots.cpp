#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fdweights/series/deflation.hpp>
#include <fdweights/series/roots.hpp>

#include "series/aberth.hpp"
#include "series/evaluator.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw::detail {
namespace {

/// Roots, and the distances between them, are found to this many bits or refused.
constexpr long root_bits = 64;

/// To six digits, as in "1.5 - 2i".
std::string root_text(const ComplexMpfr& root) {
  const auto text = [](const Mpfr& part) {
    std::array<char, 32> digits{};
    const auto end = std::to_chars(digits.data(), digits.data() + digits.size(), to_double(part),
                                   std::chars_format::general, 6);
    return std::string(digits.data(), end.ptr);
  };
  const Mpfr negligible = ldexp(abs(root), -20);
  std::string real = abs(root.real()) <= negligible ? "0" : text(root.real());
  if (abs(root.imag()) <= negligible) return real;
  return real + (root.imag() < 0 ? " - " : " + ") + text(abs(root.imag())) + "i";
}

/// p'(z_i), if the z are the roots of p.
ComplexMpfr slope_at_root(const Reference& z, std::size_t i, ComplexMpfr leading) {
  for (std::size_t j = 0; j < z.size(); ++j) {
    if (j != i) leading = leading * (z[i] - z[j]);
  }
  return leading;
}

Root described_root(const ComplexMpfr& value, const ComplexMpfr& slope,
                    const PolynomialEvaluator& p) {
  return {value, p.absolute(value) / abs(slope), ComplexMpfr(1) / slope};
}

/// Discs of radius n |p(z_i)| / |b_n prod (z_i - z_j)| hold all the roots, and one each if they are
/// apart. A part of a root that is smaller than its disc is returned as 0.
Reference certified(Reference z, const PolynomialEvaluator& p) {
  const Reference found = z;
  for (std::size_t i = 0; i < z.size(); ++i) {
    Mpfr product = p.moduli().back();
    Mpfr nearest = abs(found[i]);
    for (std::size_t j = 0; j < z.size(); ++j) {
      if (j == i) continue;
      const Mpfr distance = abs(found[i] - found[j]);
      product *= distance;
      nearest = std::min(nearest, distance);
    }
    const Mpfr radius = integer<Mpfr>(z.size()) * (abs(p(z[i])) + p.noise(z[i])) / product;
    if (!(ldexp(radius, root_bits + 2) < nearest)) {
      const double digits = static_cast<double>(z[i].precision().bits() - 1) * std::log10(2.0);
      fail(ErrorCode::singular, "the polynomial has a repeated root near ", root_text(z[i]),
           ", or roots there that ", static_cast<long>(digits),
           " digits cannot tell apart; condition numbers and residues need simple roots");
    }
    const auto part = [&](const Mpfr& x) { return abs(x) <= radius ? Mpfr(0, x.precision()) : x; };
    z[i] = {part(z[i].real()), part(z[i].imag())};
  }
  return z;
}

/// Conjugates have real parts that differ in the noise, which must not decide their order.
bool precedes(const ComplexMpfr& a, const ComplexMpfr& b) {
  const Precision shown = Precision::from_bits(53);
  const Mpfr left(a.real(), shown), right(b.real(), shown);
  if (left != right) return left < right;
  return a.imag() != b.imag() ? a.imag() < b.imag() : a.real() < b.real();
}

}  // namespace

std::vector<Root> find_simple_roots(const Reference& polynomial) {
  const ArithmeticScope scope;
  const bool has_zero_root = polynomial[0] == 0;
  if (has_zero_root && polynomial[1] == 0) {
    fail(ErrorCode::singular, "0 is a repeated root of the polynomial; ",
         "condition numbers and residues need simple roots");
  }
  const PolynomialEvaluator rest({polynomial.begin() + (has_zero_root ? 1 : 0), polynomial.end()});
  Reference z = certified(aberth_roots(rest), rest);
  if (has_zero_root) z.push_back(polynomial[0]);
  std::sort(z.begin(), z.end(), precedes);

  const PolynomialEvaluator p(polynomial);
  std::vector<Root> roots;
  for (std::size_t i = 0; i < z.size(); ++i) {
    roots.push_back(described_root(z[i], slope_at_root(z, i, polynomial.back()), p));
  }
  return roots;
}

std::vector<Root> describe_roots(const Reference& values) {
  const ArithmeticScope scope;
  for (auto root = values.begin(); root != values.end(); ++root) {
    const auto earlier = std::find(values.begin(), root, *root);
    if (earlier != root) {
      fail(ErrorCode::singular, "the root ", root_text(*root), " is repeated, at indices ",
           earlier - values.begin(), " and ", root - values.begin(),
           "; condition numbers and residues need simple roots");
    }
  }
  const PolynomialEvaluator p(polynomial_from_roots(values));
  std::vector<Root> roots;
  for (std::size_t i = 0; i < values.size(); ++i) {
    roots.push_back(described_root(values[i], slope_at_root(values, i, 1), p));
  }
  return roots;
}

}  // namespace fdw::detail
