// The default method's accuracy, against published tables, closed forms and exact rationals.
#include <fdweights/grids.hpp>
#include <fdweights/weights.hpp>

#include "support/testing.hpp"
#include "weights/samples.hpp"

using namespace fdw::test;

TEST_CASE("Fornberg's 1988 tables are met to the last bit") {
  // "Generation of finite difference formulas on arbitrarily spaced grids", Tables 1 to 4.
  on_every_target([] {
    CHECK(fdw::weights(spaced_nodes(9, -4, 1), 1) ==
          Doubles{1. / 280, -4. / 105, 1. / 5, -4. / 5, 0, 4. / 5, -1. / 5, 4. / 105, -1. / 280});
    CHECK(fdw::weights(spaced_nodes(7, -3, 1), 2) ==
          Doubles{1. / 90, -3. / 20, 3. / 2, -49. / 18, 3. / 2, -3. / 20, 1. / 90});
    CHECK(fdw::weights(spaced_nodes(7, -3, 1), 4) ==
          Doubles{-1. / 6, 2, -13. / 2, 28. / 3, -13. / 2, 2, -1. / 6});
    CHECK(fdw::weights(spaced_nodes(6, -2.5, 1), 1) ==
          Doubles{-3. / 640, 25. / 384, -75. / 64, 75. / 64, -25. / 384, 3. / 640});
    CHECK(fdw::weights(spaced_nodes(6, 0, 1), 2) ==
          Doubles{15. / 4, -77. / 6, 107. / 6, -13, 61. / 12, -5. / 6});
    CHECK(fdw::weights(spaced_nodes(4, -0.5, 1), 0) ==
          Doubles{5. / 16, 15. / 16, -5. / 16, 1. / 16});
  });
}

TEST_CASE("stencils of up to 32 consecutive integers are correctly rounded, with no -0") {
  for (const int n : {2, 3, 4, 7, 12, 17, 18, 23, 32}) {
    const Doubles x = spaced_nodes(n, 0, 1);
    const ExactWeights oracle(x);
    for (int order = 0; order < n; ++order) {
      for (const double at : {0.0, x[n / 2], (n - 1) / 2.0, n - 1.5}) {
        CAPTURE(n, order, at);
        const Doubles found = fdw::weights(x, order, {.at = at});
        CHECK((found == oracle.rounded(at, order) && !has_negative_zero(found)));
      }
    }
    CHECK(worst_row(fdw::diffmat(x, 1), x, 1) == 0);
  }
}

TEST_CASE("the first Chebyshev matrix has its closed form") {
  constexpr int n = 24;
  const Doubles x = lobatto_nodes(n);
  const auto matrix = fdw::diffmat(x, 1);
  const auto c = [](int k) { return (k % 2 == 0 ? 1.0 : -1.0) * (k == 0 || k == n - 1 ? 2 : 1); };
  for (int i = 0; i < n; ++i) {
    Doubles row(n);
    for (int j = 0; j < n; ++j) row[j] = j == i ? 0 : c(i) / c(j) / (x[i] - x[j]);
    row[i] = i == 0 || i == n - 1 ? x[i] * (2 * (n - 1) * (n - 1) + 1) / 6
                                  : -x[i] / (2 * (1 - x[i] * x[i]));
    // The closed form belongs to the ideal points, whose gaps differ by up to n^2 units.
    CHECK(row_error(row_of(matrix, i), row) < n * n);
  }
}

TEST_CASE("Chebyshev and Legendre rows are within 4n units at every order, on every target") {
  const Doubles x = fdw::grid_nodes(GENERATE(fdw::Grid::chebyshev, fdw::Grid::legendre), 75);
  const ExactWeights oracle(x);
  for (const int order : {0, 1, 2, 3, 4, 6, 8, 9, 16, 32}) {
    for (const std::size_t i : {1, 37, 60}) {
      const Doubles exact = oracle.rounded(x[i], order);
      on_every_target([&] {
        CAPTURE(order, i);
        CHECK(row_error(row_of(fdw::diffmat(x, order), i), exact) <= 4 * 75);
      });
    }
  }
}

TEST_CASE("random grids in random order are within 200n units, on and off the nodes") {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const int n = 2 + static_cast<int>(random() % (trial % 4 == 0 ? 99 : 36));
    const int order = static_cast<int>(random() % std::min(n, 33));
    const Doubles x = random_nodes(n, random);
    const Doubles points{x[0], (x[0] + x[1]) / 2};
    const ExactWeights oracle(x);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Doubles exact = oracle.rounded(points[i], order);
      on_every_target([&] {
        CAPTURE(trial, n, order, i);
        CHECK(row_error(fdw::weights(x, order, {.at = points[i]}), exact) <= 200 * n);
        CHECK(row_error(row_of(fdw::diffmat(x, order, {.at = points}), i), exact) <= 200 * n);
      });
    }
  }
}

// Without the check for cancellation, about one such matrix in 300 has a row past 200n units.
TEST_CASE("irregular grids keep their digits in rows whose large weights pass through zero") {
  std::mt19937_64 random(1);
  double worst = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const int n = 33 + trial % 68;
    const int order = 2 << (trial % 5);
    const Doubles x = random_nodes(n, random);
    const auto found = fdw::diffmat(x, order);
    const auto correct = fdw::diffmat(x, order, {.rounding = fdw::Rounding::correct});
    for (int i = 0; i < n; ++i) {
      worst = std::max(worst, row_error(row_of(found, i), row_of(correct, i)) / n);
    }
  }
  CHECK(worst <= 200);
}

TEST_CASE("the kernels agree with the generic method on every vector target") {
  const int n = GENERATE(9, 64, 139);
  const fdw::Method method = GENERATE(fdw::Method::hybrid, fdw::Method::partial_products);
  Doubles x = lobatto_nodes(n);
  x[1] = (x[0] + x[1]) / 2;
  for (const int order : {1, 2, 3, 4, 6, 8}) {
    fdw::Matrix<double> generic(n, n);
    const auto view = generic.view();
    fdw::detail::make_evaluator<double>(x, {.method = method})
        ->evaluate({x, static_cast<std::size_t>(order), {&view, 1}, true},
                   std::pmr::new_delete_resource());
    on_every_target([&] {
      const auto tuned = fdw::diffmat(x, order, {.method = method});
      double worst = 0;
      for (int i = 0; i < n; ++i) {
        worst = std::max(worst, row_error(row_of(tuned, i), row_of(generic, i)));
      }
      CHECK(worst <= 4 * n);
    });
  }
}

// One function's error is a sum of a few roundings, which may cancel for either matrix by luck. The
// worst over a sine's phases measures the matrix instead.
TEST_CASE("D * f is within twice the error of the correctly rounded matrix") {
  const Doubles x = lobatto_nodes(GENERATE(17, 24, 33, 50, 65, 100, 129, 513));
  const int order = GENERATE(1, 2, 4);
  CAPTURE(x.size(), order);
  const auto error = [&](fdw::Rounding rounding) {
    const auto matrix = fdw::diffmat(x, order, {.rounding = rounding});
    long double worst = 0;
    for (int step = 0; step < 16; ++step) {
      const long double phase = 0.39L * step;
      Doubles f;
      for (const double node : x) f.push_back(static_cast<double>(std::sin(node + phase)));
      for (std::size_t i = 0; i < x.size(); ++i) {
        long double sum = -std::sin(x[i] + phase + order * std::acos(0.0L));
        for (std::size_t j = 0; j < x.size(); ++j) sum += matrix(i, j) * (f[j] + 0.0L);
        worst = std::max(worst, std::abs(sum));
      }
    }
    return worst;
  };
  CHECK(error(fdw::Rounding::standard) <= 2 * error(fdw::Rounding::correct));
}

TEST_CASE("the other methods are accurate at low order and lose their digits at high order") {
  const Doubles x = lobatto_nodes(65);
  const auto [method, low, high] = GENERATE(table<fdw::Method, double, double>({
      {fdw::Method::welfert, 1e18, 1e25},
      {fdw::Method::series_inversion, 1e18, 1e25},
      {fdw::Method::welfert_negative_sum, 1e7, 1e13},
      {fdw::Method::fornberg, 1e4, 1e8},
  }));
  CAPTURE(fdw::name(method));
  CHECK(worst_row(fdw::diffmat(x, 2, {.method = method}), x, 2, 8) < 500);
  const double error = worst_row(fdw::diffmat(x, 16, {.method = method}), x, 16, 8);
  CHECK(error > low);
  CHECK(error < high);
}
