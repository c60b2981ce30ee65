// Constraints given as rows, the shapes and types of data, and the ends that sum by parts.
#include <algorithm>
#include <fdweights/armadillo/compact_operator.hpp>
#include <fdweights/armadillo/dense_operator.hpp>
#include <fdweights/armadillo/grid_operator.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/tensor_grid.hpp>
#include <numbers>
#include <random>

#include "operators/boundary/problems.hpp"
#include "operators/factor/fill.hpp"

namespace fdw::test {
namespace {

TEST_CASE("rows in any order state conditions that no face can") {
  // u'' = 2, where the ends are level and the middle has the value g.
  const arma::vec x = unit_nodes(9);
  arma::mat b(2, 9);
  b(0, 8) = 1;
  b(0, 0) = -1;
  b(1, 0) = 1;
  b(1, 4) = 3;
  Boundary tied = Boundary::rows({8, 0}, b, arma::vec{0, 1});
  const arma::vec u = square(x - 0.5) + 0.1875;
  const StencilOperator d2(x, 2);
  const Factors factors = tied.factor(d2);
  CHECK(distance(tied.solve(factors, filled(9, 2)), u) < 1e-14);
  CHECK(distance(tied.extend(arma::vec(u(tied.interior()))), u) < 1e-15);
  CHECK(distance(tied.eliminate(d2) * u(tied.interior()) + tied.forcing(d2), filled(7, 2)) < 1e-13);
  tied.set_values(arma::vec{0, 5});
  CHECK(distance(tied.solve(factors, filled(9, 2)), u + 1) < 1e-14);

  using enum ErrorCode;
  check_refused(duplicate_nodes, "both for node 8", [&] { return Boundary::rows({8, 8}, b); });
  check_refused(invalid_argument, "node 9", [&] { return Boundary::rows({9, 0}, b); });
  check_refused(shape_mismatch, "2 rows for 3", [&] { return Boundary::rows({0, 1, 2}, b); });
  check_refused(shape_mismatch, "give 2", [&] { return Boundary::rows({8, 0}, b, x); });
  check_refused(singular, "says nothing", [&] { return Boundary::rows({8, 0}, 0 * b); });
  check_refused(not_finite, "not finite", [&] { return Boundary::rows({8, 0}, b / 0); });
  check_refused(singular, "near node", [&] { return Boundary::rows({1, 2}, b).extension(); });
  check_refused(invalid_argument, "no faces", [&] { tied.set_values(0, End::first, 1); });
  check_refused(invalid_argument, "on the faces",
                [&] { return tied.factor(d2, {.solver = Solver::iterative}); });
  const Csr<> wild{{0, 1}, {9}, {1}};
  check_refused(invalid_argument, "below 9",
                [&] { return BasicBoundary::rows(std::vector<std::size_t>{0}, wild, {}, {9}); });
}

TEST_CASE("an oblique derivative ties the nodes of a whole wall together") {
  const std::size_t n = GENERATE(6, 40);
  const arma::vec xs = unit_nodes(n), ys = unit_nodes(5);
  const TensorGrid grid(xs, ys);
  const arma::vec x = grid.coordinates(0), y = grid.coordinates(1);
  const arma::vec u = square(x) + x % y;
  const arma::uvec nodes = find(x == 0 || x == 1 || y == 0 || y == 1);
  arma::mat b = arma::eye(5 * n, 5 * n);
  b.rows(1, n - 2) =
      arma::mat(grid.derivative({0, 1}) + 0.1 * grid.derivative({1, 0})).rows(1, n - 2);
  arma::vec g = u;
  g.subvec(1, n - 2) = 1.2 * xs.subvec(1, n - 2);
  const Boundary walls = Boundary::rows(nodes, b.rows(nodes), g(nodes), Extents{n, 5});
  CHECK(distance(walls.extend(arma::vec(u(walls.interior()))), u) < 1e-13);
  const GridOperator laplacian =
      along(0, StencilOperator(xs, 2)) + along(1, StencilOperator(ys, 2));
  CHECK(distance(vectorise(walls.solve(laplacian, 2 * arma::ones(n, 5))), u) < 1e-12);
}

TEST_CASE("arrays of the wrong shape are refused, though their count is right") {
  const Condition wall = dirichlet(1);
  const Boundary walls({{3, wall, wall}, {5, wall, wall}});
  const arma::sp_mat a = arma::speye(15, 15);
  arma::mat turned(5, 3);
  const auto refused = [](auto call) { check_refused(ErrorCode::shape_mismatch, "5 x 3", call); };
  refused([&] { walls.impose(turned); });
  refused([&] { walls.replace_values(turned); });
  refused([&] { return walls.solve(a, turned); });
  refused([&] { return Boundary({{3, dirichlet(turned)}, {5}}); });
  refused([&] { return Boundary({{3}, {4, robin(turned, 0)}, {5}}); });
  CHECK(turned.is_zero());
  CHECK(size(walls.solve(a, turned.t())) == arma::size(3, 5));
  arma::cube box(3, 5, 2);
  check_refused(ErrorCode::shape_mismatch, "3 x 5 x 2", [&] {
    Boundary({{3}, {2}, {5}}).impose(box);
  });
}

TEST_CASE("impose meets the conditions on every face, in each type of data") {
  const int accuracy = GENERATE(2, 4, 9);
  const arma::vec xs = graded_nodes(11), ys = unit_nodes(12), zs = unit_nodes(13);
  const TensorGrid grid(xs, ys, zs);
  const arma::vec x = grid.coordinates(0), y = grid.coordinates(1), z = grid.coordinates(2);
  const arma::vec u = x % y + square(z) + 1;
  const StencilOptions options{.accuracy = accuracy};
  const Boundary walls({{Axis(xs, options), neumann(y), clamped(u, y)},
                        {Axis(ys, options), robin(-1 - z, 1, x - (1 + z) % u), neumann(x)},
                        {Axis(zs, options), neumann(), dirichlet(u)}});
  const auto error = [&]<class T>(T) {
    arma::Cube<T> values(11, 12, 13, arma::fill::value(T(7)));
    for (const arma::uword node : walls.interior()) values[node] = T(u[node]);
    walls.impose(values);
    double worst = 0;
    for (std::size_t k = 0; k < u.n_elem; ++k) {
      worst = std::max(worst, std::abs(std::complex<double>(values[k]) - u[k]));
    }
    return worst;
  };
  const double growth = accuracy == 9 ? 1e5 : 100;
  CHECK(error(0.0) < 1e-15 * growth);
  CHECK(error(std::complex(0.0)) < 1e-15 * growth);
  CHECK(error(0.0F) < 1e-7 * growth);
  CHECK(error(std::complex(0.0F)) < 1e-7 * growth);
}

TEST_CASE("any kind of operator serves as an axis and as an equation") {
  const arma::vec x = chebyshev(9, {0.0, 1.0});
  const auto check_kind = [&](const AxisOperator& d1, const AxisOperator& d2) {
    CHECK(distance(Boundary(d1, neumann(1), dirichlet(2)).solve(d2, 6 * x), x % x % x + x) < 1e-11);
    const Boundary beyond(Axis(x, d1), equation({0, 1, 1}, 1), dirichlet(2).at(1));
    CHECK(distance(beyond.solve(d2, 6 * x), x % x % x + x) < 1e-10);
  };
  check_kind(DenseOperator(x, 1), DenseOperator(x, 2));
  check_kind(CompactOperator(x, 1), CompactOperator(x, 2));
  check_kind(StencilOperator(x, 1, {.accuracy = 3}), StencilOperator(x, 2));
}

TEST_CASE("Neumann and Robin ends that sum by parts converge at the promised order") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const bool graded = GENERATE(false, true);
  const bool varying = GENERATE(false, true);
  CAPTURE(accuracy, graded, varying);
  const StencilOptions sbp{.accuracy = accuracy, .closure = Closure::sbp};
  const auto errors = [&](std::size_t n) {
    const arma::vec x = graded ? arma::vec(reverse(graded_nodes(n))) : unit_nodes(n);
    const arma::vec u = exp(2 * x);
    const StencilOperator a = varying ? diffusion(x, 1 + x, sbp) : StencilOperator(x, 2, sbp);
    const arma::vec f = varying ? arma::vec((6 + 4 * x) % u) : arma::vec(4 * u);
    const double outward = graded ? -1 : 1;
    const Boundary ends(Axis(x, sbp), neumann(2 * u), robin(outward, 1, (2 + outward) * u));
    const arma::mat reduced(ends.eliminate(a));
    const arma::vec v = arma::solve(reduced, f(ends.interior()) - ends.forcing(a));
    CHECK(approx_equal(reduced, arma::mat(ends.restriction() * a.sparse() * ends.extension()),
                       "absdiff", 1e-9));
    const arma::cx_vec spectrum = eig_gen(reduced);
    CHECK(real(spectrum).max() < 0);
    CHECK(abs(imag(spectrum)).max() < 1e-6);
    return arma::vec{distance(ends.solve(a, f), u), distance(ends.extend(v), u)};
  };
  CHECK(log2(errors(90) / errors(179)).min() > accuracy / 2.0 + 0.75);
}

TEST_CASE("the order holds in the corners too, with a free constant") {
  const int accuracy = GENERATE(2, 4, 6);
  const StencilOptions sbp{.accuracy = accuracy, .closure = Closure::sbp};
  const auto error = [&](std::size_t n) {
    const arma::vec x = unit_nodes(n);
    const arma::mat u = exp(x) * exp(2 * x).t();
    const StencilOperator d1(x, 1, sbp), d2(x, 2, sbp);
    const Boundary walls({{d1, neumann(u), neumann(u)}, {d1, neumann(2 * u), neumann(2 * u)}});
    const double mean = arma::mean(vectorise(u));
    return abs(walls.solve(along(0, d2) + along(1, d2), 5 * u, {.mean = mean}) - u).max();
  };
  CHECK(std::log2(error(31) / error(61)) > accuracy / 2.0 + 0.7);
}

TEST_CASE("the fill is counted exactly") {
  std::mt19937 random(GENERATE(range(0U, 20U)));
  const std::size_t n = 1 + random() % 30;
  std::vector<int> places(n);
  std::iota(places.begin(), places.end(), 0);
  std::ranges::shuffle(places, random);
  Csr<> a;
  arma::mat moved(n, n, arma::fill::eye);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      if (random() % 16 == 0) a.add(j, moved(places[i], places[j]) = 1);
    }
    a.end_row();
  }
  const auto by_elimination = [&](arma::mat pattern) {
    for (std::size_t k = 0; k + 1 < n; ++k) {
      const arma::vec below = sign(pattern.col(k).tail(n - 1 - k));
      pattern.submat(k + 1, k + 1, n - 1, n - 1) += below * below.t();
    }
    return accu(trimatl(pattern) != 0);
  };
  using detail::factor_entries, detail::Pivots;
  CHECK(factor_entries(a.starts, a.columns, places, Pivots::diagonal) ==
        by_elimination(moved + moved.t()));
  CHECK(factor_entries(a.starts, a.columns, places, Pivots::anywhere) ==
        by_elimination(moved.t() * moved));
}

}  // namespace
}  // namespace fdw::test
