// Orders 1 and 2 at the nodes, which have closed forms and a kernel of their own.
#include <fdweights/weights.hpp>

#include "support/testing.hpp"
#include "weights/samples.hpp"

namespace fdw::test {
namespace {

/// Symmetric, smoothly skewed, equispaced, random and clustered nodes, by turns.
Doubles everyday_nodes(int n, int kind, std::mt19937_64& random) {
  Doubles x = kind == 2 ? spaced_nodes(n, 1e3, 0.1) : lobatto_nodes(n);
  if (kind == 1) std::ranges::transform(x, x.begin(), [](double t) { return t + 0.1 * t * t; });
  if (kind == 3) x = random_nodes(n, random);
  if (kind == 4) x = clustered_nodes(n, random);
  std::ranges::sort(x);
  return x;
}

/// The largest of the rows' exact sums, in last places of their largest entries.
double worst_sum(const Matrix<double>& matrix) {
  double worst = 0;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    Rational sum = 0;
    double largest = 0;
    for (const double weight : row_of(matrix, i)) {
      sum += weight;
      largest = std::max(largest, std::abs(weight));
    }
    worst = std::max(worst, std::abs(sum.get_d()) / std::ldexp(0x1p-52, std::ilogb(largest)));
  }
  return worst;
}

TEST_CASE("orders 1 and 2 at the nodes keep their digits and their row sums on any nodes") {
  std::mt19937_64 random(11);
  for (int trial = 0; trial < 30; ++trial) {
    Doubles x = everyday_nodes(8 + static_cast<int>(random() % 50), trial % 5, random);
    if (trial % 2 == 1) std::ranges::reverse(x);
    for (const int order : {1, 2}) {
      const auto correct = diffmat(x, order, {.rounding = Rounding::correct});
      on_every_target([&] {
        CAPTURE(trial, x.size(), order);
        const auto found = diffmat(x, order);
        double worst = 0;
        for (std::size_t i = 0; i < x.size(); ++i) {
          worst = std::max(worst, row_error(row_of(found, i), row_of(correct, i)));
          REQUIRE(!has_negative_zero(row_of(found, i)));
        }
        CHECK(worst <= (order == 1 ? 1 : 20) * static_cast<double>(x.size()));
        CHECK(worst_sum(found) <= 1);
      });
    }
  }
}

TEST_CASE("rows of any order at any point sum to within two last places of their largest entry") {
  std::mt19937_64 random(14);
  for (int trial = 0; trial < 20; ++trial) {
    const Doubles x = everyday_nodes(45 + static_cast<int>(random() % 40), trial % 5, random);
    Doubles points = x;
    for (double& point : points) point += trial % 2 * 1e-3;
    on_every_target([&] { CHECK(worst_sum(diffmat(x, 1 + trial % 7, {.at = points})) <= 2); });
  }
}

TEST_CASE("compensated products hold Chebyshev rows to a few units") {
  const Doubles x = lobatto_nodes(170);
  const ExactWeights oracle(x);
  for (const int order : {1, 2}) {
    for (const std::size_t i : {0, 3, 50, 84}) {
      const Doubles exact = oracle.rounded(x[i], order);
      on_every_target([&] { CHECK(row_error(row_of(diffmat(x, order), i), exact) <= 16); });
    }
  }
}

TEST_CASE("the small diagonal of an equispaced matrix does not take its row's sum") {
  const Doubles x = spaced_nodes(60, 0, 0.1);
  const int order = GENERATE(1, 2);
  const double exact = ExactWeights(x).rounded(x[2], order)[2];
  on_every_target([&] { CHECK(std::abs(diffmat(x, order)(2, 2) / exact - 1) < 1e-14); });
}

TEST_CASE("a row at a node has the same bits in any layout and any company") {
  std::mt19937_64 random(12);
  const int n = GENERATE(9, 15, 16, 37, 90);
  for (int kind = 0; kind < 5; ++kind) {
    Doubles x = everyday_nodes(n, kind, random);
    if (n % 3 == 1) std::ranges::reverse(x);
    const Plan plan(x);
    const Doubles some{x[n - 1], x[n / 2], x[1]};
    for (const int order : {1, 2}) {
      CAPTURE(n, kind, order);
      const auto whole = diffmat(x, order);
      Matrix<double> planned(n, n), transposed(n, n), part(3, n);
      plan.diffmat(planned.view(), order, x);
      plan.diffmat(transposed.view().transposed(), order, x);
      plan.diffmat(part.view(), order, some);
      CHECK(planned == whole);
      bool same = true;
      for (int i = 0; i < n * n; ++i) same &= transposed(i / n, i % n) == whole(i % n, i / n);
      CHECK(same);
      CHECK(row_of(part, 0) == row_of(whole, n - 1));
      CHECK(row_of(part, 1) == row_of(whole, n / 2));
      CHECK(row_of(part, 2) == row_of(whole, 1));
    }
  }
}

TEST_CASE("nodes may lie in the storage of their own matrix") {
  std::mt19937_64 random(13);
  const Doubles x = clustered_nodes(12, random);
  Matrix<double> matrix(12, 12);
  std::ranges::copy(x, &matrix(0, 0));
  diffmat(matrix.view(), std::span<const double>(&matrix(0, 0), 12), 2);
  CHECK(matrix == diffmat(x, 2));
}

}  // namespace
}  // namespace fdw::test
