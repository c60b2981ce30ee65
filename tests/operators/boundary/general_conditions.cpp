// Conditions of any order, place and type, tested by problems whose solutions are known.
#include <array>
#include <complex>
#include <fdweights/armadillo/compact_operator.hpp>
#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/tensor_grid.hpp>
#include <numbers>
#include <random>

#include "operators/boundary/problems.hpp"

namespace fdw::test {
namespace {

/// The larger error of the sparse and the dense solve.
double solve_error(const Boundary& ends, const arma::sp_mat& a, const arma::vec& f,
                   const arma::vec& exact, const SolveOptions& options = {}) {
  return std::max(distance(ends.solve(a, f, options), exact),
                  distance(ends.solve(arma::mat(a), f, options), exact));
}

TEST_CASE("both conditions may be at one end") {
  const int accuracy = GENERATE(1, 2, 3, 4, 6);
  const arma::vec x = GENERATE(unit_nodes(41), graded_nodes(41));
  CAPTURE(accuracy, x[1]);
  const Axis axis(x, {.accuracy = accuracy});
  const arma::sp_mat a = shifted(stencil_matrix(x, 2, {.accuracy = accuracy}), 1);
  const Boundary forwards(axis, clamped(0, 1), {});
  const Boundary backwards(axis, {}, clamped(std::sin(1), std::cos(1)));
  CHECK(solve_error(forwards, a, filled(41, 0), sin(x)) < std::pow(0.04, accuracy));
  CHECK(solve_error(backwards, a, filled(41, 0), sin(x)) < std::pow(0.04, accuracy));
}

TEST_CASE("a first-order equation takes its condition at either end, however the stencils lean") {
  const int accuracy = GENERATE(range(1, 9));
  const int bias = GENERATE(-1, 0, 1);
  CAPTURE(accuracy, bias);
  const arma::vec x = unit_nodes(33);
  const arma::sp_mat a = shifted(stencil_matrix(x, 1, {.accuracy = accuracy, .bias = bias}), -1);
  const double allowed = 2 * std::pow(1.0 / 32, accuracy) + 1e-13;
  CHECK(solve_error(Boundary(33, dirichlet(1), {}), a, filled(33, 0), exp(x)) < allowed);
  CHECK(solve_error(Boundary(33, {}, dirichlet(std::exp(1))), a, filled(33, 0), exp(x)) < allowed);
}

TEST_CASE("a scheme that leans the wrong way in two dimensions is refused") {
  const TensorGrid grid(unit_nodes(21), unit_nodes(31));
  const arma::vec u = exp(grid.coordinates(0) + grid.coordinates(1));
  const Boundary known({{21, dirichlet(u), dirichlet(u)}, {31, dirichlet(u), {}}});
  const auto heat_in_space_time = [&](int bias) {
    const arma::sp_mat dt = grid.derivative({0, 1}, {.accuracy = 3, .bias = bias});
    return known.solve(dt - grid.derivative({2, 0}, {.accuracy = 4}), filled(u.n_elem, 0));
  };
  CHECK(distance(heat_in_space_time(-1), u) < 1e-4);
  check_refused(ErrorCode::singular, "give them a bias", [&] { return heat_in_space_time(0); });
}

TEST_CASE("rows that the equation needs are not replaced") {
  const arma::vec x = unit_nodes(41);
  const Boundary start(41, dirichlet(1), {});
  arma::vec f(41);
  arma::sp_mat forward = shifted(stencil_matrix(x, 1, {.accuracy = 1}), -1);
  arma::sp_mat backward = shifted(stencil_matrix(x, 1, {.accuracy = 1, .bias = -1}), -1);
  check_refused(ErrorCode::singular, "use solve", [&] { start.replace_rows(forward, f); });
  CHECK(f[0] == 0);
  start.replace_rows(backward, f);
  CHECK(distance(arma::solve(arma::mat(backward), f), exp(x)) < 0.04);
}

// u^(m) + u / 4 = f with u = exp(2 x). Condition k has order k, so that together they fix the
// polynomials of degree below m wherever each is put.
TEST_CASE("random problems converge at their order") {
  std::mt19937 random(GENERATE(range(0U, 150U)));
  const auto pick = [&](int count) { return static_cast<int>(random() % count); };
  const int order = 1 + pick(4);
  const int accuracy = 1 + pick(5);
  const bool graded = pick(2) == 0;
  const bool descending = pick(2) == 0;
  const bool cells = pick(3) == 0;
  std::array<Condition, 2> at_zero_and_one;
  for (int k = 0; k < order; ++k) {
    const int wall = pick(2);
    std::vector<double> coefficients(k + 1);
    double value = 0;
    for (int j = 0; j <= k; ++j) {
      coefficients[j] = j == k ? 1 + pick(3) : (pick(5) - 2) / 16.0;
      value += coefficients[j] * std::pow(2, j) * std::exp(2 * wall);
    }
    at_zero_and_one[wall] = at_zero_and_one[wall] & equation(coefficients, value).at(wall);
  }

  SolveReport report;
  const auto error = [&](std::size_t gaps) {
    arma::vec x = graded ? graded_nodes(gaps + 1) : unit_nodes(gaps + 1);
    if (cells) x = arma::vec((x.head(gaps) + x.tail(gaps)) / 2);
    if (descending) x = arma::reverse(x);
    const Boundary ends(Axis(x, {.accuracy = accuracy}), at_zero_and_one[descending ? 1 : 0],
                        at_zero_and_one[descending ? 0 : 1]);
    const arma::vec exact = exp(2 * x);
    const arma::sp_mat a = shifted(stencil_matrix(x, order, {.accuracy = accuracy}), 0.25);
    const arma::vec f = (std::pow(2, order) + 0.25) * exact;
    return distance(ends.solve(a, f, {.report = &report}), exact) / exact.max();
  };
  CAPTURE(order, accuracy, graded, descending, cells, at_zero_and_one[0].equations.size());
  const double coarse = error(32);
  const double fine = error(256);
  CHECK(fine < coarse / std::pow(8, accuracy - 0.5) + report.error);
  // High orders reach their rounding before that, so this shows that they converge on the way.
  CHECK(error(64) < 30 * std::pow(3.0 / 64, accuracy));
}

TEST_CASE("beams under a unit load") {
  const arma::vec x = chebyshev(12, {0.0, 1.0});
  const arma::mat d4 = diffmat(x, 4);
  const arma::vec load = filled(12, 1);
  CHECK(std::abs(Boundary(Axis(x), clamped(), free_end()).solve(d4, load)[11] - 0.125) < 1e-10);
  const Boundary supports(Axis(x), simply_supported(), simply_supported());
  CHECK(distance(supports.solve(d4, load), x % (1 - x) % (1 + x - x % x) / 24) < 1e-12);

  const arma::vec y = unit_nodes(101);
  const Boundary cantilever(Axis(y, {.accuracy = 2}), free_end(), clamped());
  CHECK(std::abs(cantilever.solve(stencil_matrix(y, 4), filled(101, 1))[0] - 0.125) < 1e-4);
}

TEST_CASE("walls between the nodes keep the accuracy") {
  const arma::vec x = (arma::regspace(0, 9) + 0.5) / 10;
  const arma::vec exact = x % (1 - x);
  const arma::sp_mat a = stencil_matrix(x, 2);
  for (const Axis& axis : {Axis(x), Axis(x, {.accuracy = 2}), Axis(x, {.width = 5})}) {
    const Boundary cold(axis, dirichlet().at(0), dirichlet().at(1));
    CHECK(solve_error(cold, a, filled(10, -2), exact) < 1e-13);
    CHECK(distance(cold.extend(arma::vec(exact(cold.interior()))), exact) < 1e-13);
    const Boundary mixed(axis, dirichlet(0.09).at(0.1), neumann(-1).at(1));
    CHECK(solve_error(mixed, a, filled(10, -2), exact) < 1e-12);
  }
}

TEST_CASE("a wave leaves through a radiation condition") {
  const std::complex<double> ik(0, 5);
  const arma::vec x = graded_nodes(81);
  const arma::cx_vec exact = exp(ik * arma::cx_vec(x, 0 * x));
  const arma::sp_mat a = shifted(stencil_matrix(x, 2, {.accuracy = 6}), 25);
  const arma::sp_cx_mat complex_a(a, 0 * a);
  const arma::cx_vec none(81);
  const auto close = [](const arma::cx_vec& one, const arma::cx_vec& other, double within) {
    return arma::approx_equal(one, other, "absdiff", within);
  };
  const Boundary open(Axis(x, {.accuracy = 6}), dirichlet(1), robin(-ik, 1));
  CHECK(close(open.solve(a, none), exact, 1e-6));
  CHECK(close(open.solve(complex_a, filled(81, 0)), exact, 1e-6));
  const arma::cx_vec inside = exact(open.interior());
  CHECK(close(open.extend(inside), exact, 1e-7));
  CHECK(close(open.eliminate(complex_a) * inside, -open.forcing(complex_a), 1e-3));
  CHECK(close(Boundary(81, dirichlet(exact), dirichlet(exact[80])).solve(a, none), exact, 1e-6));

  using enum ErrorCode;
  check_refused(invalid_argument, "pass complex", [&] { return open.solve(a, filled(81, 0)); });
  check_refused(invalid_argument, "pass complex", [&] { return open.eliminate(a); });
  check_refused(invalid_argument, "value is complex",
                [&] { return Boundary(81, dirichlet(ik), {}).extend(filled(80, 0)); });
}

TEST_CASE("coefficients and values vary along a face") {
  const arma::vec xs = graded_nodes(9);
  const arma::vec ys = unit_nodes(12);
  const TensorGrid grid(xs, ys);
  const arma::vec x = grid.coordinates(0);
  const arma::vec y = grid.coordinates(1);
  const arma::vec u = square(x) % y + square(y) + x;
  const arma::vec f = 2 * y + 2;
  const arma::vec film = 1 + ys;
  // The top is insulated where x is small, and held elsewhere.
  arma::vec held(9);
  held.tail(4).ones();
  const arma::vec top = held % (square(xs) + 1 + xs) + (1 - held) % (square(xs) + 2);
  const Boundary walls({{Axis(xs, {}), robin(-1 - y, 1, 1 - (1 + y) % u),
                         robin(film, 2, film % (ys + square(ys) + 1) + 4 * ys + 2)},
                        {Axis(ys, {}), neumann(square(xs)), robin(held, 1 - held, top)}});
  CHECK(solve_error(walls, grid.laplacian(), f, u) < 1e-12);
  arma::mat table = arma::reshape(u, 9, 12);
  table.row(0).fill(7);
  table.col(11).fill(7);
  walls.impose(table);
  CHECK(distance(arma::vectorise(table), u) < 1e-12);
  check_refused(ErrorCode::singular, "last node of axis 1, at index 0 of the face", [&] {
    return Boundary({{9}, {12, {}, robin(held, 0)}});
  });

  // exp(i x) solves u_xx + u_yy + u = 0, and this goes through complex sparse factors.
  const std::complex<double> i(0, 1);
  const arma::cx_vec wave = exp(arma::cx_vec(0 * x, x));
  const Boundary duct(
      {{Axis(xs, {}), dirichlet(1), robin(-i, 1)}, {Axis(ys, {}), neumann(), neumann()}});
  const arma::cx_vec found = duct.solve(shifted(grid.laplacian(), 1), arma::cx_vec(108));
  CHECK(arma::approx_equal(found, wave, "absdiff", 0.02));
}

TEST_CASE("a compact operator serves as an axis") {
  const arma::vec x = unit_nodes(61);
  const CompactOperator d1(x, 1, {.accuracy = 4, .closure_coupling = 1});
  const CompactOperator d2(x, 2, {.accuracy = 4});
  const arma::vec exact = exp(x);
  const Boundary ends(d1, neumann(1), dirichlet(std::exp(1)));
  const arma::vec u = ends.solve(d2.right(), arma::vec(d2.left() * exact));
  CHECK(distance(u, exact) < 1e-7);
  CHECK(std::abs((d1 * u).at(0) - 1) < 1e-12);
  const Boundary walled(Axis(x, d1), neumann(1), dirichlet(std::exp(1.01)).at(1.01));
  CHECK(distance(walled.solve(arma::mat(d2 * arma::mat(arma::eye(61, 61))), exact), exact) < 1e-7);
  check_refused(ErrorCode::invalid_argument, "Axis of the nodes",
                [&] { return Boundary(d1, free_end(), {}); });
}

TEST_CASE("the extension and the restriction make up the elimination") {
  const arma::vec x = graded_nodes(12);
  const Boundary ends(Axis(x, {}), clamped(0, 1), simply_supported(1, 0));
  const arma::vec v = ends.restriction() * x;
  CHECK(distance(v, x.subvec(2, 9)) == 0);
  CHECK(distance(ends.extension() * v + ends.extend(filled(8, 0)), x) < 1e-14);
}

TEST_CASE("new values need no new factors") {
  const arma::vec xs = graded_nodes(7);
  const arma::vec ys = unit_nodes(9);
  const TensorGrid grid(xs, ys);
  Boundary walls({{Axis(xs, {}), neumann(), dirichlet()}, {9, dirichlet(), dirichlet()}});
  const Boundary at_rest = walls;
  const Factors factors = walls.factor(grid.laplacian());
  for (const double t : {1.0, -2.0}) {
    const arma::vec u = t * grid.coordinates(0) % (grid.coordinates(1) + t);
    walls.set_values(0, End::first, t * (ys + t));
    walls.set_values(0, End::last, u);
    walls.set_values(1, End::first, t * t * xs);
    walls.set_values(1, End::last, u);
    check_refused(ErrorCode::not_finite, "last node of axis 1",
                  [&] { walls.set_values(1, End::last, xs / (1 - xs)); });
    CHECK(distance(walls.solve(factors, filled(63, 0)), u) < 1e-13);
    CHECK(distance(walls.extend(arma::vec(u(walls.interior()))), u) < 1e-13);
  }
  CHECK(at_rest.solve(factors, filled(63, 0)).is_zero());

  using enum ErrorCode;
  check_refused(invalid_argument, "no axis 2", [&] { walls.set_values(2, End::first, 0); });
  check_refused(invalid_argument, "no equation 1", [&] { walls.set_values(0, End::first, 0, 1); });
  check_refused(invalid_argument, "another Boundary", [&] {
    return Boundary({{7}, {9}}).solve(factors, filled(63, 0));
  });
}

TEST_CASE("the mean fixes a free constant") {
  const int accuracy = GENERATE(1, 2, 3, 4, 6, 8);
  const arma::vec x = GENERATE(unit_nodes(41), graded_nodes(41));
  CAPTURE(accuracy, x[1]);
  const arma::sp_mat a = stencil_matrix(x, 2, {.accuracy = accuracy});
  const Boundary ends(Axis(x, {.accuracy = accuracy}), neumann(1), neumann(std::exp(1)));
  const arma::vec u = exp(x);
  CHECK(solve_error(ends, a, u, u, {.mean = arma::mean(u)}) < std::pow(0.05, accuracy) + 1e-12);

  using enum ErrorCode;
  check_refused(singular, "{.mean = 0}", [&] { return ends.solve(a, u); });
  const arma::vec off = u + (accuracy == 1 ? 2 : 0.1);
  check_refused(singular, "admit no solution", [&] { return ends.solve(a, off, {.mean = 0}); });
  SolveReport report;
  const arma::vec found = ends.solve(a, off, {.mean = 0, .imbalance = 1, .report = &report});
  CHECK(distance(found, u - arma::mean(u)) < 0.05);
  CHECK(std::abs(report.defect - (off[0] - 1)) < 0.1 * (off[0] - 1));
  check_refused(invalid_argument, "no constant free",
                [&] { return ends.solve(shifted(a, -1), u, {.mean = 0}); });
}

TEST_CASE("free constants on periodic and two-dimensional grids, and with strong advection") {
  const arma::vec xs = fourier(24);
  const Boundary ring({{24}});
  CHECK(distance(ring.solve(fourier_diffmat(24, 2), arma::vec(-sin(xs)), {.mean = 2}),
                 sin(xs) + 2) < 1e-13);
  const StencilOptions round{.accuracy = 6, .period = 2 * std::numbers::pi};
  const arma::sp_mat d2 = stencil_matrix(xs, 2, round);
  CHECK(solve_error(ring, d2, -sin(xs), sin(xs), {.mean = 0}) < 1e-6);
  check_refused(ErrorCode::singular, "admit no solution",
                [&] { return ring.solve(d2, filled(24, 1), {.mean = 0}); });

  const arma::vec ys = graded_nodes(13);
  const TensorGrid grid(xs, ys);
  const arma::vec u = sin(grid.coordinates(0)) % exp(grid.coordinates(1));
  const Boundary channel({{24}, {Axis(ys, {.accuracy = 4}), neumann(u), neumann(u)}});
  CHECK(distance(
            channel.solve(grid.laplacian(round, {.accuracy = 4}), filled(u.n_elem, 0), {.mean = 0}),
            u) < 1e-3);

  const arma::vec x = unit_nodes(201);
  const Boundary pipe(Axis(x, {}), neumann(), neumann(2));
  const arma::sp_mat drift = stencil_matrix(x, 2) + 100 * stencil_matrix(x, 1);
  CHECK(distance(pipe.solve(drift, arma::vec(2 + 200 * x), {.mean = arma::mean(x % x)}), x % x) <
        1e-10);
}

TEST_CASE("too few or too many conditions are refused") {
  const int order = GENERATE(1, 2, 3, 4);
  const int accuracy = GENERATE(1, 2, 3, 4, 6);
  const arma::vec x = GENERATE(unit_nodes(41), graded_nodes(41));
  CAPTURE(order, accuracy, x[1]);
  const arma::sp_mat a = shifted(stencil_matrix(x, order, {.accuracy = accuracy}), 1);
  for (const int count : {order - 1, order + 1, order + 2}) {
    std::array<Condition, 2> ends;
    for (int k = 0; k < count; ++k) {
      std::vector<double> coefficients(k / 2 + 1);
      coefficients.back() = 1;
      ends[k % 2] = ends[k % 2] & equation(coefficients);
    }
    const Boundary boundary(Axis(x, {.accuracy = accuracy}), ends[0], ends[1]);
    check_refused(count < order ? ErrorCode::singular : ErrorCode::invalid_argument,
                  "equation of order " + std::to_string(order) + ": " +
                      std::to_string((count + 1) / 2) + " at the first node of axis 0",
                  [&] { return boundary.factor(a); });
  }
}

TEST_CASE("an end that is singular, an outflow or built into the matrix needs no condition") {
  const arma::vec x = unit_nodes(41);
  const arma::sp_mat d1 = stencil_matrix(x, 1);
  const arma::sp_mat d2 = stencil_matrix(x, 2);
  const auto times = [](const arma::vec& c, const arma::sp_mat& d) {
    return arma::sp_mat(arma::sp_mat(arma::mat(arma::diagmat(c))) * d);
  };
  const Boundary rim(Axis(x, {}), {}, dirichlet(1));
  CHECK(solve_error(rim, times(x, d2) + d1, 4 * x, x % x) < 1e-11);

  arma::sp_mat mirrored = shifted(d2, -1);
  mirrored.row(0).zeros();
  mirrored(0, 0) = -3201;
  mirrored(0, 1) = 3200;
  CHECK(solve_error(rim, mirrored, 2 - x % x, x % x) < 1e-11);

  const arma::sp_mat spreading = shifted(times(x - 0.51, d1), 1);
  CHECK(solve_error(Boundary(Axis(x, {}), {}, {}), spreading, 2 * x - 0.51, x) < 1e-11);
}

}  // namespace
}  // namespace fdw::test
