// Steady flow in a square cavity whose lid slides, at Reynolds number 100, by Newton's method on
// the stream function. Ghia, Ghia and Shin ("High-Re solutions for incompressible flow using the
// Navier-Stokes equations and a multigrid method") give its least value as -0.1034. An argument
// names a picture to draw.
#include <cmath>
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>

int main(int argc, char** argv) {
  using fdw::along;
  const double reynolds = 100;
  const std::size_t n = 25;
  const arma::vec x = fdw::chebyshev(n, {0.0, 1.0});
  const fdw::DenseOperator d1(x, 1), d2(x, 2);
  const fdw::GridOperator dx = along(0, d1), dy = along(1, d1);
  const fdw::GridOperator laplacian = along(0, d2) + along(1, d2);

  // The velocity is (dy psi, -dx psi). The lid's corners are at rest, as the side walls are.
  arma::vec lid(n, arma::fill::ones);
  lid.front() = lid.back() = 0;
  const fdw::Axis axis(x);
  const fdw::Condition wall = fdw::clamped();
  const fdw::Boundary walls({{axis, wall, wall}, {axis, wall, fdw::clamped(0, lid)}});

  // The flow carries w = laplacian(psi) as fast as it diffuses. Each step linearises that.
  arma::mat psi(n, n);
  double change = 1;
  int steps = 0;
  for (; change > 1e-8 && steps < 10; ++steps) {
    const arma::mat w = laplacian(psi);
    const fdw::GridOperator carry = dy(psi) * dx - dx(psi) * dy;
    const fdw::GridOperator jacobian =
        (laplacian / reynolds - carry) * laplacian + dy(w) * dx - dx(w) * dy;
    const arma::mat next = walls.solve(jacobian, -carry(w));
    change = abs(next - psi).max();
    psi = next;
  }

  const arma::vec fine = fdw::equispaced(101, {0.0, 1.0});
  const arma::mat spread = fdw::diffmat(x, 0, {.at = fine});
  const arma::mat stream = spread * psi * spread.t();
  std::printf("%d steps: the least stream function is %.5f\n", steps, stream.min());
  if (argc > 1) {
    const fdw::plot::Contours contours{
        {fine.begin(), fine.end()},
        {fine.begin(), fine.end()},
        {stream.begin(), stream.end()},
        {{-0.1, "-0.1"}, {-0.07, "-0.07"}, {-0.04, "-0.04"}, {-0.01, "-0.01"}, {-0.001, "-0.001"}}};
    fdw::plot::save({.panels = {{"Streamlines at Re = 100", {"x"}, {"y"}, {}, contours}}}, argv[1]);
  }
  return change <= 1e-8 && std::abs(stream.min() + 0.1034) < 2e-4 ? 0 : 1;
}
