// The errors that the library reports, against the same errors worked out in fractions.
#include <cmath>
#include <fdweights/fdweights.hpp>
#include <random>

#include "analysis/reference_weights.hpp"
#include "support/exact_weights.hpp"
#include "support/testing.hpp"

namespace {

using fdw::ErrorCode;
using fdw::Errors;
using fdw::Grid;
using fdw::Method;
using fdw::Range;
using fdw::Rational;
using fdw::TestFunction;
using fdw::test::check_refused;

Rational runge(const Rational& x) { return 1 / (1 + 25 * x * x); }

/// From 1 / (1 + 25 x^2) = Re 1 / (1 + 5 i x).
Rational runge_derivative(const Rational& x, int order) {
  Rational real = runge(x);
  Rational imaginary = -5 * x * real;
  for (int m = 1; m <= order; ++m) {
    const Rational factor = -5 * m * runge(x);  // times 5 x + i
    std::tie(real, imaginary) = std::pair<Rational, Rational>(factor * (5 * x * real - imaginary),
                                                              factor * (5 * x * imaginary + real));
  }
  return real;
}

void raise(Rational& worst, const Rational& error) {
  worst = std::max<Rational>(worst, abs(error));
}

/// The definitions, on Runge's function, whose values are fractions.
Errors exact_errors(const fdw::Matrix<double>& matrix, const std::vector<double>& nodes,
                    const std::vector<double>& points, int order) {
  const fdw::test::ExactWeights oracle(nodes);
  Rational row, entry, derivative, truncation, sampling, scale;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::vector<Rational> exact = oracle.exact(points[i], order);
    Rational largest, largest_error, on_exact, on_rounded;
    double product = 0;
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      const double sample = fdw::to_double(runge(nodes[j]));
      raise(largest, exact[j]);
      raise(largest_error, matrix(i, j) - exact[j]);
      if (exact[j] != 0) raise(entry, matrix(i, j) / exact[j] - 1);
      on_exact += exact[j] * runge(nodes[j]);
      on_rounded += exact[j] * sample;
      product += matrix(i, j) * sample;
    }
    const Rational truth = runge_derivative(points[i], order);
    raise(scale, truth);
    raise(row, largest_error / largest);
    raise(derivative, product - truth);
    raise(truncation, on_exact - truth);
    raise(sampling, on_rounded - on_exact);
  }
  const auto scaled = [&](const Rational& error) { return Rational(error / scale).get_d(); };
  return {row.get_d(), entry.get_d(), scaled(derivative), scaled(truncation), scaled(sampling)};
}

void check_close(double found, double expected, double tolerance = 1e-9) {
  INFO(found << " should be " << expected);
  CHECK(std::abs(found - expected) <= tolerance * expected);
}

void check_errors(const Errors& found, const Errors& expected) {
  check_close(found.row_error, expected.row_error);
  check_close(found.entry_error, expected.entry_error);
  check_close(found.derivative_error, expected.derivative_error);
  check_close(found.truncation_error, expected.truncation_error);
  check_close(found.sampling_error, expected.sampling_error);
  CHECK(found.range == Range::within);
}

std::vector<double> random_nodes(std::size_t count, unsigned seed) {
  std::mt19937_64 random(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::vector<double> nodes(count);
  for (double& node : nodes) node = std::pow(uniform(random), 3);
  return nodes;
}

Errors default_errors(const std::vector<double>& nodes, int order, TestFunction function) {
  return fdw::compare(nodes, {order}, {{Method::partial_products}, function}).at(0).errors;
}

}  // namespace

TEST_CASE("the reference has 96 bits of every weight, and exactly the true zeros") {
  std::vector<double> graded{0};
  for (int k = 0; k < 12; ++k) graded.push_back(std::ldexp(1.1, -70 * k));
  // In the last two, order 1 at 0 has a weight that is all but zero, and a zero without symmetry.
  for (const auto& nodes :
       {fdw::grid_nodes(Grid::chebyshev, 41), random_nodes(20, 1), graded,
        std::vector<double>{-1, 0, 1, 1e300}, std::vector<double>{0, 3, 6, -2}}) {
    const std::vector points{0.0, nodes.back(), std::nextafter(nodes[2], 9.0)};
    const std::vector orders{0, 1, 2, static_cast<int>(nodes.size()) - 2};
    const fdw::test::ExactWeights oracle(nodes);
    const fdw::detail::ReferenceWeights reference(nodes, points);
    for (const double z : points) {
      const auto rows = reference.at(z, orders);
      for (std::size_t k = 0; k < orders.size(); ++k) {
        const std::vector<Rational> exact = oracle.exact(z, orders[k]);
        for (std::size_t j = 0; j < nodes.size(); ++j) {
          const auto [high, low, exponent] = rows[k][j];
          Rational found = Rational(high) + low;
          exponent < 0 ? found >>= -exponent : found <<= exponent;
          REQUIRE(abs(found - exact[j]) <= abs(exact[j]) * 0x1.01p-96);
        }
      }
    }
  }
}

TEST_CASE("the sampling error is right for samples that are all but doubles") {
  // Runge's function is 1 - 25 x^2 + ... here, and the weights are of the size 1 / x^2.
  for (const int exponent : {-40, -62, -70, -120, -300}) {
    CAPTURE(exponent);
    const double h = std::ldexp(1.1, exponent);
    const std::vector nodes{-h, 0.0, 2 * h};
    const auto matrix = fdw::diffmat(nodes, 2, {.method = Method::partial_products});
    check_close(default_errors(nodes, 2, TestFunction::runge).sampling_error,
                exact_errors(matrix, nodes, nodes, 2).sampling_error);
  }
}

TEST_CASE("a comparison reports the true errors of the matrices that diffmat gives") {
  for (const auto& nodes : {fdw::grid_nodes(Grid::chebyshev, 19), random_nodes(11, 2)}) {
    const auto results = fdw::compare(nodes, {7, 1, 2}, {.function = TestFunction::runge});
    REQUIRE(results.size() == 3 * fdw::all_methods.size());
    for (const auto& [order, method, errors] : results) {
      INFO(nodes.size() << " nodes, order " << order << ", " << fdw::name(method));
      const auto matrix = fdw::diffmat(nodes, order, {.method = method});
      check_errors(errors, exact_errors(matrix, nodes, nodes, order));
    }
  }
}

TEST_CASE("an audit finds a fault, on or off the nodes") {
  const std::vector<double> nodes = random_nodes(9, 3);
  for (const auto& points : {nodes, std::vector{-2.0, 0.3}}) {
    auto matrix = fdw::diffmat(nodes, 2, {.at = points});
    matrix(1, 4) *= 1 + 1e-6;
    const Errors errors =
        fdw::audit(matrix.view(), nodes, 2, {.at = points, .function = TestFunction::runge});
    check_close(errors.entry_error, 1e-6, 1e-6);
    check_errors(errors, exact_errors(matrix, nodes, points, 2));
  }
}

TEST_CASE("a banded audit takes each row for a stencil") {
  const arma::vec nodes{0, 0.25, 0.5, 0.75};
  const arma::mat matrix{{-4, 4, 0, 0}, {-2, 0, 2, 0}, {0, -2, 0, 2}, {0, 2, -8, 6}};
  const Errors errors =
      fdw::audit(matrix, nodes, 1, {.banded = true, .function = TestFunction::exponential});
  CHECK(errors.row_error == 0);
  CHECK(errors.entry_error == 0);
  check_close(errors.truncation_error, (4 * std::expm1(0.25) - 1) / std::exp(0.75));
  CHECK(fdw::audit(matrix, nodes, 1).row_error > 0.1);
  check_refused(ErrorCode::too_few_nodes, "index 0 has 2 entries",
                [&] { fdw::audit(matrix, nodes, 2, {.banded = true}); });
}

TEST_CASE("a truncation error is resolved however small it is") {
  // The interpolant of exp on nodes 0 and h has the slope 1 + h / 2 + O(h^2).
  check_close(default_errors({0, 1e-290}, 1, TestFunction::exponential).truncation_error, 5e-291);
  // On n Chebyshev nodes the end slope is off by (n - 1) 2^(3 - n) e^t / n!, for some t near 0.
  const auto nodes = fdw::grid_nodes(Grid::chebyshev, 100);
  const double expected = 99 * 0x1p-97 / std::tgamma(101) / std::exp(1.0);
  check_close(default_errors(nodes, 1, TestFunction::exponential).truncation_error, expected, 0.02);
}

TEST_CASE("Runge's phenomenon is blamed on the grid") {
  const auto errors_on = [](Grid grid) {
    return default_errors(fdw::grid_nodes(grid, 41), 1, TestFunction::runge);
  };
  CHECK(errors_on(Grid::equispaced).truncation_error > 1e5);
  CHECK(errors_on(Grid::equispaced).row_error < 1e-14);
  CHECK(errors_on(Grid::chebyshev).truncation_error < 1e-2);
}

TEST_CASE("weights out of range are reported, and the other orders go on") {
  for (const auto& [width, range] :
       {std::pair{1e-110, Range::overflow}, {1e110, Range::underflow}}) {
    const auto results =
        fdw::compare(fdw::grid_nodes(Grid::chebyshev, 20, {{0, width}}), {1, 4, 2});
    REQUIRE(results.size() == 3 * fdw::all_methods.size());
    for (const auto& [order, method, errors] : results) {
      CHECK(errors.range == (order == 4 ? range : Range::within));
      CHECK((order == 4 ? std::isinf(errors.row_error) : errors.row_error < 1e-12));
    }
  }
  CHECK(fdw::audit(arma::mat{{-1, 1}, {-1, arma::datum::nan}}, arma::vec{0, 1}, 1).range ==
        Range::overflow);
}

TEST_CASE("orders that the nodes cannot give are left out, and progress reaches 1") {
  std::vector<double> shares;
  const auto results = fdw::compare(
      fdw::equispaced(20), {19, 20, 0},
      {.methods = {Method::welfert}, .progress = [&](double share) { shares.push_back(share); }});
  REQUIRE(results.size() == 2);
  CHECK(results[0].order == 19);
  CHECK(results[1].errors.row_error == 0);
  CHECK(results[1].errors.truncation_error == 0);
  REQUIRE(shares.size() > 1);
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);
}

TEST_CASE("test functions have the derivatives of their closed forms") {
  const auto at_half = [](TestFunction function, int order) {
    const fdw::Mpfr half(0.5, fdw::Precision::from_bits(100));
    return fdw::to_double(fdw::derivatives_up_to(function, half, order).at(order));
  };
  check_close(at_half(TestFunction::sine, 5), std::cos(0.5), 1e-15);
  check_close(-at_half(TestFunction::sine, 6), std::sin(0.5), 1e-15);
  check_close(at_half(TestFunction::exponential, 9), std::exp(0.5), 1e-15);
  check_close(-at_half(TestFunction::gaussian, 5), 41 * std::exp(-0.25), 1e-15);  // H_5(1/2) = 41
  CHECK(at_half(TestFunction::runge, 30) == fdw::to_double(runge_derivative(0.5, 30)));
  for (const TestFunction function : fdw::all_test_functions) {
    CHECK(fdw::test_function_named(fdw::name(function)) == function);
  }
}

TEST_CASE("correct digits are whole, and from 0 to 16") {
  CHECK(fdw::correct_digits(0) == 16);
  CHECK(fdw::correct_digits(1e-3) == 3);
  CHECK(fdw::correct_digits(1.1e-3) == 2);
  CHECK(fdw::correct_digits(7) == 0);
  CHECK(fdw::correct_digits(std::nan("")) == 0);
}

TEST_CASE("a bad analysis is refused") {
  const arma::vec x{0, 1, 1000};
  check_refused(ErrorCode::invalid_argument, "order is -1", [&] { fdw::compare(x, {-1}); });
  check_refused(ErrorCode::duplicate_nodes, "0 and 1", [] { fdw::compare(arma::vec{1, 1}, {1}); });
  check_refused(ErrorCode::limit_exceeded, "5000",
                [] { fdw::compare(fdw::equispaced(5001), {1}); });
  check_refused(ErrorCode::limit_exceeded, "lower orders",
                [] { fdw::compare(fdw::equispaced(1000), {500}); });
  check_refused(ErrorCode::out_of_range, "overflows at 1000",
                [&] { fdw::compare(x, {1}, {.function = TestFunction::exponential}); });
  check_refused(ErrorCode::out_of_range, "underflows", [] {
    fdw::compare(arma::vec{1e5, 2e5}, {1}, {.function = TestFunction::gaussian});
  });
  check_refused(ErrorCode::shape_mismatch, "2 x 3", [&] { fdw::audit(arma::ones(2, 3), x, 1); });
  check_refused(ErrorCode::invalid_argument, "runge", [] { fdw::test_function_named("tan"); });
}
