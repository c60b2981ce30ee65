// The separable and the iterative solver, and the choice among solvers, on polynomials that the
// operators differentiate exactly, and against the direct solver.
#include <complex>
#include <fdweights/armadillo/compact_operator.hpp>
#include <fdweights/armadillo/dense_operator.hpp>
#include <fdweights/armadillo/grid_operator.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/tensor_grid.hpp>
#include <numbers>
#include <random>

#include "operators/boundary/problems.hpp"

namespace fdw::test {
namespace {

template <class Array>
double relative_gap(const Array& a, const Array& b) {
  return arma::abs(a - b).max() / arma::abs(b).max();
}

/// function(x, y, z) at each node.
template <class Function>
arma::cube sampled_box(const arma::vec& x, const arma::vec& y, const arma::vec& z,
                       Function function) {
  arma::cube result(x.n_elem, y.n_elem, z.n_elem);
  for (std::size_t k = 0; k < result.n_elem; ++k) {
    result[k] = function(x[k % x.n_elem], y[k / x.n_elem % y.n_elem], z[k / result.n_elem_slice]);
  }
  return result;
}

TEST_CASE("a separable problem is diagonalised, whatever the kinds of its axes") {
  const arma::vec x = graded_nodes(11), y = chebyshev(7, {0.0, 1.0}), z = unit_nodes(12);
  const int accuracy = GENERATE(2, 6);
  const double shift = GENERATE(0, 3);
  const GridOperator a = along(0, StencilOperator(x, 2, {.accuracy = accuracy})) +
                         along(1, DenseOperator(y, 2)) +
                         along(2, CompactOperator(z, 2, {.accuracy = 4})) - shift;
  const auto box = [&](auto function) { return sampled_box(x, y, z, function); };
  const arma::cube u = box([](double p, double q, double r) { return p * p * q + q * r * r + 1; });
  const arma::cube ux = box([](double p, double q, double) { return 2 * p * q; });
  const arma::cube uy = box([](double p, double, double r) { return p * p + r * r; });
  const arma::cube f = box([](double, double q, double) { return 4 * q; }) - shift * u;
  const Boundary walls({{Axis(x, {.accuracy = accuracy}), neumann(ux), robin(2, 1, 2 * u + ux)},
                        {DenseOperator(y, 1), dirichlet(u), neumann(uy)},
                        {12, dirichlet(u), dirichlet(u)}});
  SolveReport report;
  const arma::cube found = walls.solve(a, f, {.report = &report});
  CHECK(report.solver == Solver::separable);
  CHECK(report.steps <= 2);
  CHECK(relative_gap(found, u) < report.error);
  CHECK(report.error < 1e-9);

  const arma::fcube single = walls.solve(a, arma::conv_to<arma::fcube>::from(f));
  CHECK(relative_gap(arma::conv_to<arma::cube>::from(single), u) < 1e-6);
}

// Any f will do here, so every mode of every axis is tried.
TEST_CASE("all solvers agree on random separable problems") {
  std::mt19937 random(GENERATE(range(0U, 40U)));
  const auto pick = [&](int count) { return static_cast<int>(random() % count); };
  const std::size_t dimensions = 2 + pick(2);
  const bool insulated = pick(3) == 0;
  const bool complex = !insulated && pick(3) == 0;
  std::vector<Ends> ends;
  GridOperator a = complex ? std::complex(-1.0, 20.0) : insulated ? 0.0 : -1.0;
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    const std::size_t n = dimensions == 2 ? 12 + pick(8) : 8;
    const arma::vec x = pick(2) == 0 ? unit_nodes(n) : graded_nodes(n);
    const int kind = pick(3);
    StencilOptions options{.accuracy = 2 + 2 * pick(dimensions == 2 ? 3 : 2)};
    if (kind == 0) options.period = 1.1;
    if (kind == 1) options.closure = Closure::sbp;
    a += along(axis, StencilOperator(x, 2, options)) +
         3.0 * pick(2) * along(axis, StencilOperator(x, 1, options));
    const auto condition = [&](double outward) {
      const int choice = insulated ? 0 : pick(3);
      return choice == 0 ? neumann(pick(3)) : choice == 1 ? dirichlet(1) : robin(outward, 1, 2);
    };
    const Condition first = condition(-1), last = condition(1);
    ends.push_back(kind == 0 ? Ends(n) : Ends(Axis(x, options), first, last));
  }
  const Boundary walls =
      dimensions == 2 ? Boundary({ends[0], ends[1]}) : Boundary({ends[0], ends[1], ends[2]});
  arma::cx_vec f(walls.size());
  for (std::complex<double>& value : f) value = {pick(100) / 10.0, pick(100) / 10.0};
  SolveReport direct, report;
  SolveOptions options{.imbalance = 1, .report = &direct, .solver = Solver::direct};
  if (insulated) options.mean = 1;
  const arma::cx_vec expected = walls.solve(a, f, options);
  options.report = &report;
  for (const Solver solver : {Solver::separable, Solver::iterative}) {
    CAPTURE(name(solver), dimensions, insulated, complex);
    options.solver = solver;
    CHECK(relative_gap(walls.solve(a, f, options), expected) < 1e-10);
    CHECK(report.solver == solver);
    CHECK(std::abs(report.defect - direct.defect) < 1e-9);
    CHECK(report.error < 1e4 * direct.error);
    CHECK(report.steps <= (solver == Solver::separable ? 3 : 12));
  }
}

TEST_CASE("a long axis is left as a band, and strong advection takes Schur's basis") {
  const bool long_first = GENERATE(true, false);
  const double speed = GENERATE(0, 30);
  const bool ring = GENERATE(true, false);
  const std::size_t length = GENERATE(21, 300);
  CAPTURE(long_first, speed, ring, length);
  const arma::vec x = unit_nodes(length), y = unit_nodes(20);
  const std::size_t k = long_first ? 0 : 1;
  const StencilOptions across = ring ? StencilOptions{.period = 20.0 / 19} : StencilOptions{};
  const GridOperator a = along(k, StencilOperator(x, 2)) + speed * along(k, StencilOperator(x, 1)) +
                         along(1 - k, StencilOperator(y, 2, across)) +
                         speed * along(1 - k, StencilOperator(y, 1, across));
  const Ends lengthwise(Axis(x, {}), neumann(2), dirichlet(1));
  const Ends crosswise = ring ? Ends(20) : Ends(20, dirichlet(), dirichlet());
  const Boundary walls =
      long_first ? Boundary({lengthwise, crosswise}) : Boundary({crosswise, lengthwise});
  const arma::vec f = cos(square(arma::regspace(1, 20 * static_cast<double>(length))));
  SolveReport report;
  const arma::vec found = walls.solve(a, f, {.report = &report, .solver = Solver::separable});
  CHECK(relative_gap(found, walls.solve(a, f, {.solver = Solver::direct})) < report.error);
  CHECK(report.error < 1e-8);
}

TEST_CASE("a band serves beside complex eigenvalues, and with a free constant") {
  const arma::vec x = unit_nodes(300), y = unit_nodes(8);
  const StencilOptions ring{.period = 8.0 / 7};
  const GridOperator a = along(0, StencilOperator(y, 2, ring)) +
                         9 * along(0, StencilOperator(y, 1, ring)) +
                         along(1, StencilOperator(x, 2));
  const Boundary walls({{8}, {Axis(x, {}), neumann(), neumann(1)}});
  const arma::vec f = cos(square(arma::regspace(1, 2400)));
  const auto solved = [&](Solver solver) {
    return walls.solve(a, f, {.mean = 0, .imbalance = 1, .solver = solver});
  };
  CHECK(relative_gap(solved(Solver::separable), solved(Solver::direct)) < 1e-9);
}

TEST_CASE("a large matrix is found to be separable, and so is a potential that is a sum") {
  const arma::vec x = unit_nodes(18);
  const auto box = [&](auto function) { return sampled_box(x, x, x, function); };
  const arma::cube u = box([](double p, double q, double r) { return p * p + q * r; });
  const arma::cube well = box([](double p, double q, double r) { return p * p + q * q + r; });
  const StencilOperator d2(x, 2);
  const GridOperator a = along(0, d2) + along(1, d2) + along(2, d2) - well;
  const Ends ends(18, dirichlet(u), dirichlet(u));
  const Boundary walls({ends, ends, ends});
  for (const Factors& factors : {walls.factor(a), walls.factor(a.sparse({18, 18, 18}))}) {
    CHECK(factors.solver() == Solver::separable);
    CHECK(relative_gap(walls.solve(factors, 2 - well % u), u) < 1e-13);
  }
}

TEST_CASE("diffusion with a smooth coefficient is solved by iteration") {
  const bool insulated = GENERATE(false, true);
  const std::size_t n = 20;
  const arma::vec x = unit_nodes(n);
  const arma::vec middles = (x.head(n - 1) + x.tail(n - 1)) / 2;
  const StencilOperator up(x, 1, {.at = middles}), down(middles, 1, {.width = 2, .at = x});
  // Between 1 and 10, and linear along each axis, so that the scheme is exact for u.
  const auto k = [](double p, double q, double r) { return 1 + 9 * p * q * r; };
  const GridOperator a = along(0, down) * sampled_box(middles, x, x, k) * along(0, up) +
                         along(1, down) * sampled_box(x, middles, x, k) * along(1, up) +
                         along(2, down) * sampled_box(x, x, middles, k) * along(2, up);
  const arma::cube u = sampled_box(x, x, x, [](double p, double, double) { return p * p; });
  const arma::cube f =
      sampled_box(x, x, x, [](double p, double q, double r) { return 2 + 36 * p * q * r; });
  const Axis axis(x, {});
  const Ends sides(axis, neumann(), neumann());
  const Boundary walls({{axis, insulated ? neumann() : dirichlet(), neumann(2)}, sides, sides});
  SolveReport report;
  SolveOptions options{.report = &report};
  if (insulated) options.mean = arma::mean(vectorise(u));
  CHECK(relative_gap(walls.solve(a, f, options), u) < report.error);
  CHECK(report.error < 1e-9);
  CHECK(report.solver == Solver::iterative);
  CHECK(report.steps < 35);
  check_refused(ErrorCode::invalid_argument, "not separable",
                [&] { return walls.factor(a, {.solver = Solver::separable}); });
  if (insulated) {
    check_refused(ErrorCode::singular, "admit no solution",
                  [&] { return walls.solve(a, f + 5, options); });
  }
}

TEST_CASE("the steps of iteration do not grow with the grid") {
  const auto steps = [](std::size_t n) {
    const arma::vec x = unit_nodes(n);
    const arma::vec middles = (x.head(n - 1) + x.tail(n - 1)) / 2;
    const StencilOperator up(x, 1, {.at = middles}), down(middles, 1, {.width = 2, .at = x});
    const arma::mat k = 1 + 9 * middles * x.t();
    const GridOperator a =
        along(0, down) * k * along(0, up) + along(1, down) * arma::mat(k.t()) * along(1, up);
    const Axis axis(x, {});
    const Boundary walls({{axis, dirichlet(), neumann(2)}, {axis, neumann(), neumann()}});
    SolveReport report;
    const arma::mat u =
        walls.solve(a, 2 + 36 * x * x.t(), {.report = &report, .solver = Solver::iterative});
    CHECK(distance(u.col(n / 2), square(x)) < report.error);
    return report.steps;
  };
  CHECK(steps(88) <= steps(44) + 1);
}

TEST_CASE("iteration takes mixed derivatives, matrices, and conditions that vary over a face") {
  const arma::vec xs = graded_nodes(15), ys = unit_nodes(17);
  const TensorGrid grid(xs, ys);
  const arma::vec x = grid.coordinates(0), y = grid.coordinates(1);
  const arma::vec u = square(x) % y + x, ux = 2 * x % y + 1;
  const GridOperator a = along(0, StencilOperator(xs, 2)) + along(1, StencilOperator(ys, 2)) +
                         along(0, StencilOperator(xs, 1)) * along(1, StencilOperator(ys, 1));
  const Boundary walls({{Axis(xs, {}), dirichlet(u), robin(1 + 5 * y, 1, (1 + 5 * y) % u + ux)},
                        {17, dirichlet(u), dirichlet(u)}});
  const SolveOptions iterate{.solver = Solver::iterative};
  CHECK(distance(walls.solve(a, 2 * (x + y), iterate), u) < 1e-11);
  CHECK(distance(walls.solve(a.sparse({15, 17}), 2 * (x + y), iterate), u) < 1e-11);
  CHECK(walls.factor(a).solver() == Solver::direct);
  check_refused(ErrorCode::invalid_argument, "in the call of factor",
                [&] { return walls.solve(walls.factor(a), u, iterate); });
}

TEST_CASE("factors keep a changing coefficient as it was") {
  const arma::vec x = unit_nodes(9);
  const StencilOperator d2(x, 2);
  const arma::mat u = square(x) * x.t();
  arma::mat c = 1 + u;
  const arma::mat f = 2 * arma::ones(9) * x.t() - c % u;
  const Boundary walls({{9, dirichlet(u), dirichlet(u)}, {9, dirichlet(u), dirichlet(u)}});
  const Factors factors =
      walls.factor(along(0, d2) + along(1, d2) - changing(c), {.solver = Solver::iterative});
  c.fill(50);
  CHECK(relative_gap(walls.solve(factors, f), u) < 1e-13);
}

TEST_CASE("what no solver can do is refused, and says where to turn") {
  using enum ErrorCode;
  const arma::vec x = unit_nodes(24);
  const StencilOperator d2(x, 2);
  const Ends ends(24, dirichlet(), dirichlet());
  const Boundary walls({ends, ends});
  const GridOperator laplacian = along(0, d2) + along(1, d2);
  const arma::mat rough = arma::reshape(4000 * cos(square(arma::regspace(1, 576))), 24, 24);
  check_refused(limit_exceeded, "examples/petsc", [&] {
    return walls.factor(laplacian + 2000 + rough, {.solver = Solver::iterative});
  });

  // At resonance, with data that do not excite the mode.
  const auto eigenvalue = [](int k) {
    return std::pow(46 * std::sin(k * std::numbers::pi / 46), 2);
  };
  const GridOperator resonant = laplacian + (eigenvalue(1) + eigenvalue(2));
  for (const Solver solver : {Solver::automatic, Solver::direct, Solver::separable}) {
    check_refused(singular, "working precision",
                  [&] { return walls.solve(resonant, arma::ones(24, 24), {.solver = solver}); });
  }
  check_refused(singular, "too few conditions", [&] {
    return Boundary({ends, {24, dirichlet(), {}}}).factor(laplacian, {.solver = Solver::separable});
  });

  check_refused(limit_exceeded, "two sides", [] {
    const std::size_t n = 400'000;
    return Boundary(n, dirichlet(), dirichlet()).factor(CompactOperator(Uniform{n}, 2));
  });
  const StencilOperator wide(Uniform{100}, 2, {.accuracy = 8});
  const Ends far(100, dirichlet(), dirichlet());
  check_refused(limit_exceeded, "a direct solve for 1000000 nodes needs", [&] {
    return Boundary({far, far, far})
        .factor(along(0, wide) + along(1, wide) + along(2, wide), {.solver = Solver::direct});
  });
}

}  // namespace
}  // namespace fdw::test
