// Rational and weighted differentiation matrices.
#include <fdweights/analysis/digits.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/schemes.hpp>

#include "schemes/confluent.hpp"
#include "support/exact_weights.hpp"

namespace fdw::test {
namespace {

double worst_row_error(const Matrix<double>& found, const Matrix<Rational>& exact) {
  double worst = 0;
  for (std::size_t i = 0; i < found.rows(); ++i) {
    worst = std::max(worst, row_error(row_of(found, i), doubles(row_of(exact, i))));
  }
  return worst;
}

/// A row of a weighted matrix by Leibniz's rule, from the plain weights in 600 bits.
std::vector<Mpfr> leibniz_row(const std::vector<double>& nodes, double at, int order, Weight weight,
                              double scale) {
  const Precision precision = Precision::from_bits(600);
  const std::vector<Mpfr> x = to_mpfr(Fractions(nodes.begin(), nodes.end()), precision);
  const Mpfr z(at, precision);
  const Mpfr s(scale, precision);
  const bool gaussian = weight == Weight::hermite;
  const auto exponent = [&](const Mpfr& y) { return (gaussian ? s * y : 1) * s * y / -2; };
  const Matrix<Mpfr> plain = weights_up_to(x, order, {.at = z});

  std::vector<Mpfr> row(x.size());
  Mpfr previous = 0;
  Mpfr derivative = 1;  // of the weight, over the weight
  for (int k = 0, binomial = 1; k <= order; binomial = binomial * (order - k) / (k + 1), ++k) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      row[j] += derivative * binomial * plain(order - k, j) * exp(exponent(z) - exponent(x[j]));
    }
    const Mpfr next = gaussian ? -s * s * (z * derivative + previous * k) : -s * derivative / 2;
    previous = std::exchange(derivative, next);
  }
  return row;
}

double weighted_row_error(const std::vector<double>& x, double at, int order, Weight weight,
                          double scale) {
  const auto found = weighted_diffmat(x, order, {std::span(&at, 1), weight, scale});
  std::vector<double> expected;
  for (const Mpfr& entry : leibniz_row(x, at, order, weight, scale)) {
    expected.push_back(to_double(entry));
  }
  return row_error(row_of(found, 0), expected);
}

}  // namespace

TEST_CASE("Floater and Hormann's weights on an even grid are sums of binomial coefficients") {
  const Fractions x{0, 1, 2, 3, 4, 5, 6, 7};
  CHECK(floater_hormann_weights(x, 0) == Fractions{1, -1, 1, -1, 1, -1, 1, -1});
  CHECK(floater_hormann_weights(x, 3) == Fractions{1, -4, 7, -8, 8, -7, 4, -1});
  CHECK(floater_hormann_weights<double>({2, 0, 3, 1}, 1) == std::vector<double>{2, 1, -1, -2});
}

TEST_CASE("A rational matrix is exact up to its degree, and polynomial at the highest") {
  std::mt19937 random(4);
  for (int trial = 0; trial < 20; ++trial) {
    const Fractions x = random_points(random, 7, 2);
    const Fractions z = random_points(random, 3, 4);
    const int order = trial % 5;
    const int degree = trial % 7;
    const auto found = rational_diffmat(x, order, {.at = z, .degree = degree});
    for (std::size_t i = 0; i < z.size(); ++i) {
      for (int power = 0; power <= degree; ++power) {
        Rational sum = 0;
        for (std::size_t j = 0; j < x.size(); ++j) sum += found(i, j) * Datum{x[j]}.of_power(power);
        CHECK(sum == Datum{z[i], order}.of_power(power));
      }
      if (degree == 6) CHECK(row_of(found, i) == ExactWeights(x).exact(z[i], order));
    }
  }
}

TEST_CASE("A caller's barycentric weights differentiate functions with their denominator") {
  // The polynomial weights times q(x) = x + 2.
  const arma::vec x{-1, 0, 1};
  const arma::vec b{0.5, -2, 1.5};
  const arma::mat d2 = rational_diffmat(x, 2, {.barycentric_weights = b});
  CHECK(arma::norm(d2 * (1 / (x + 2)) - 2 / arma::pow(x + 2, 3), "inf") < 1e-14);
  check_refused(ErrorCode::singular, "pole at -2", [&] {
    rational_diffmat(x, 1, {.at = std::vector{0.5, -2.0}, .barycentric_weights = b});
  });
}

TEST_CASE("Rational matrices of doubles are accurate even where the formula is not") {
  const auto check = [](const std::vector<double>& x, int order, int degree) {
    CAPTURE(x, order, degree);
    const std::vector z{x[0], x[x.size() / 2], x[1] / 2 + x[2] / 2, x.back()};
    const auto exact = rational_diffmat(Fractions(x.begin(), x.end()), order,
                                        {.at = Fractions(z.begin(), z.end()), .degree = degree});
    CHECK(worst_row_error(rational_diffmat(x, order, {.at = z, .degree = degree}), exact) <= 8);
  };
  const auto even = [](int n, double offset, double h) {
    return detail::listed(arma::regspace(0, n - 1) * h + offset);
  };
  for (const int order : {0, 1, 2, 8}) check(even(17, -1, 0.1), order, 3);
  check(even(65, 0, 1), 2, 64);
  check(even(33, 0, 1), 24, 4);
  check(even(12, 1e9, 1e-3), 2, 5);
  check(even(12, 0, 1e-140), 2, 8);
  check(even(12, 0, 1e140), 2, 8);
  check({0, 1e-30, 1, 2, 3}, 2, 2);
  check({0, 0x1p-39, 0x1p-38, 1, 2}, 2, 2);
}

TEST_CASE("Rational matrices in Mpfr are the exact ones, rounded") {
  const Precision precision = Precision::from_digits(40);
  const Fractions x{-3, -2, -1, 0, 1, 2, 3};
  const auto exact = rational_diffmat(x, 3, {.degree = 2});
  const auto found = rational_diffmat(to_mpfr(x, precision), 3, {.degree = 2});
  for (std::size_t i = 0; i < x.size(); ++i) {
    CHECK(row_of(found, i) == to_mpfr(row_of(exact, i), precision));
  }
}

TEST_CASE("A rational matrix keeps the symmetry of its nodes") {
  const arma::mat d1 = rational_diffmat(equispaced(21), 1);
  CHECK(arma::accu(d1 != -arma::flipud(arma::fliplr(d1))) == 0);
}

TEST_CASE("Weighted matrices are accurate at every order, scale and point") {
  const Weight weight = GENERATE(Weight::hermite, Weight::laguerre);
  const double scale = GENERATE(1.0, 0.3, 1e20);
  const Grid kind = weight == Weight::hermite ? Grid::hermite : Grid::laguerre;
  const std::vector<double> x = detail::listed(fdw::grid(kind, 30) / scale);
  for (const int order : {0, 1, 2, 12}) {
    for (const double at : {x[0], x[14], 0.4 / scale, x.back()}) {
      CAPTURE(weight, scale, order, at);
      CHECK(weighted_row_error(x, at, order, weight, scale) <= 4);
    }
  }
}

TEST_CASE("Weighted matrices stay accurate where the weight underflows") {
  const std::vector<double> x = grid_nodes(Grid::hermite, 1000);
  CHECK(weighted_row_error(x, x.back(), 2, Weight::hermite, 1) <= 4);
  const std::vector<double> y = grid_nodes(Grid::laguerre, 1000);
  CHECK(weighted_row_error(y, y.back(), 2, Weight::laguerre, 1) <= 4);
  CHECK(weighted_row_error({1e6, 1e6 + 1e-6, 1e6 + 3e-6}, 1e6, 1, Weight::hermite, 1) <= 4);
}

TEST_CASE("A caller's own weight is differentiated exactly") {
  const arma::vec x = chebyshev(8, {1, 3});
  const auto log_of_root = [](long double y, int k) {
    return k == 0 ? std::log(y) / 2 : k == 1 ? 0.5L / y : -0.5L / (y * y);
  };
  const arma::mat d2 = weighted_diffmat(x, 2, {.weight = log_of_root});
  CHECK(arma::norm(d2 * arma::pow(x, 3.5) - 8.75 * arma::pow(x, 1.5), "inf") < 1e-11);
}

TEST_CASE("Weighted matrices in Mpfr have all their digits") {
  const Precision precision = Precision::from_digits(50);
  const std::vector<Mpfr> x = to_mpfr(Fractions{0, 1, 3, 7}, precision);
  const auto expected = leibniz_row({0, 1, 3, 7}, 3, 2, Weight::laguerre, 2);
  const auto named = weighted_diffmat(x, 2, {.weight = Weight::laguerre, .scale = 2});
  const auto decay = [](const Mpfr& y, int k) { return k == 0 ? -y : k == 1 ? -1 : 0; };
  CHECK(weighted_diffmat(x, 2, {.weight = decay}) == named);
  for (std::size_t j = 0; j < x.size(); ++j) CHECK(named(2, j) == Mpfr(expected[j], precision));
}

TEST_CASE("Matrices that do not fit are refused") {
  const arma::vec x{0, 1, 2};
  const auto rational = [&](const RationalOptions<>& options) {
    return [&] { rational_diffmat(x, 1, options); };
  };
  const auto weighted = [&](const WeightedOptions<>& options) {
    return [&] { weighted_diffmat(x, 1, options); };
  };
  using enum ErrorCode;
  check_refused(invalid_argument, "from 0 to 2", rational({.degree = 3}));
  check_refused(invalid_argument, "degree is -1", rational({.degree = -1}));
  check_refused(invalid_argument, "combined", rational({.degree = 1, .barycentric_weights = x}));
  check_refused(invalid_argument, "index 0 is 0", rational({.barycentric_weights = x}));
  check_refused(shape_mismatch, "3 nodes", rational({.barycentric_weights = std::vector{1.0}}));
  check_refused(out_of_range, "overflow", [&] { rational_diffmat(x * 1e-200, 2); });
  check_refused(out_of_range, "underflow", [&] { rational_diffmat(x * 1e200, 2); });
  check_refused(invalid_argument, "scale is 0", weighted({.scale = 0}));
  check_refused(not_finite, "scale", weighted({.scale = NAN}));
  check_refused(out_of_range, "overflow", weighted({.scale = 100}));
  check_refused(out_of_range, "lower the scale", weighted({.scale = 1e6}));
  check_refused(invalid_argument, "empty", weighted({.weight = LogWeight<>()}));
  check_refused(not_finite, "-inf at 0",
                weighted({.weight = [](long double y, int) { return std::log(y); }}));
}

}  // namespace fdw::test
