// The boundary layer on a flat plate, f''' + f f'' / 2 = 0, by Newton's method. The plate holds the
// fluid, f(0) = f'(0) = 0, and far from it f' = 1. The shear at the plate is f''(0) = 0.332057.
#include <cmath>
#include <cstdio>
#include <fdweights/fdweights.hpp>

int main() {
  const arma::vec eta = fdw::chebyshev(48, {0.0, 15.0});
  const arma::mat d2 = fdw::diffmat(eta, 2), d3 = fdw::diffmat(eta, 3);
  const fdw::Boundary layer(fdw::Axis(eta), fdw::clamped(), fdw::neumann(1));

  // Solving for the next f, and not for the step, leaves the conditions the same each time.
  arma::vec f = eta - 1 + exp(-eta);
  double change = 1;
  int steps = 0;
  for (; change > 1e-9 && steps < 10; ++steps) {
    const arma::vec shear = d2 * f;
    const arma::mat jacobian = d3 + (diagmat(f) * d2 + diagmat(shear)) / 2;
    const arma::vec next = layer.solve(jacobian, f % shear / 2);
    change = norm(next - f, "inf");
    f = next;
  }

  const double shear = dot(d2.row(0), f);
  std::printf("%d steps: f''(0) = %.7f\n", steps, shear);
  return change <= 1e-9 && std::abs(shear - 0.332057) < 5e-7 ? 0 : 1;
}
