// Poisson's equation on the unit disc, in polar coordinates, with u given on the rim.
#include <cstdio>
#include <fdweights/fdweights.hpp>

int main() {
  using fdw::along;
  // The centre is left out, and needs no condition: a polynomial in r cannot be singular there.
  const arma::vec r = arma::vec(fdw::chebyshev(21, {0.0, 1.0})).tail(20);
  const arma::vec angle = fdw::fourier(40);
  const arma::mat x = r * cos(angle).t(), y = r * sin(angle).t();
  const arma::mat exact = exp(x) % cos(2 * y);

  // Times r^2, the equation is a sum of one operator for each axis, and so is diagonalised.
  const fdw::GridOperator laplacian = fdw::profile(0, square(r)) * along(0, fdw::diffmat(r, 2)) +
                                      fdw::profile(0, r) * along(0, fdw::diffmat(r, 1)) +
                                      along(1, fdw::fourier_diffmat(angle.n_elem, 2));
  const fdw::Boundary rim({{r.n_elem, {}, fdw::dirichlet(exact)}, {angle.n_elem}});
  fdw::SolveReport report;
  const arma::mat u = rim.solve(laplacian, diagmat(square(r)) * (-3 * exact), {.report = &report});

  const double error = abs(u - exact).max();
  std::printf("%s solver: error %.1e\n", fdw::name(report.solver).data(), error);
  return error < 1e-10 && report.solver == fdw::Solver::separable ? 0 : 1;
}
