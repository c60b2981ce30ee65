// What holds exactly: symmetry, row sums, and the same bits by every route.
#include <omp.h>

#include <fdweights/weights.hpp>
#include <future>
#include <numbers>

#include "support/testing.hpp"
#include "weights/samples.hpp"

using namespace fdw::test;

TEST_CASE("symmetric nodes give exactly symmetric matrices, in any node order") {
  Doubles x = GENERATE(lobatto_nodes(7), lobatto_nodes(21), lobatto_nodes(40), lobatto_nodes(75),
                       spaced_nodes(37, 3, 0.375));
  const int arrangement = GENERATE(0, 1, 2);
  const double ends = x.front() + x.back();
  if (arrangement == 1) std::reverse(x.begin(), x.end());
  if (arrangement == 2) std::shuffle(x.begin(), x.end(), std::mt19937_64(1));
  const auto opposite = [&](std::size_t j) {
    return static_cast<std::size_t>(std::find(x.begin(), x.end(), ends - x[j]) - x.begin());
  };
  for (int order = 0; order <= 4; ++order) {
    CAPTURE(x.size(), arrangement, order);
    const auto matrix = fdw::diffmat(x, order);
    const Doubles left = fdw::weights(x, order, {.at = ends / 2 - 0.3125});
    const Doubles right = fdw::weights(x, order, {.at = ends / 2 + 0.3125});
    const double sign = order % 2 == 0 ? 1 : -1;
    bool symmetric = true;
    for (std::size_t i = 0; i < x.size(); ++i) {
      symmetric = symmetric && left[i] == sign * right[opposite(i)];
      symmetric = symmetric && !has_negative_zero(row_of(matrix, i));
      for (std::size_t j = 0; j < x.size(); ++j) {
        symmetric = symmetric && matrix(i, j) == sign * matrix(opposite(i), opposite(j));
      }
    }
    CHECK(symmetric);
    CHECK(worst_row(matrix, x, order, 9) <= 200 * static_cast<double>(x.size()));
  }
}

TEST_CASE("each row sums to zero within one rounding of its largest entry") {
  std::mt19937_64 random(3);
  for (const Doubles& x : {lobatto_nodes(67), lobatto_nodes(5), random_nodes(45, random)}) {
    on_every_target([&] {
      for (int order = 1; order <= 4; ++order) {
        const auto matrix = fdw::diffmat(x, order);
        double worst = 0;
        for (std::size_t i = 0; i < x.size(); ++i) {
          fdw::Rational sum = 0;
          double largest = 0;
          for (const double weight : row_of(matrix, i)) {
            sum += weight;
            largest = std::max(largest, std::abs(weight));
          }
          worst = std::max(worst, std::abs(sum.get_d()) / largest / unit_roundoff);
        }
        CHECK(worst <= 2.001);  // a symmetric row rounds its largest entry twice over
      }
    });
  }
}

TEST_CASE("a row's sum is not taken out of a small entry beside a gap between clusters") {
  Doubles x{1, 1 + 0x1p-38};
  for (int k = 1; k <= 20; ++k) x.push_back(1 + 0x1p-7 * (1 - std::cos(std::numbers::pi * k / 20)));
  for (std::size_t j = 0; j < 22; ++j) x.push_back(-x[j]);
  std::ranges::sort(x);
  x[0] -= 0x1p-20;
  const double exact = ExactWeights(x).rounded(x[33], 1)[20];
  on_every_target([&] { CHECK(std::abs(fdw::diffmat(x, 1)(33, 20) / exact - 1) < 2e-14); });
}

TEST_CASE("interpolation at the nodes is the identity") {
  std::mt19937_64 random(4);
  const Doubles x = random_nodes(GENERATE(1, 6, 50), random);
  CHECK(worst_row(fdw::diffmat(x, 0), x, 0) == 0);
}

TEST_CASE("every route gives the same bits") {
  const Doubles x = lobatto_nodes(GENERATE(11, 59));
  const auto method = GENERATE(from_range(fdw::all_methods));
  const auto matrices = fdw::diffmat_up_to(x, 5, {.method = method});
  const fdw::Plan plan(x, {.method = method});
  const auto table = fdw::weights_up_to(x, 5, {.at = 0.3, .method = method});
  for (int order = 0; order <= 5; ++order) {
    CAPTURE(x.size(), fdw::name(method), order);
    CHECK(matrices[order] == fdw::diffmat(x, order, {.method = method}));
    CHECK(row_of(table, order) == fdw::weights(x, order, {.at = 0.3, .method = method}));
    CHECK(row_of(table, order) == plan.weights(order, 0.3));

    const std::size_t n = x.size();
    Doubles by_rows(n * n);
    plan.diffmat({by_rows.data(), n, n, n, 1}, order, x);
    Doubles expected;
    for (std::size_t i = 0; i < n; ++i) {
      for (const double weight : row_of(matrices[order], i)) expected.push_back(weight);
    }
    CHECK(by_rows == expected);
  }
}

// A tall panel of many nodes recomputes its left products; one row keeps them all.
TEST_CASE("a row of a large matrix has the same bits as when it is computed alone") {
  const auto [n, order, options] = GENERATE(table<int, int, fdw::PlanOptions>({
      {768, 8, {.method = fdw::Method::partial_products}},
      {771, 8, {.method = fdw::Method::partial_products}},
      {790, 11, {.method = fdw::Method::partial_products}},
      {771, 1, {}},
      {771, 2, {}},
      {600, 18, {}},
      {1029, 24, {.rounding = fdw::Rounding::correct}},
  }));
  Doubles x = lobatto_nodes(n);
  x[3] = (x[3] + x[4]) / 2;
  const fdw::Plan plan(x, options);
  const std::size_t rows = options.rounding == fdw::Rounding::correct ? 64 : 512;
  const std::span<const double> points(x.data(), rows);
  fdw::Matrix<double> tall(rows, n);
  fdw::Matrix<double> alone(1, n);
  plan.diffmat(tall.view(), order, points);
  for (const std::size_t i : {std::size_t{0}, rows / 2 + 1, rows - 1}) {
    plan.diffmat(alone.view(), order, points.subspan(i, 1));
    CHECK(row_of(tall, i) == row_of(alone, 0));
  }
}

TEST_CASE("neither threads nor concurrent calls change a bit") {
  Doubles x = lobatto_nodes(601);
  x[3] = (x[3] + x[4]) / 2;
  const int threads = omp_get_max_threads();
  omp_set_num_threads(1);
  const auto alone = fdw::diffmat(x, 2);
  omp_set_num_threads(3);
  CHECK(fdw::diffmat(x, 2) == alone);
  omp_set_num_threads(threads);

  const fdw::Plan plan(x);
  const auto shared = [&] {
    fdw::Matrix<double> matrix(x.size(), x.size());
    plan.diffmat(matrix.view(), 2, x);
    return matrix == alone;
  };
  auto other = std::async(std::launch::async, shared);
  CHECK(shared());
  CHECK(other.get());
}
