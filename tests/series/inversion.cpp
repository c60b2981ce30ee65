// The reciprocal, the product and the quotient.
#include <armadillo>
#include <limits>

#include "series/samples.hpp"

namespace fdw::test {

TEST_CASE("the inverse of the cosine holds the Euler numbers") {
  const std::vector<long> euler{1, 1, 5, 61, 1385, 50521, 2702765, 199360981, 19391512145};
  const Fractions exact = invert(exact_example_series("cos", 17), 17);
  const Doubles rounded = invert(example_series("cos", 17), 17);
  Rational factorial = 1;
  for (long k = 0; k < 17; factorial *= ++k) {
    const long expected = k % 2 == 0 ? euler[k / 2] : 0;
    CHECK(exact[k] * factorial == expected);
    CHECK(std::lround(rounded[k] * to_double(factorial)) == expected);
  }
}

TEST_CASE("known products and quotients") {
  CHECK(invert<double>({1, -1, -1}, 7) == Doubles{1, 1, 2, 3, 5, 8, 13});
  CHECK(invert<double>({-2, 1, 5, 7}, 2) == Doubles{-0.5, -0.25});
  CHECK(multiply<double>({1, 2}, {3, 4, 5}, 6) == Doubles{3, 10, 13, 10, 0, 0});
  CHECK(multiply<Rational>({1, 2}, {3, 4, 5}, 2) == Fractions{3, 10});
  CHECK(divide<float>({0, 1, 1}, {1, -3, 3, -1}, 5) == std::vector<float>{0, 1, 4, 9, 16});
  const Complex i(0, 1);
  CHECK(invert<Complex>({i, 1.0}, 4) == std::vector<Complex>{-i, 1.0, i, -1.0});

  const Fractions bernoulli{1, {-1, 2}, {1, 12}, 0, {-1, 720}};
  CHECK(invert<Rational>({1, {1, 2}, {1, 6}, {1, 24}, {1, 120}}, 5) == bernoulli);
}

TEST_CASE("multiple precision works at the widest precision of the input") {
  const std::vector<Mpfr> c = invert<Mpfr>({3, Mpfr(1, hundred_digits)}, 2);
  CHECK(to_double(abs(c[0] * 3 - 1)) < 1e-100);
  CHECK(to_double(abs(c[1] * 9 + 1)) < 1e-100);
}

TEST_CASE("every vector target gives the bits of the recurrence") {
  std::mt19937_64 engine(4);
  for (const std::size_t length : {1, 2, 9, 63, 64, 65, 66, 130, 300}) {
    for (const std::size_t terms : {1, 7, 64, 129, 270}) {
      CAPTURE(length, terms);
      Doubles b = random_values(engine, length);
      b[0] = terms % 2 == 0 ? 1 : b[0] + 2;
      const Doubles a = random_values(engine, 1 + engine() % 300);
      const Doubles inverse = inverse_by_sums(b, terms);
      Doubles generic(terms), product(terms), quotient(terms);
      detail::invert_unchecked<double>(generic, b);
      detail::multiply_unchecked<double>(product, a, b);
      detail::divide_unchecked<double>(quotient, a, b);
      CHECK(generic == inverse);
      on_every_target([&] {
        CHECK(invert(b, terms) == inverse);
        CHECK(multiply(a, b, terms) == product);
        CHECK(divide(a, b, terms) == quotient);
      });
    }
  }
}

TEST_CASE("fractions divide as the generic recurrence does") {
  std::mt19937_64 engine(9);
  const auto fractions = [&](std::size_t count) {
    Fractions values(count);
    for (Rational& value : values) value = (Rational(engine() % 7) - 3) / (1 + engine() % 12);
    return values;
  };
  for (const std::size_t length : {1, 2, 5, 30}) {
    Fractions b = fractions(length), expected(20);
    b[0] = Rational(-5, 6);
    const Fractions a = fractions(1 + engine() % 25);
    detail::divide_unchecked<Rational>(expected, a, b);
    CHECK(divide(a, b, 20) == expected);
  }
  const Fractions exponential = exact_example_series("exp", 1000);
  CHECK(invert(exponential, 1000).back() == -exponential.back());
}

TEST_CASE("a polynomial inverts to the most terms, however many zeros follow it") {
  Doubles b{1, -2, 1};
  b.resize(max_terms);
  CHECK(invert(b, max_terms).back() == static_cast<double>(max_terms));
}

TEST_CASE("the example series") {
  CHECK(exact_example_series("log", 4) == Fractions{1, 1, {-1, 2}, {1, 3}});
  CHECK(example_series("exp", 4) == Doubles{1, 1, 0.5, 1.0 / 6});
  CHECK(example_series("exp", 200) == nearest(exact_example_series("exp", 200)));

  const Doubles normal = example_series("randn", 4001, 7);
  CHECK(normal[0] == 1);
  CHECK(example_series("randn", 2, 7)[1] == normal[1]);
  CHECK(example_series("randn", 2, 8)[1] != normal[1]);
  const arma::vec sample(normal.data() + 1, 4000);
  CHECK(std::abs(arma::mean(sample)) < 0.05);
  CHECK(std::abs(arma::var(sample) - 1) < 0.08);
}

TEST_CASE("bad series are refused") {
  using enum ErrorCode;
  const double nan = std::numeric_limits<double>::quiet_NaN();
  check_refused(singular, "constant term is 0", [] { invert<double>({0, 1}, 3); });
  check_refused(singular, "constant term is 0", [] { divide<Rational>({1}, {0}, 3); });
  check_refused(not_finite, "index 1", [&] { invert<double>({1, nan}, 1); });
  check_refused(not_finite, "right coefficient", [&] { multiply<double>({1}, {nan}, 1); });
  check_refused(invalid_argument, "no coefficients", [] { invert<double>({}, 3); });
  check_refused(invalid_argument, "0 terms", [] { invert<double>({1}, 0); });
  check_refused(limit_exceeded, "1000000", [] { invert<double>({1}, max_terms + 1); });
  check_refused(limit_exceeded, "10000", [] { inversion_bounds(Doubles{1}, 10'001); });
  check_refused(out_of_range, "x^309 overflows", [] { invert<double>({1, 10}, 400); });
  check_refused(out_of_range, "x^39 overflows", [] { invert<float>({1, 10}, 400); });
  check_refused(out_of_range, "x^1 overflows", [] { multiply<double>({1, 1e300}, {1e9}, 3); });
  check_refused(invalid_argument, "choose exp", [] { example_series("sin", 3); });
  Doubles both{1, 2};
  check_refused(invalid_argument, "overlaps", [&] { invert(std::span(both), both); });
}

}  // namespace fdw::test
