// Adding fractions spends nearly all its time on greatest common divisors, so each sum
// b_1 c_(k-1) + b_2 c_(k-2) + ... is taken in whole numbers. The c that it reaches are kept over
// one common denominator. The b come in by Horner's rule, each over the least common denominator so
// far: for factorials that leaves only products of a long number with a short one.
#include <deque>
#include <fdweights/detail/support/interruption.hpp>
#include <fdweights/series/inversion.hpp>
#include <utility>
#include <vector>

namespace fdw::detail {
namespace {

/// A fraction, once a common denominator has grown by the factor `growth` to take it in.
struct Numerator {
  mpz_class value;
  mpz_class growth;
};

Numerator over_common(mpz_class& denominator, const Rational& fraction) {
  const mpz_class shared = gcd(denominator, fraction.get_den());
  Numerator result{fraction.get_num() * (denominator / shared), fraction.get_den() / shared};
  denominator *= result.growth;
  return result;
}

}  // namespace

void divide_fractions(std::span<Rational> c, Values<Rational> a, Values<Rational> b) {
  std::vector<Numerator> scaled_b;  // from b_1 on
  std::deque<mpz_class> recent_c;   // from c_(k-1) back
  mpz_class b_denominator = 1, c_denominator = 1, sum;
  for (std::size_t k = 0; k < c.size(); ++k) {
    interruption_point();
    if (k > 0 && k < b.size()) scaled_b.push_back(over_common(b_denominator, b[k]));
    recent_c.resize(scaled_b.size());
    sum = 0;
    for (std::size_t j = 0; j < scaled_b.size(); ++j) {
      if (scaled_b[j].growth != 1) sum *= scaled_b[j].growth;
      mpz_addmul(sum.get_mpz_t(), scaled_b[j].value.get_mpz_t(), recent_c[j].get_mpz_t());
    }
    Rational rest(-sum, b_denominator * c_denominator);
    rest.canonicalize();
    if (k < a.size()) rest += a[k];
    c[k] = rest / b[0];
    if (b.size() == 1) continue;  // no later sum holds it

    Numerator next = over_common(c_denominator, c[k]);
    if (next.growth != 1) {
      for (mpz_class& earlier : recent_c) earlier *= next.growth;
    }
    recent_c.push_front(std::move(next.value));
  }
}

}  // namespace fdw::detail
