// The default keeps its promise of 200n units where a row's own sums cancel, by every route.
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/weights.hpp>

#include "support/testing.hpp"
#include "weights/samples.hpp"

using namespace fdw::test;

namespace {

/// One row of a band whose every row has these ascending nodes at its start.
Doubles first_band_row(Doubles x, int order, double at) {
  const std::size_t n = x.size();
  for (int extra = 0; extra < 40; ++extra) x.push_back(x.back() + (x[n - 1] - x[0]));
  Doubles points(x.begin() + static_cast<long>(n / 2), x.end() - static_cast<long>(n / 2));
  points[0] = at;
  const fdw::BasicStencilOperator band(x, order, {.width = static_cast<int>(n), .at = points});
  std::vector<std::size_t> columns(n);
  Doubles weights(n);
  band.row(columns, weights, 0);
  REQUIRE(columns[0] == 0);
  return weights;
}

void check_promise(const Doubles& x, int order, double at) {
  CAPTURE(x, order, at);
  const Doubles exact = ExactWeights(x).rounded(at, order);
  const double allowed = 200 * static_cast<double>(x.size());
  on_every_target([&] {
    CHECK(row_error(fdw::weights(x, order, {.at = at}), exact) <= allowed);
    CHECK(row_error(row_of(fdw::diffmat(x, order, {.at = {x[0], at}}), 1), exact) <= allowed);
    const auto orders = fdw::diffmat_up_to(x, order, {.at = {at}});
    CHECK(row_error(row_of(orders.back(), 0), exact) <= allowed);
  });
}

/// A point where the row's largest weight passes through zero, by Newton's method from `at`.
double worst_point(const Doubles& x, int order, double at) {
  const Doubles start = fdw::weights(x, order, {.at = at});
  const auto largest = std::ranges::max_element(start, {}, [](double w) { return std::abs(w); });
  const auto j = static_cast<std::size_t>(largest - start.begin());
  for (int step = 0; step < 7; ++step) {
    const auto table = fdw::weights_up_to(x, order + 1, {.at = at});
    at = std::clamp(at - table(order, j) / table(order + 1, j), x.front(), x.back());
  }
  return at;
}

}  // namespace

TEST_CASE("a close pair of nodes keeps its digits where its weights pass through zero") {
  check_promise({0, 1e-6, 1}, 1, 0.5);
  check_promise({0, 1e-6, 1, 2}, 2, 1);
  check_promise({0, 1e-40, 1, 2}, 2, 1);
  const Doubles x{0, 1e-6, 1, 2};
  CHECK(worst_row(fdw::diffmat(x, 2), x, 2) <= 200 * 4);
  const Doubles three{0, 1e-6, 1};
  on_every_target([&] {
    CHECK(row_error(first_band_row(three, 1, 0.4999), ExactWeights(three).rounded(0.4999, 1)) <=
          600);
  });
}

TEST_CASE("random clusters keep their digits at their worst points") {
  std::mt19937_64 random(8);
  int lost_unchecked = 0;
  for (int trial = 0; trial < 80; ++trial) {
    const int n = 3 + static_cast<int>(random() % (trial % 8 == 0 ? 75 : 14));
    const int order = 1 + static_cast<int>(random() % std::min(n - 2, 24));
    const Doubles x = clustered_nodes(n, random);
    const double at = worst_point(x, order, (x[0] + x.back()) / 2);
    check_promise(x, order, at);
    const Doubles unchecked =
        fdw::weights(x, order, {.at = at, .method = fdw::Method::partial_products});
    lost_unchecked += row_error(unchecked, ExactWeights(x).rounded(at, order)) > 200 * n ? 1 : 0;
  }
  // The cases are hard ones.
  CHECK(lost_unchecked >= 8);
}

TEST_CASE("first derivatives at clustered nodes keep their digits without any check") {
  std::mt19937_64 random(10);
  for (int trial = 0; trial < 12; ++trial) {
    const int n = 2 + static_cast<int>(random() % 60);
    Doubles x = clustered_nodes(n, random);
    if (trial % 2 == 1) std::ranges::shuffle(x, random);
    const ExactWeights oracle(x);
    std::vector<Doubles> exact(x.size());
    std::ranges::transform(x, exact.begin(), [&](double at) { return oracle.rounded(at, 1); });
    const Doubles some{x.back(), x[0], x.back(), x[n / 2]};
    on_every_target([&] {
      CAPTURE(trial, n);
      const auto square = fdw::diffmat(x, 1);
      double worst = 0;
      for (int i = 0; i < n; ++i) worst = std::max(worst, row_error(row_of(square, i), exact[i]));
      CHECK(worst <= 4 * n);
      CHECK(row_of(fdw::diffmat(x, 1, {.at = some}), 3) == row_of(square, n / 2));
    });
  }
}

TEST_CASE("every row of a band on close pairs of nodes keeps its digits") {
  const auto [width, order] =
      GENERATE(table<int, int>({{4, 2}, {5, 2}, {5, 1}, {7, 2}, {8, 3}, {9, 2}}));
  std::mt19937_64 random(9);
  Doubles x{0};
  while (x.size() < 60) x.push_back(x.back() + (random() % 4 == 0 ? 1e-6 : 1));
  on_every_target([&, width = width, order = order] {
    const fdw::BasicStencilOperator band(x, order, {.width = width});
    std::vector<std::size_t> columns(width);
    Doubles weights(width);
    double worst = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      band.row(columns, weights, i);
      const ExactWeights oracle{std::span(x).subspan(columns[0], width)};
      worst = std::max(worst, row_error(weights, oracle.rounded(x[i], order)));
    }
    CHECK(worst <= 200 * width);
  });
}

// Past the ends, halves raised to high powers often fall on a tie.
TEST_CASE("textbook stencils are right to the last bit, ties included") {
  for (const int n : {21, 26, 32}) {
    const Doubles x = spaced_nodes(n, 0, 1);
    const ExactWeights oracle(x);
    for (int halves = -12; halves <= n; ++halves) {
      for (const int order : {0, 1, 2, n - 8, n - 1}) {
        CAPTURE(n, halves, order);
        CHECK(fdw::weights(x, order, {.at = halves / 2.0}) == oracle.rounded(halves / 2.0, order));
      }
    }
  }
}

TEST_CASE("a band on integers holds the textbook stencil to the last bit") {
  const Doubles x = spaced_nodes(81, 0, 1);
  for (int radius = 1; radius <= 15; ++radius) {
    const ExactWeights oracle(spaced_nodes(2 * radius + 1, -radius, 1));
    for (int order = 1; order <= std::min(2 * radius, 6); ++order) {
      CAPTURE(radius, order);
      const fdw::BasicStencilOperator band(x, order, {.width = 2 * radius + 1});
      std::vector<std::size_t> columns(band.width());
      Doubles weights(band.width());
      band.row(columns, weights, 40);
      CHECK(weights == oracle.rounded(0, order));
    }
  }
}
