// Least-squares weights, and the derivative of sampled data.
#include <fdweights/armadillo/schemes.hpp>

#include "schemes/confluent.hpp"

namespace fdw::test {
namespace {

Fractions over(int denominator, const std::vector<int>& numerators) {
  Fractions result;
  result.reserve(numerators.size());
  for (const int numerator : numerators) result.push_back(fraction(numerator, denominator));
  return result;
}

/// What the weights give for x^power.
Rational weighted_power(const Fractions& weights, const Fractions& x, int power) {
  Rational sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) sum += weights[j] * Datum{x[j]}.of_power(power);
  return sum;
}

std::vector<double> uneven_samples(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<double> x(count);
  double last = 0;
  for (double& value : x) value = last += static_cast<double>(1 + random() % 16) / 64;
  return x;
}

}  // namespace

TEST_CASE("Least squares gives the tables of Savitzky and Golay") {
  const Fractions five{-2, -1, 0, 1, 2};
  const Fractions seven{-3, -2, -1, 0, 1, 2, 3};
  CHECK(least_squares_weights(five, 0, 2) == over(35, {-3, 12, 17, 12, -3}));
  CHECK(least_squares_weights(seven, 0, 4) == over(231, {5, -30, 75, 131, 75, -30, 5}));
  CHECK(least_squares_weights(seven, 1, 3) == over(252, {22, -67, -58, 0, 58, 67, -22}));
  CHECK(least_squares_weights(seven, 2, 2) == over(42, {5, 0, -3, -4, -3, 0, 5}));
  const arma::vec w = least_squares_weights(arma::regspace(-3, 3), 2, 2);
  CHECK(arma::all(w == arma::vec{5, 0, -3, -4, -3, 0, 5} / 42));
  CHECK_FALSE(std::signbit(w[1]));
  const auto error = least_squares_error(arma::vec{0.1, 0.2, 0.3, 0.4, 0.5}, 0, 2, {.at = 0.3});
  CHECK(error.accuracy == 4);
  CHECK(std::abs(error.error_constant / (-3e-4 / 35) - 1) < 1e-14);
}

// Together these say that the weights are the exact ones of least norm.
TEST_CASE("Least-squares weights are exact to their degree, and are samples of a polynomial") {
  std::mt19937 random(5);
  for (int trial = 0; trial < 40; ++trial) {
    const Fractions x = random_points(random, 1 + random() % 9, 30);
    const int degree = static_cast<int>(random() % x.size());
    const Datum wanted{fraction(static_cast<int>(random() % 9), 2),
                       static_cast<int>(random() % (degree + 1))};
    const Fractions w = least_squares_weights(x, wanted.order, degree, {.at = wanted.point});
    const auto error = least_squares_error(x, wanted.order, degree, {.at = wanted.point});
    const int wrong = error.accuracy ? wanted.order + *error.accuracy : 20;
    REQUIRE(wrong > degree);
    for (int power = 0; power < wrong; ++power) {
      CHECK(weighted_power(w, x, power) == wanted.of_power(power));
    }
    CHECK(weighted_power(w, x, wrong) - wanted.of_power(wrong) ==
          error.error_constant * Datum{0, wrong}.of_power(wrong));

    std::vector<Datum> first;
    for (int j = 0; j <= degree; ++j) first.push_back({x[j]});
    const Fractions extrapolate = confluent_solve(first, {x.back()});
    CHECK(std::inner_product(extrapolate.begin(), extrapolate.end(), w.begin(), Rational(0)) ==
          w.back());
  }
}

TEST_CASE("Least-squares weights keep their last digit on wide windows and at high degrees") {
  const auto check = [](const std::vector<double>& x, int order, int degree, double at) {
    const Fractions exact =
        least_squares_weights(Fractions(x.begin(), x.end()), order, degree, {.at = at});
    const std::vector<double> found = least_squares_weights(x, order, degree, {.at = at});
    for (std::size_t j = 0; j < x.size(); ++j) CHECK(found[j] == to_double(exact[j]));
  };
  const auto integers = [](int last) { return detail::listed(arma::regspace(0, last)); };
  check(integers(1000), 2, 8, 0);
  check(integers(100), 1, 90, 3);
  check({0, 1e-30, 2e-30, 1, 1 + 1e-15, 2, 1e9}, 2, 5, 1);

  const Precision precision = Precision::from_digits(60);
  std::vector<Mpfr> x;
  for (int k = -2; k <= 2; ++k) x.emplace_back(k, precision);
  CHECK(least_squares_weights(x, 0, 2)[2] == Mpfr(fraction(17, 35), precision));
}

TEST_CASE("Sampled data get the derivative of each window's polynomial, up to the ends") {
  std::vector<double> x = uneven_samples(31, 1);
  std::vector<double> y = uneven_samples(31, 2);
  for (double& value : y) value = 1e9 + std::sin(9 * value);
  struct Case {
    int order, width, degree;
    std::size_t step;
  };
  // The last two are past what double can confirm.
  for (const auto& [order, width, degree, step] : {Case{1, 3, 2, 1},
                                                   {2, 6, 5, 1},
                                                   {0, 7, 2, 1},
                                                   {1, 10, 4, 1},
                                                   {2, 19, 17, 15},
                                                   {1, 31, 29, 30}}) {
    const DifferentiateOptions options{.width = width, .degree = degree};
    const std::vector<double> found = differentiate(x, y, order, options);
    const std::vector<double> descending = differentiate(
        std::vector(x.rbegin(), x.rend()), std::vector(y.rbegin(), y.rend()), order, options);
    for (std::size_t i = 0; i < x.size(); i += step) {
      const int first = std::clamp(static_cast<int>(i) - (width - 1) / 2, 0, 31 - width);
      const Fractions w = least_squares_weights(
          Fractions(x.begin() + first, x.begin() + first + width), order, degree, {.at = x[i]});
      Rational exact = 0;
      double size = order == 0 ? y[i] : 0;
      for (int j = 0; j < width; ++j) {
        exact += w[j] * y[first + j];
        size += std::abs(to_double(w[j]));
      }
      INFO("width " << width << ", sample " << i);
      CHECK(std::abs(found[i] - to_double(exact)) < 16 * unit_roundoff * size);
      CHECK(std::abs(descending[30 - i] - to_double(exact)) < 16 * unit_roundoff * size);
    }
  }
}

TEST_CASE("Long data are differentiated in place, with progress") {
  const std::vector<double> x = uneven_samples(12'000, 3);
  std::vector<double> y = x;
  for (double& value : y) value *= value;
  double done = 0;
  differentiate(y, x, y, 1, {.progress = [&](double share) { done = share; }});
  CHECK(done == 1);
  CHECK(arma::abs(arma::vec(y) - 2 * arma::vec(x)).max() < 1e-10);
  CHECK(arma::all(differentiate(arma::vec{3, 1}, arma::vec{0, 4}, 1) == -2));
}

TEST_CASE("Bad fits and bad data are refused") {
  const std::vector<double> x{0, 1, 2, 3};
  const auto refused = [](ErrorCode code, const char* words, const std::vector<double>& nodes,
                          const std::vector<double>& y, const DifferentiateOptions& options = {}) {
    check_refused(code, words, [&] { return differentiate(nodes, y, 1, options); });
  };
  refused(ErrorCode::shape_mismatch, "y has 3", x, {0, 1, 2});
  refused(ErrorCode::not_finite, "y value at index 2", x, {0, 1, std::nan(""), 3});
  refused(ErrorCode::duplicate_nodes, "indices 1 and 2", {0, 1, 1, 2}, x);
  refused(ErrorCode::invalid_argument, "sort", {0, 2, 1, 3}, x);
  refused(ErrorCode::too_few_nodes, "lower the accuracy", x, x, {.accuracy = 4});
  refused(ErrorCode::too_few_nodes, "the data have 0", {}, {});
  refused(ErrorCode::too_few_nodes, "degree 3", x, x, {.width = 3, .degree = 3});
  refused(ErrorCode::invalid_argument, "raise the degree", x, x, {.width = 3, .degree = 0});
  refused(ErrorCode::invalid_argument, "needs a width", x, x, {.degree = 2});
  refused(ErrorCode::invalid_argument, "combined", x, x, {.width = 3, .accuracy = 2});
  refused(ErrorCode::out_of_range, "overflows", {0, 1e-9}, {0, 1e305});
  const std::vector<double> many = uneven_samples(30'000, 4);
  refused(ErrorCode::limit_exceeded, "thin the data", many, many, {.width = 1000});
  check_refused(ErrorCode::limit_exceeded, "65", [&] { least_squares_weights(many, 1, 66); });
  check_refused(ErrorCode::out_of_range, "underflow", [] {
    return least_squares_weights(std::vector{0.0, 1e200, 2e200, 3e200}, 2, 2);
  });
}

}  // namespace fdw::test
