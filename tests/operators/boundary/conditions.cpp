// Boundary conditions and tensor grids, on polynomials that the operators differentiate exactly.
#include <fdweights/armadillo/tensor_grid.hpp>
#include <numbers>

#include "operators/boundary/problems.hpp"

namespace fdw::test {
namespace {

/// Both ways of imposing the conditions, on both kinds of matrix, give `u` from a u = f.
void check_solution(const Boundary& boundary, const arma::sp_mat& a, const arma::vec& u) {
  const arma::vec f = a * u;
  const arma::mat dense(a);
  CHECK(distance(boundary.solve(a, f), u) < 1e-9);
  CHECK(distance(boundary.solve(dense, f), u) < 1e-9);
  const arma::vec inside = u(boundary.interior());
  const arma::vec wanted = f(boundary.interior());
  CHECK(distance(boundary.extend(inside), u) < 1e-11);
  CHECK(distance(boundary.eliminate(a) * inside + boundary.forcing(a), wanted) < 1e-7);
  CHECK(distance(boundary.eliminate(dense) * inside + boundary.forcing(dense), wanted) < 1e-7);
}

TEST_CASE("each kind of condition gives the polynomial that meets it") {
  const arma::vec x = uneven_nodes(14, GENERATE(0.1, -0.1));
  const arma::vec u = pow(x, 3) - x + 2;
  const arma::vec du = 3 * x % x - 1;
  const StencilOperator d1(x, 1, {.accuracy = 4});
  const arma::sp_mat d2 = StencilOperator(x, 2).sparse();
  check_solution(Boundary(14, dirichlet(u[0]), dirichlet(u[13])), d2, u);
  check_solution(Boundary(d1, neumann(du[0]), dirichlet(u)), d2, u);
  check_solution(Boundary(d1.sparse(), robin(2, -3, 2 * u[0] - 3 * du[0]), neumann(du)), d2, u);
  check_solution(Boundary(d1, dirichlet(u), {}), StencilOperator(x, 1).sparse(), u);
  check_solution(Boundary(diffmat(x, 1), clamped(u[0], du[0]), clamped(u, du)),
                 StencilOperator(x, 4).sparse(), u);
}

TEST_CASE("replaced rows hold the conditions and leave the rest alone") {
  const Nodes x = even_nodes(4);
  arma::sp_mat a = StencilOperator(x, 2, {.width = 3}).sparse();
  arma::mat dense(a);
  arma::vec f{1, 2, 3, 4};
  const Boundary boundary(StencilOperator(x, 1), dirichlet(7), robin(1, 2, 8));
  boundary.replace_rows(a, f);
  boundary.replace_rows(dense, f);
  const arma::mat expected{{1, 0, 0, 0}, {1, -2, 1, 0}, {0, 1, -2, 1}, {0, 1, -4, 4}};
  CHECK(arma::approx_equal(arma::mat(a), expected, "absdiff", 0));
  CHECK(arma::approx_equal(dense, expected, "absdiff", 0));
  CHECK(distance(f, {7, 2, 3, 8}) == 0);
}

TEST_CASE("elimination leaves only the eigenvalues of the differential problem") {
  const arma::vec x = -arma::cos(arma::linspace(0, std::numbers::pi, 33));
  const auto spectrum = [&](int order, const Condition& first, const Condition& last) {
    const arma::mat a = Boundary(diffmat(x, 1), first, last).eliminate(diffmat(x, order));
    return arma::vec(arma::sort(arma::real(arma::eig_gen(a)) * (order == 2 ? -1 : 1)));
  };
  const arma::vec string = spectrum(2, dirichlet(), neumann());
  CHECK(string.n_elem == 31);
  for (int k = 0; k < 5; ++k) {
    CHECK(std::abs(string[k] - std::pow((2 * k + 1) * std::numbers::pi / 4, 2)) < 1e-9);
  }
  // The first root of cos(k) cosh(k) = 1, for a beam of length 2.
  CHECK(std::abs(spectrum(4, clamped(), clamped())[0] - std::pow(4.730040744862704 / 2, 4)) < 1e-6);
}

TEST_CASE("the first axis of a tensor grid runs fastest") {
  const TensorGrid grid(arma::vec{1, 2}, arma::vec{3, 4, 5});
  CHECK(grid.size() == 6);
  CHECK(distance(grid.coordinates(0), {1, 2, 1, 2, 1, 2}) == 0);
  CHECK(distance(grid.coordinates(1), {3, 3, 4, 4, 5, 5}) == 0);
}

TEST_CASE("partial derivatives and mixed conditions in three dimensions") {
  const arma::vec xs = uneven_nodes(5, 0.2);
  const arma::vec ys = uneven_nodes(6, -0.2, 2);
  const arma::vec zs = uneven_nodes(7, 0.2, 3);
  const TensorGrid grid(xs, ys, zs);
  const arma::vec x = grid.coordinates(0);
  const arma::vec y = grid.coordinates(1);
  const arma::vec z = grid.coordinates(2);
  const arma::vec u = square(x) % y + square(y) % z + square(z) % x;
  const arma::vec ux = 2 * x % y + square(z);
  const arma::vec uy = square(x) + 2 * y % z;
  const arma::vec uz = square(y) + 2 * z % x;
  CHECK(distance(grid.derivative({1, 0, 0}) * u, ux) < 1e-12);
  CHECK(distance(grid.derivative({0, 1, 1}, {.width = 4}) * u, 2 * y) < 1e-11);
  CHECK(distance(grid.laplacian() * u, 2 * (x + y + z)) < 1e-11);
  CHECK(distance(grid.along(1, diffmat(ys, 1)) * u, uy) < 1e-12);
  CHECK(distance(grid.along(2, StencilOperator(zs, 1)) * u, uz) < 1e-12);

  const arma::vec face = uy(arma::find(y == ys[0]));
  const Boundary boundary({{StencilOperator(xs, 1), neumann(ux), dirichlet(u)},
                           {diffmat(ys, 1), neumann(face), robin(1, -2, u - 2 * uy)},
                           {StencilOperator(zs, 1), dirichlet(u), neumann(uz)}});
  check_solution(boundary, grid.laplacian(), u);
}

TEST_CASE("one axis may be periodic") {
  const arma::vec xs = even_nodes(8);
  const arma::vec ys = uneven_nodes(6, 0.3);
  const TensorGrid grid(xs, ys);
  const arma::vec wave = arma::cos(grid.coordinates(0) * std::numbers::pi / 4);
  const arma::vec y = grid.coordinates(1);
  const arma::vec u = wave % y % y;
  const arma::sp_mat laplacian = grid.laplacian({.period = 8}, {});
  CHECK(distance(laplacian * u, (std::numbers::sqrt2 - 2) * u + 2 * wave) < 1e-12);
  check_solution(Boundary({{8}, {6, dirichlet(u), dirichlet(u)}}), laplacian, u);
}

TEST_CASE("conditions that cannot be met are refused") {
  using enum ErrorCode;
  const Nodes x = even_nodes(6);
  const StencilOperator d1(x, 1);
  const arma::mat d2(StencilOperator(x, 2).sparse());
  arma::vec f(6);
  const auto refused = [](ErrorCode code, std::string_view words, const Ends& ends) {
    check_refused(code, words, [&] { return Boundary({ends}); });
  };
  refused(singular, "first node of axis 0", {d1, robin(0, 0), dirichlet()});
  refused(not_finite, "last node", {d1, dirichlet(), robin(1, HUGE_VAL)});
  refused(not_finite, "boundary value", {d1, dirichlet(HUGE_VAL)});
  refused(invalid_argument, "first derivative", {6, neumann()});
  refused(too_few_nodes, "at least 5", {diffmat(arma::vec{0, 1, 2, 3}, 1), clamped(), clamped()});
  refused(shape_mismatch, "has 2 values", {6, dirichlet(Nodes{1, 2})});
  refused(limit_exceeded, "limit", {max_grid_nodes + 1});
  check_refused(invalid_argument, "order 2",
                [&] { return Ends(StencilOperator(x, 2), neumann()); });
  check_refused(invalid_argument, "periodic",
                [&] { return Ends(StencilOperator(x, 1, {.period = 6}), neumann()); });
  check_refused(shape_mismatch, "square", [&] { return Ends(arma::mat(2, 3)); });

  const Axis axis(x, {.accuracy = 2});
  refused(singular, "last node of axis 0 repeats", {axis, {}, dirichlet(1) & dirichlet(2)});
  refused(singular, "first node of axis 0 repeats", {axis, clamped() & robin(0.1, 0.7)});
  refused(singular, "last node of axis 0 repeats", {axis, dirichlet(), dirichlet().at(0)});
  refused(singular, "says nothing", {axis, equation({})});
  refused(not_finite, "last node", {axis, {}, dirichlet(std::complex(0.0, HUGE_VAL))});
  refused(not_finite, "first node of axis 0 has a position", {axis, dirichlet().at(HUGE_VAL)});
  refused(invalid_argument, "gaps beyond", {axis, dirichlet().at(-5)});
  refused(invalid_argument, "give an Axis", {d1, free_end()});
  refused(invalid_argument, "give an Axis", {6, dirichlet().at(0.5)});
  refused(invalid_argument, "periodic", {Axis(x, {.period = 6}), dirichlet()});
  refused(too_few_nodes, "last node", {Axis(x, {.accuracy = 4}), {}, free_end()});
  check_refused(duplicate_nodes, "both 1", [] { return Axis({1, 0, 1}); });
  check_refused(invalid_argument, "`at`", [&] { return Axis(x, {.at = x}); });

  // The end's own weight is -3/2, so this condition does not involve the boundary value.
  const Boundary blind(d1, robin(1.5, 1), dirichlet());
  check_refused(singular, "cannot be solved", [&] { return blind.eliminate(d2); });
  check_refused(singular, "any constant",
                [&] { return Boundary(d1, neumann(), neumann()).solve(d2, f); });
  // u = x meets both of these.
  const Boundary loose(d1, dirichlet(), robin(1, -5));
  check_refused(singular, "working precision", [&] { return loose.solve(d2, f); });
  check_refused(singular, "working precision", [&] { return loose.solve(arma::sp_mat(d2), f); });
  check_refused(shape_mismatch, "5 x 5", [&] { return loose.eliminate(arma::mat(5, 5)); });
  check_refused(shape_mismatch, "give 4", [&] { return loose.extend(f); });
  f[2] = HUGE_VAL;
  check_refused(not_finite, "row 2 of the right", [&] { return loose.solve(d2, f); });
}

TEST_CASE("tensor grids refuse what does not fit their axes") {
  using enum ErrorCode;
  const arma::vec x = even_nodes(5);
  const TensorGrid grid(x, x);
  check_refused(invalid_argument, "no axis 2", [&] { return grid.coordinates(2); });
  check_refused(shape_mismatch, "4 columns", [&] { return grid.along(0, arma::mat(4, 4)); });
  check_refused(shape_mismatch, "3 orders", [&] { return grid.derivative({1, 0, 0}); });
  check_refused(shape_mismatch, "2 sets", [&] { return TensorGrid(x, x, x).laplacian({}, {}); });
  check_refused(too_few_nodes, "no nodes", [&] { return TensorGrid(x, arma::vec()); });
  const arma::vec wide = even_nodes(1000);
  check_refused(limit_exceeded, "limit", [&] { return TensorGrid(wide, wide, wide); });
}

}  // namespace
}  // namespace fdw::test
