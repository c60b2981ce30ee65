// The stability of plane Poiseuille flow, U = 1 - y^2, at Re = 10000 and wavenumber 1:
//
//   (U - c) (v'' - v) - U'' v = (v'''' - 2 v'' + v) / (i Re),   v = v' = 0 at y = -1 and 1.
//
// The answer is in Orszag, "Accurate solution of the Orr-Sommerfeld stability equation" (1971).
// An argument names a picture to draw.
#include <complex>
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>

int main(int argc, char** argv) {
  const int points = 120;
  const double reynolds = 10000;
  const arma::vec y = fdw::chebyshev(points);
  const arma::mat identity = arma::eye(points, points);
  const arma::mat d2 = fdw::diffmat(y, 2);

  const arma::mat b = d2 - identity;
  const arma::mat inviscid = diagmat(1 - square(y)) * b + 2 * identity;
  const arma::mat viscous = (fdw::diffmat(y, 4) - 2 * d2 + identity) / reynolds;
  const fdw::Boundary walls(fdw::Axis(y), fdw::clamped(), fdw::clamped());
  const arma::cx_vec c = arma::eig_pair(walls.eliminate(arma::cx_mat(inviscid, viscous)),
                                        walls.eliminate(arma::cx_mat(b, 0 * b)));

  // The fastest-growing of all the modes: a spurious one would show here.
  const std::complex<double> unstable = c[imag(c).index_max()];
  std::printf("c = %.10f%+.10fi\n", unstable.real(), unstable.imag());

  if (argc > 1) {
    fdw::plot::Series modes{.style = fdw::plot::Style::points};
    for (const std::complex<double> mode : c) {
      if (mode.imag() < -1) continue;
      modes.x.push_back(mode.real());
      modes.y.push_back(mode.imag());
    }
    const fdw::plot::Axis across{.label = "Re c", .low = 0, .high = 1};
    const fdw::plot::Axis up{.label = "Im c", .low = -1, .high = 0.1};
    fdw::plot::save({.panels = {{"Orr-Sommerfeld spectrum at Re = 10000", across, up, {modes}}}},
                    argv[1]);
  }
  return std::abs(unstable - std::complex(0.23752649, 0.00373967)) < 1e-8 ? 0 : 1;
}
