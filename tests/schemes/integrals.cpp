// Quadrature rules and antiderivative matrices, against moments and closed forms.
#include <fdweights/analysis/digits.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/schemes.hpp>

#include "schemes/confluent.hpp"

namespace fdw::test {
namespace {

Mpfr raised_to(const Mpfr& x, int power) {
  Mpfr result = x;
  mpfr_pow_si(result.get(), x.get(), power, MPFR_RNDN);
  return result;
}

/// The integral of x^power times the grid's weight function; 1 on the bounded grids.
Mpfr classical_moment(Grid grid, int power, Precision precision) {
  if (grid == Grid::laguerre) return detail::factorial(power, Mpfr(0, precision));
  if (power % 2 == 1) return 0;
  if (grid != Grid::hermite) return Mpfr(2, precision) / (power + 1);
  Mpfr gamma((power + 1) / 2.0, precision);
  mpfr_gamma(gamma.get(), gamma.get(), MPFR_RNDN);
  return gamma;
}

/// The weight for plain samples at node x of n, from the textbook's three-term recurrences.
Mpfr textbook_weight(Grid grid, int n, const Mpfr& x) {
  Mpfr below = 0;
  Mpfr value(1, x.precision());
  for (int k = 0; k < (grid == Grid::laguerre ? n : n - 1); ++k) {
    below = grid == Grid::hermite    ? (x * value - below * k) * 2
            : grid == Grid::laguerre ? ((2 * k + 1 - x) * value - below * k) / (k + 1)
                                     : (x * value * (2 * k + 1) - below * k) / (k + 1);
    std::swap(below, value);
  }
  const Mpfr square = value * value * n * n;
  if (grid == Grid::legendre) return 2 * (1 - x * x) / square;
  if (grid == Grid::legendre_lobatto) return 2 * n / (square * (n - 1));
  if (grid == Grid::legendre_radau) return (1 - x) / square;
  if (grid == Grid::laguerre) return x * exp(x) / square;
  return ldexp(detail::factorial(n, x), n - 1) * sqrt(Mpfr::pi(x.precision())) * exp(x * x) /
         square;
}

/// Checks that every row is within two roundoffs of the exact one, relative to its largest weight.
void check_against_fractions(const std::vector<double>& x, double from,
                             const std::vector<double>& at) {
  const Matrix<double> found = antiderivative(x, {.at = at, .from = from});
  const Matrix<Rational> exact = antiderivative(
      Fractions(x.begin(), x.end()), {.at = Fractions(at.begin(), at.end()), .from = from});
  for (std::size_t i = 0; i < at.size(); ++i) {
    Rational largest = 0;
    Rational error = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      largest = std::max<Rational>(largest, abs(exact(i, j)));
      error = std::max<Rational>(error, abs(exact(i, j) - found(i, j)));
    }
    INFO(x.size() << " nodes, from " << from << " to " << at[i]);
    CHECK(error <= largest * (2 * unit_roundoff));
  }
}

double largest_of(const arma::mat& values) { return arma::abs(values).max(); }

}  // namespace

TEST_CASE("Quadrature gives the rules of Simpson, Boole, Adams and Milne") {
  CHECK(quadrature(Fractions{2, 0, 1}) ==
        Fractions{fraction(1, 3), fraction(1, 3), fraction(4, 3)});
  CHECK(exact_grid_weights(Grid::equispaced, 5, {{0, 90}}) == Fractions{7, 32, 12, 32, 7});
  CHECK(grid_weights(Grid::equispaced, 5, {{0, 90}}) == std::vector<double>{7, 32, 12, 32, 7});
  CHECK(quadrature(std::vector<double>{0, -12, -24}, {0, 12}) == std::vector<double>{23, -16, 5});
  CHECK(arma::all(quadrature(arma::vec{3, 6, 9}, {0, 12}) == arma::vec{8, -4, 8}));
  CHECK(quadrature(std::vector{7.0}, {0, 3}) == std::vector{3.0});
  const arma::vec with_zero = quadrature(arma::vec{0, 1, 2}, {0, 3});
  CHECK(arma::all(with_zero == arma::vec{0.75, 0, 2.25}));
  CHECK_FALSE(std::signbit(with_zero[1]));
}

TEST_CASE("Exact antiderivatives integrate every power, and Mpfr has their digits") {
  std::mt19937 random(11);
  const Precision precision = Precision::from_bits(150);
  for (int trial = 0; trial < 12; ++trial) {
    const Fractions x = random_points(random, 1 + random() % 7, 4);
    const Fractions at = random_points(random, 4, 2);
    const Matrix<Rational> exact = antiderivative(x, {.at = at});
    const Matrix<Mpfr> precise =
        antiderivative(to_mpfr(x, precision), {.at = to_mpfr(at, precision)});
    for (std::size_t i = 0; i < at.size(); ++i) {
      CHECK(row_of(precise, i) == to_mpfr(row_of(exact, i), precision));
      for (int power = 0; power < std::ssize(x); ++power) {
        Rational sum = 0;
        for (std::size_t j = 0; j < x.size(); ++j) sum += exact(i, j) * Datum{x[j]}.of_power(power);
        CHECK(sum * (power + 1) ==
              Datum{at[i]}.of_power(power + 1) - Datum{x[0]}.of_power(power + 1));
      }
    }
  }
}

TEST_CASE("Integrals in double keep their last digit on clusters, far away and at any scale") {
  std::mt19937 random(12);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 30; ++trial) {
    const double scale = std::ldexp(1, static_cast<int>(600 * uniform(random)));
    std::vector<double> x(2 + random() % 9);
    for (double& node : x) node = uniform(random) * scale;
    if (trial % 2 == 0) x[1] = x[0] * (1 + std::ldexp(1, -trial - 20));
    check_against_fractions(x, uniform(random) * scale, {x[0], x[1], -3 * scale, 1e6 * scale});
  }
  // The huge cardinal functions of the close pair are odd, so their integrals cancel.
  check_against_fractions({-1, -1e-20, 1e-20, 1}, -1, {1, 0.5, -1});
  check_against_fractions({-1, 0, 1e-200, 1}, 1, {-1});
  check_against_fractions(detail::listed(arma::regspace(0, 80)), 40, {41, 0, 40.5, 80});
  const std::vector<double> x = grid_nodes(Grid::chebyshev, 60);
  check_against_fractions(x, x[30], {x[31], x[29], x[32]});
}

TEST_CASE("Each classical rule is exact to its degree") {
  const Precision precision = Precision::from_bits(200);
  for (const int n : {2, 3, 4, 5, 6, 7, 12}) {
    for (const auto& [grid, degree] : {std::pair{Grid::chebyshev, n - 1},
                                       {Grid::chebyshev_gauss, n - 1},
                                       {Grid::equispaced, n - 1},
                                       {Grid::legendre, 2 * n - 1},
                                       {Grid::legendre_radau, 2 * n - 2},
                                       {Grid::legendre_lobatto, 2 * n - 3},
                                       {Grid::hermite, 2 * n - 1},
                                       {Grid::laguerre, 2 * n - 3}}) {
      INFO(name(grid) << ' ' << n);
      const bool unbounded = grid == Grid::hermite || grid == Grid::laguerre;
      const Integrand integrand = unbounded ? Integrand::weighted : Integrand::plain;
      const std::vector<Mpfr> x = grid_nodes(grid, n, precision);
      const std::vector<Mpfr> w = grid_weights(grid, n, precision, {}, integrand);
      for (int power = 0; power <= degree; ++power) {
        Mpfr sum = 0;
        for (int j = 0; j < n; ++j) sum += w[j] * raised_to(x[j], power);
        const Mpfr size = classical_moment(grid, power + power % 2, precision);
        CHECK(abs(sum - classical_moment(grid, power, precision)) < ldexp(size, -192));
      }
      const std::vector<double> rounded = grid_weights(grid, n, {}, integrand);
      for (int j = 0; j < n; ++j) CHECK(rounded[j] == to_double(w[j]));
    }
  }
  const double pi = std::numbers::pi;
  CHECK(arma::all(quadrature(Grid::chebyshev_gauss, 4, Integrand::weighted) == pi / 4));
  CHECK(arma::all(quadrature(Grid::chebyshev, 3, {0, 4}, Integrand::weighted) ==
                  arma::vec{pi / 2, pi, pi / 2}));
  CHECK(grid_weights(Grid::fourier, 4) == std::vector(4, pi / 2));
  CHECK(grid_weights(Grid::sinc, 5) == std::vector(5, 0.5));
  CHECK(exact_grid_weights(Grid::fourier, 3, {{0, 1}}) == Fractions(3, fraction(1, 3)));
  CHECK(grid_weights(Grid::legendre, 1) == std::vector{2.0});
  CHECK(grid_weights(Grid::legendre_radau, 1) == std::vector{2.0});
}

TEST_CASE("Classical rules are the nearest doubles with thousands of nodes") {
  const Precision precision = Precision::from_bits(160);
  constexpr int n = 2001;
  for (const Grid grid : {Grid::legendre, Grid::legendre_lobatto, Grid::legendre_radau,
                          Grid::hermite, Grid::laguerre}) {
    const std::vector<Mpfr> x = grid_nodes(grid, n, precision);
    const std::vector<double> w = grid_weights(grid, n);
    for (const int j : {0, 1, 5, n / 2, n - 2, n - 1}) {
      INFO(name(grid) << ' ' << j);
      CHECK(w[j] == to_double(textbook_weight(grid, n, x[j])));
    }
  }
  // Clenshaw and Curtis's end weight has a closed form, and the rule integrates T_(n-1) exactly.
  const std::vector<double> w = grid_weights(Grid::chebyshev, n);
  const Rational end = fraction(1, (n - 1) * (n - 1) - 1);
  CHECK(w[0] == to_double(end));
  Rational alternating = 0;
  for (int j = 0; j < n; ++j) alternating += j % 2 == 0 ? w[j] : -w[j];
  CHECK(abs(alternating + 2 * end) < unit_roundoff / 4);
}

TEST_CASE("Antiderivatives are exact for the functions that each grid is made for") {
  const auto integrals = [](const arma::vec& x, Grid grid, const arma::vec& at, double from,
                            double scale = 1) {
    return antiderivative(
        x, {.at = at, .from = from, .interpolant = interpolant_on(grid), .scale = scale});
  };
  const arma::vec x = chebyshev(150);
  CHECK(largest_of(antiderivative(x) * (64 * cos(64 * x)) - sin(64 * x) - std::sin(64)) < 1e-14);

  const arma::vec h = hermite(40) / 2;
  const arma::vec z = arma::join_cols(h, arma::vec{0.3, -9});
  CHECK(largest_of(integrals(h, Grid::hermite, z, 0, 2) * (4 * h % exp(-2 * h % h)) - 1 +
                   exp(-2 * z % z)) < 1e-15);
  const arma::vec l = laguerre(40);
  CHECK(largest_of(integrals(l, Grid::laguerre, l, 0) * ((1 - l / 2) % exp(-l / 2)) -
                   l % exp(-l / 2)) < 1e-15);

  for (const std::size_t n : {7, 8}) {
    const arma::vec t = fourier(n);
    const arma::vec at = arma::join_cols(t, arma::vec{-7.1, 0.2, 15});
    const double top = n % 2 == 0 ? 1 : 0;
    const arma::vec f = 1 + 3 * sin(3 * t) + 4 * top * cos(4 * t);
    const arma::vec exact = at - cos(3 * at) + top * sin(4 * at);
    CHECK(largest_of(integrals(t, Grid::fourier, at, 0.2) * f - exact + exact[n + 1]) < 3e-14);
  }
  const arma::vec s = fdw::grid(Grid::sinc, 65, {{-7, 7}});
  const arma::vec at = arma::join_cols(s, arma::vec{0.1, 9});
  CHECK(largest_of(integrals(s, Grid::sinc, at, 0) * (2 * s % exp(-s % s)) - 1 + exp(-at % at)) <
        1e-15);
}

TEST_CASE("Sinc matrices have their closed forms, and differentiate a Gaussian") {
  const double pi = std::numbers::pi;
  const arma::vec x = fdw::grid(Grid::sinc, 4, {{0, 1.5}});
  const arma::mat d1 = sinc_diffmat(x, 1);
  CHECK(arma::all(d1.row(1) == arma::rowvec{-2, 0, 2, -1}));
  CHECK_FALSE(std::signbit(d1(1, 1)));
  CHECK(largest_of(sinc_diffmat(x, 2).row(0) - arma::rowvec{-4 * pi * pi / 3, 8, -2, 8.0 / 9}) <
        4e-15);
  CHECK(largest_of(sinc_diffmat(x, 0) - arma::eye(4, 4)) == 0);
  CHECK(largest_of(sinc_diffmat(arma::reverse(x), 1) - d1.t()) == 0);
  CHECK(std::abs(sinc_diffmat(x, 60)(2, 2) * 61 / std::pow(2 * pi, 60) - 1) < 1e-14);

  const arma::vec s = fdw::grid(Grid::sinc, 71, {{-7, 7}});
  const arma::vec at{s[30], 1e-200, 0.1, -0.77, 7.2, 12};
  const arma::vec third = (12 * at - 8 * at % at % at) % exp(-at % at);
  CHECK(largest_of(sinc_diffmat(s, 3, {.at = at}) * exp(-s % s) - third) < 1e-12);

  const Precision precision = Precision::from_digits(50);
  const Matrix<Mpfr> precise = sinc_diffmat(grid_nodes(Grid::sinc, 7, precision), 2);
  CHECK(precise(0, 5) == Mpfr(fraction(18, 25), precision));
}

TEST_CASE("Bad integrals and sinc matrices are refused") {
  const std::vector<double> x{0, 1, 3};
  const auto refused = [&](ErrorCode code, const char* words,
                           const AntiderivativeOptions<>& options) {
    check_refused(code, words, [&] { return antiderivative(x, options); });
  };
  refused(ErrorCode::not_finite, "lower limit", {.from = HUGE_VAL});
  refused(ErrorCode::not_finite, "upper limit at index 1", {.at = {0, std::nan("")}});
  refused(ErrorCode::out_of_range, "overflow", {.at = {1e200}});
  refused(ErrorCode::out_of_range, "underflow", {.at = {1e-310}});
  refused(ErrorCode::invalid_argument, "evenly", {.interpolant = Interpolant::trigonometric});
  refused(ErrorCode::invalid_argument, "have a scale", {.scale = 2});
  refused(ErrorCode::limit_exceeded, "nearer", {.at = {1e9}, .interpolant = Interpolant::hermite});
  check_refused(ErrorCode::out_of_range, "overflow", [] { return quadrature(equispaced(1100)); });
  check_refused(ErrorCode::invalid_argument, "is empty", [&] { return quadrature(x, {1, 0}); });
  check_refused(ErrorCode::too_few_nodes, "one node", [] { return quadrature(std::vector{1.0}); });
  check_refused(ErrorCode::duplicate_nodes, "0 and 2", [] {
    return quadrature(Fractions{1, 2, 1});
  });
  check_refused(ErrorCode::limit_exceeded, "fewer rows",
                [] { return antiderivative(equispaced(10'001)); });
  check_refused(ErrorCode::limit_exceeded, "in fractions",
                [] { return antiderivative(exact_grid_nodes(Grid::equispaced, 101)); });
  check_refused(ErrorCode::limit_exceeded, "Gauss grid",
                [] { return grid_weights(Grid::equispaced, 1001); });
  check_refused(ErrorCode::invalid_argument, "no interval", [] {
    return grid_weights(Grid::hermite, 5, {{0, 1}});
  });
  check_refused(ErrorCode::invalid_argument, "index 1 is 1", [&] { return sinc_diffmat(x, 1); });
  check_refused(ErrorCode::limit_exceeded, "100", [&] { return sinc_diffmat(x, 101); });
  check_refused(ErrorCode::out_of_range, "underflow", [] {
    return sinc_diffmat(std::vector{0.0, 1e200}, 2);
  });
}

}  // namespace fdw::test
