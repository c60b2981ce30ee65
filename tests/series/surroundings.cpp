// Results and bounds owe nothing to the caller's floating-point modes or MPFR settings.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cfenv>
#include <limits>

#include "series/samples.hpp"
#include "support/surroundings.hpp"

namespace fdw::test {
namespace {

template <class T>
T scaled_by(const T& value, int exponent) {
  if constexpr (Real<T>) {
    return std::ldexp(value, exponent);
  } else {
    return {std::ldexp(value.real(), exponent), std::ldexp(value.imag(), exponent)};
  }
}

void check_under(const std::vector<Mpfr>& errors, const std::vector<Mpfr>& bounds) {
  CHECK(std::ranges::equal(errors, bounds, std::less_equal()));
}

/// Everything that inversion and deflation give for a series whose terms run into underflow.
template <class T>
auto underflowing_results() {
  using Part = decltype(std::abs(T()));
  constexpr Part least = std::numeric_limits<Part>::min();
  constexpr Part subnormal = least / 7, tiny = least * 1000 / 3;
  const std::vector<T> series{T(3), T(tiny), T(0), T(subnormal)},
      low{T(subnormal), T(tiny), T(subnormal)};
  const InversionBounds inversion = inversion_bounds(series, 6);
  const DeflationBounds deflation = deflation_bounds(low, T(3), {Direction::forward});
  return std::tuple(invert(series, 6), multiply(series, low, 4), deflate(low, T(3)).quotient,
                    inversion.error, inversion.rounding, inversion.condition, deflation.error,
                    deflation.rounding, to_double_upward(deflation.rounding[0]));
}

/// A double that claims every bit, but rounds its products to float.
struct Careless {
  double value = 0;
  Careless(double x) : value(x) {}
  explicit operator double() const { return value; }
  friend Careless operator-(Careless a) { return -a.value; }
  friend Careless operator+(Careless a, Careless b) { return a.value + b.value; }
  friend Careless operator-(Careless a, Careless b) { return a.value - b.value; }
  friend Careless operator*(Careless a, Careless b) {
    return static_cast<float>(a.value * b.value);
  }
  friend Careless operator/(Careless a, Careless b) { return a.value / b.value; }
  friend Careless frexp(Careless a, int* exponent) { return std::frexp(a.value, exponent); }
  auto operator<=>(const Careless&) const = default;
};

}  // namespace
}  // namespace fdw::test

template <>
struct std::numeric_limits<fdw::test::Careless> : std::numeric_limits<double> {};

namespace fdw::test {

#if defined(__x86_64__) || defined(__aarch64__)
TEMPLATE_TEST_CASE("series and their bounds are the same when subnormals are flushed", "", float,
                   double, Complex) {
  const auto expected = underflowing_results<TestType>();
  CHECK(std::get<0>(expected)[3] != TestType(0));
  const bool same = with_flushed_subnormals(underflowing_results<TestType>) == expected;
  CHECK(same);
}

TEST_CASE("conversions and examples keep subnormals that the hardware flushes") {
  const auto convert = [] {
    return std::tuple(Mpfr(0x1p-1070, hundred_digits), to_double(ldexp(Mpfr(3), -1070)),
                      example_series("exp", 180));
  };
  const auto [widened, narrowed, series] = with_flushed_subnormals(convert);
  CHECK(widened == ldexp(Mpfr(1), -1070));
  CHECK(narrowed == 0x3p-1070);
  CHECK(series == example_series("exp", 180));
}
#endif

TEST_CASE("series do not follow the caller's rounding mode") {
  const std::vector<Complex> b{{3, 1}, {0.1, 0.7}, {-0.3, 0.2}};
  const auto expected = invert(b, 20);
  std::fesetround(FE_UPWARD);
  const auto found = invert(b, 20);
  std::fesetround(FE_TONEAREST);
  CHECK(found == expected);
}

TEMPLATE_TEST_CASE("the bounds hold at both ends of the exponent's range", "", float, double,
                   std::complex<float>, Complex) {
  using Part = decltype(std::abs(TestType()));
  using Limits = std::numeric_limits<Part>;
  std::mt19937_64 engine(12);
  const auto draw = [&](int exponent) {
    const Doubles parts = random_values(engine, 2, 4);
    TestType value(static_cast<Part>(parts[0]));
    if constexpr (!Real<TestType>) value.imag(static_cast<Part>(parts[1]));
    return scaled_by(value, exponent);
  };
  const int lowest = Limits::min_exponent - Limits::digits / 2;
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    const int first = std::array{Limits::min_exponent + 16, 0, Limits::max_exponent - 5}[trial % 3];
    const int next = trial % 2 == 0 ? lowest : first - 8;
    const std::vector<TestType> b{draw(first), draw(next), draw(lowest)};
    const InversionBounds inversion = inversion_bounds(b, 4);
    check_under(inversion.error, inversion.rounding);
    for (const int size : {-20, 0, 20}) {
      const std::vector<TestType> low{draw(lowest), draw(lowest), draw(lowest), draw(0)};
      for (const Direction direction : {Direction::forward, Direction::backward}) {
        const DeflationBounds deflation = deflation_bounds(low, draw(size), {direction});
        check_under(deflation.error, deflation.rounding);
      }
    }
  }
}

TEST_CASE("the bounds hold in a type that underflows without subnormals") {
  using Quad = boost::multiprecision::cpp_bin_float_quad;
  const InversionBounds bounds = inversion_bounds(std::vector<Quad>{1, ldexp(Quad(3), -6000)}, 5);
  CHECK(bounds.error[3] == ldexp(Mpfr(27), -18000));
  check_under(bounds.error, bounds.rounding);
}

TEST_CASE("the condition bound covers the rounding of a subnormal coefficient") {
  // 1 / (1 + b x) = 1 - b x + ..., and anything within 2^-1075 of b rounds to it.
  CHECK(inversion_bounds(Doubles{1, 0x1p-1070}, 2).condition[1] >= ldexp(Mpfr(1), -1075));
}

TEST_CASE("a scalar that rounds worse than it claims gets no bounds") {
  const std::vector<Careless> b{1.0, 0.7, 0.3, 0.9};
  check_refused(ErrorCode::out_of_range, "no bound", [&] { inversion_bounds(b, 5); });
  check_refused(ErrorCode::out_of_range, "no bound", [&] { deflation_bounds(b, 0.7); });
}

TEST_CASE("numbers neither read nor change MPFR's settings") {
  check_apart_from_mpfr([] {
    Rational huge = 1;
    huge <<= 1000;
    const Mpfr big(1e300, hundred_digits), small(Rational(1 / (3 * huge)), hundred_digits);
    const ComplexMpfr z(big, small);
    ComplexMpfr sum(0, hundred_digits);
    subtract_product(sum, z, z);
    Mpfr copy = small;
    copy = big;
    return std::tuple(big * big + small, sqrt(big) / small, exp(Mpfr(500, hundred_digits)), -copy,
                      ldexp(Mpfr::pi(hundred_digits), 100), abs(z / sum), small.to_string(30),
                      to_double(huge), to_double(small), big / 0, big < small);
  });
}

TEST_CASE("series neither read nor change MPFR's settings") {
  check_apart_from_mpfr([] {
    const Doubles b{1e-5, 3e10, -7e20};
    const std::vector<Mpfr> precise{Mpfr(1e-30, hundred_digits), Mpfr(1e30, hundred_digits), 1};
    const InversionBounds inversion = inversion_bounds(b, 12);
    const std::vector<Root> roots = simple_roots(b);
    const Doubles axis{1e-15, to_double(roots[0].value.real()), 0};
    return std::tuple(
        inversion.error, inversion.rounding, inversion.condition,
        to_double_upward(inversion.rounding[11]), deflation_bounds(b, 1e-9).rounding,
        invert(precise, 5), deflate(precise, precise[1]).quotient, polynomial_from_roots(precise),
        roots[1].residue, given_roots(b)[0].condition, asymptotic_bound(roots, 1e-16, 5),
        first_order_error(roots, Doubles{1e-30, 0}, 5), pseudozero_levels(b, axis, axis),
        example_series("exp", 100), example_series("randn", 50));
  });
}

}  // namespace fdw::test
