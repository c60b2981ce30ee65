// The onset of convection in a layer heated from below. A steady roll of wavenumber k has a
// vertical velocity w and a temperature t with
//
//   (D^2 - k^2)^2 w = Ra k^2 t,   (D^2 - k^2) t = -w,   w = w' = t = 0 at the rigid walls.
//
// The least Rayleigh number for which there is one is 1707.762, at k = 3.117.
#include <cstdio>
#include <fdweights/fdweights.hpp>

namespace {

double least_rayleigh_number(double k) {
  const int points = 24;
  const arma::vec z = fdw::chebyshev(points, {0.0, 1.0});
  const arma::mat identity = arma::eye(points, points);
  const arma::mat d2 = fdw::diffmat(z, 2);
  const arma::mat viscous = fdw::diffmat(z, 4) - 2 * k * k * d2 + std::pow(k, 4) * identity;
  const arma::mat conductive = d2 - k * k * identity;

  const fdw::Axis axis(z);
  const fdw::Boundary w(axis, fdw::clamped(), fdw::clamped());
  const fdw::Boundary t(axis, fdw::dirichlet(), fdw::dirichlet());

  // Each field has its own unknowns. One enters the other's equation by being extended to all the
  // nodes, and then restricted to the other's interior.
  const arma::mat buoyancy(w.restriction() * t.extension());
  const arma::mat advection(t.restriction() * w.extension());

  // w drives t and t drives w, so that w = Ra * loop * w.
  const arma::mat temperature = solve(t.eliminate(conductive), -advection);
  const arma::mat loop = solve(w.eliminate(viscous), k * k * buoyancy * temperature);
  return 1 / max(real(arma::eig_gen(loop)));
}

}  // namespace

int main() {
  const double critical = least_rayleigh_number(3.117);
  bool least = true;
  for (const double k : {2.0, 3.1, 3.117, 3.13, 5.0}) {
    const double rayleigh = least_rayleigh_number(k);
    std::printf("k = %5.3f: Ra = %.3f\n", k, rayleigh);
    least = least && rayleigh >= critical;
  }
  return least && std::abs(critical - 1707.762) < 1e-3 ? 0 : 1;
}
