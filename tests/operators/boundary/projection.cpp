// Conditions imposed by projection, tested by the energy estimate that they must keep.
#include <fdweights/armadillo/tensor_grid.hpp>

#include "operators/boundary/problems.hpp"

namespace fdw::test {
namespace {

/// The largest d/dt (u* H u) / (u* H u) that u' = a u allows, over the size of a.
double energy_growth(const arma::cx_mat& a, const arma::vec& norm) {
  arma::cx_mat balanced = a;
  for (std::size_t j = 0; j < a.n_cols; ++j) {
    for (std::size_t i = 0; i < a.n_rows; ++i) balanced(i, j) *= std::sqrt(norm[i] / norm[j]);
  }
  return arma::eig_sym(arma::cx_mat(balanced + balanced.t())).max() / arma::abs(balanced).max();
}

double energy_growth(const arma::sp_mat& a, const arma::vec& norm) {
  const arma::mat real(a);
  return energy_growth(arma::cx_mat(real, 0 * real), norm);
}

TEST_CASE("projected conditions let no energy in") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const arma::vec x = GENERATE(unit_nodes(33), graded_nodes(33));
  CAPTURE(accuracy, x[1]);
  const StencilOptions sbp{.accuracy = accuracy, .closure = Closure::sbp};
  const Axis axis(x, sbp);
  const arma::vec h = StencilOperator(x, 1, sbp).norm();
  const arma::sp_mat advection = -stencil_matrix(x, 1, sbp);
  const arma::sp_mat heat = stencil_matrix(x, 2, sbp);
  const auto growth = [&](const arma::sp_mat& a, const Condition& first, const Condition& last) {
    return energy_growth(Boundary(axis, first, last).project(a, h), h);
  };
  CHECK(growth(advection, dirichlet(), {}) < 1e-13);
  CHECK(growth(advection, {}, dirichlet()) > 0.01);
  CHECK(growth(heat, neumann(), dirichlet()) < 1e-13);
  CHECK(growth(heat, robin(-2, 1), robin(3, 1)) < 1e-13);
  CHECK(growth(heat, neumann(), robin(-3, 1)) > 1e-4);
  CHECK(growth(-heat * heat, clamped(), clamped()) < 1e-13);
  const auto beam = [&] { return growth(-heat * heat, simply_supported(), free_end()); };
  if (accuracy == 2) {
    check_refused(ErrorCode::invalid_argument, "accuracy to 4", beam);
  } else {
    CHECK(beam() < 1e-13);
  }

  // Schrodinger's equation, with an end that absorbs.
  const arma::mat dense(heat);
  const Boundary open(axis, dirichlet(), robin(std::complex(0.0, -4.0), 1));
  CHECK(energy_growth(open.project(arma::cx_mat(0 * dense, dense), h), h) < 1e-13);
}

TEST_CASE("a projected cantilever bends as it should") {
  const arma::vec x = graded_nodes(41);
  const StencilOptions sbp{.accuracy = GENERATE(4, 6, 8), .closure = Closure::sbp};
  const StencilOperator d2(x, 2, sbp);
  const Boundary beam(Axis(x, sbp), clamped(), free_end());
  const arma::mat p(beam.projector(d2.norm()));
  const arma::mat a(beam.project(d2.sparse() * d2.sparse(), d2.norm()));
  // The second term holds the part of u that the conditions forbid at zero.
  const arma::vec u = arma::solve(a + 1e4 * (arma::eye(41, 41) - p), p * filled(41, 1));
  CHECK(std::abs(u[40] - 0.125) < 1e-4);
}

TEST_CASE("the projector is orthogonal, and meets the conditions on every face") {
  const arma::vec xs = graded_nodes(12);
  const arma::vec ys = unit_nodes(13);
  const StencilOptions sbp{.accuracy = 4, .closure = Closure::sbp};
  const StencilOperator dx(xs, 1, sbp);
  const StencilOperator dy(ys, 1, sbp);
  const arma::vec h = arma::kron(arma::vec(dy.norm()), arma::vec(dx.norm()));
  const Boundary walls({{dx, neumann(), robin(2, 1)}, {dy, dirichlet(), neumann()}});
  const arma::sp_mat p = walls.projector(h);
  const arma::vec v = sin(arma::regspace(1, 156));
  const arma::vec pv = p * v;
  const arma::mat u = arma::reshape(pv, 12, 13);
  const arma::mat ux = dx * u;
  const arma::mat uy = dy * arma::mat(u.t());
  CHECK(arma::abs(ux.row(0)).max() < 1e-12);
  CHECK(arma::abs(ux.row(11) + 2 * u.row(11)).max() < 1e-12);
  CHECK(arma::abs(u.col(0)).max() < 1e-14);
  CHECK(arma::abs(uy.row(12)).max() < 1e-12);
  const arma::vec allowed = walls.extend(arma::vec(v(walls.interior())));
  CHECK(distance(p * allowed, allowed) < 1e-13);
  CHECK(std::abs(arma::dot(v - pv, h % allowed)) < 1e-14);
  CHECK(energy_growth(walls.project(TensorGrid(xs, ys).laplacian(sbp), h), h) < 1e-13);

  using enum ErrorCode;
  check_refused(invalid_argument, "index 0 is -1",
                [&] { return walls.projector(filled(156, -1)); });
  check_refused(shape_mismatch, "give 156", [&] { return walls.projector(xs); });
}

TEST_CASE("projecting a Dirichlet end clears its row and its column") {
  const arma::vec x = graded_nodes(6);
  const arma::mat a = diffmat(x, 2);
  arma::mat expected = a;
  expected.row(0).zeros();
  expected.col(0).zeros();
  CHECK(arma::approx_equal(Boundary(6, dirichlet(), {}).project(a, 1 + x), expected, "absdiff", 0));
}

}  // namespace
}  // namespace fdw::test
