// What the manual lets threads share, used by several at once and from its first use.
#include <fdweights/fdweights.h>
#include <omp.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/grids.hpp>
#include <fdweights/operators.hpp>
#include <fdweights/operators/boundary.hpp>
#include <fdweights/scattered.hpp>
#include <fdweights/weights.hpp>
#include <latch>
#include <string>
#include <thread>
#include <vector>

#include "support/testing.hpp"

namespace {

/// Calls `compute` on three threads at once, each with a team of two, and then alone.
template <class Compute>
void check_same_when_shared(const Compute& compute) {
  std::array<decltype(compute()), 3> found;
  std::latch start(found.size());
  std::vector<std::thread> threads;
  threads.reserve(found.size());
  for (auto& result : found) {
    threads.emplace_back([&] {
      omp_set_num_threads(2);
      start.arrive_and_wait();
      result = compute();
    });
  }
  for (std::thread& thread : threads) thread.join();
  const auto alone = compute();
  CHECK(std::ranges::count(found, alone) == 3);
}

std::vector<double> sines_to_share(std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = std::sin(static_cast<double>(i));
  return values;
}

}  // namespace

TEST_CASE("threads share a plan, with the tables that it makes when first needed", "[races]") {
  const std::vector<double> clustered{0, 1e-40, 1, 2};
  for (const fdw::Rounding rounding : {fdw::Rounding::standard, fdw::Rounding::correct}) {
    const fdw::Plan plan(clustered, {.rounding = rounding});
    check_same_when_shared([&] { return plan.weights(2, 1.0); });
  }
}

TEST_CASE("threads make grids and large matrices side by side", "[races]") {
  check_same_when_shared([] {
    const fdw::Matrix<double> d = fdw::diffmat(fdw::grid_nodes(fdw::Grid::chebyshev, 700), 2);
    return std::array{d(0, 0), d(200, 17), d(399, 398)};
  });
}

TEST_CASE("threads derive the same closure side by side", "[races]") {
  check_same_when_shared([] {
    const fdw::BasicStencilOperator d(fdw::Uniform{.points = 20, .spacing = 1}, 1,
                                      {.accuracy = 4, .closure = fdw::Closure::sbp});
    return d.csr().values;
  });
}

TEST_CASE("threads share a grid operator, with its tables and its scratch", "[races]") {
  constexpr std::size_t n = 200;
  const fdw::Uniform line{.points = n, .spacing = 0.5};
  const fdw::BasicStencilOperator stencil(line, 2, {.accuracy = 4});
  const fdw::BasicCompactOperator compact(line, 1);
  const fdw::GridOperator formula =
      fdw::along(0, stencil) * fdw::along(1, compact) + fdw::along(1, stencil);
  const std::vector<double> values = sines_to_share(n * n);
  check_same_when_shared([&] {
    std::vector<double> result(values.size());
    formula.apply(std::span(result), std::span(values), {n, n, 1});
    return result;
  });
}

TEST_CASE("threads share a boundary and the factors of each solver", "[races]") {
  constexpr std::size_t n = 12;
  const fdw::BasicStencilOperator d2(fdw::Uniform{.points = n, .spacing = 1}, 2);
  const fdw::BasicEnds ends(n, fdw::dirichlet(), fdw::dirichlet(1));
  const fdw::BasicBoundary walls(std::array{ends, ends});
  const std::vector<double> f = sines_to_share(n * n);
  for (const fdw::Solver solver : fdw::all_solvers) {
    const fdw::Factors factors = walls.factor(fdw::along(0, d2) + fdw::along(1, d2), {solver});
    check_same_when_shared([&] {
      std::vector<double> u(f.size());
      walls.solve(std::span(u), factors, std::span(f));
      walls.impose(std::span(u));
      return u;
    });
  }
}

TEST_CASE("threads share a cloud", "[races]") {
  constexpr std::size_t n = 300;
  std::vector<double> nodes(2 * n);
  for (std::size_t k = 0; k < n; ++k) {
    const auto turn = static_cast<double>(k + 1);
    nodes[k] = std::sqrt(turn) * std::cos(2.4 * turn);
    nodes[n + k] = std::sqrt(turn) * std::sin(2.4 * turn);
  }
  const fdw::BasicCloud cloud(fdw::MatrixView<const double>{nodes.data(), n, 2});
  check_same_when_shared([&] { return cloud.csr("xx + yy").values; });
}

TEST_CASE("each thread has its own last error in C", "[races]") {
  double weight = 0;
  REQUIRE(fdw_weights(&weight, nullptr, 1, 0, 0, nullptr) != FDW_OK);
  const std::string before = fdw_last_error();
  std::string other;
  std::thread([&] {
    fdw_grid_nodes(&weight, 1, -1, nullptr);
    other = fdw_last_error();
  }).join();
  CHECK(other != before);
  CHECK(fdw_last_error() == before);
}
