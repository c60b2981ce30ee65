// Explicit steps of u_t = u_xx + s with Neumann ends, at the full order of summation by parts.
// Projecting the rate keeps that order. Calling impose after each stage would lose one.
#include <cmath>
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <numbers>

namespace {

double error_of_neumann_steps(std::size_t n, int accuracy) {
  using std::numbers::pi;
  const arma::vec x = fdw::equispaced(n, {0.0, 1.0});
  const fdw::StencilOptions sbp{.accuracy = accuracy, .closure = fdw::Closure::sbp};
  const fdw::StencilOperator d2(x, 2, sbp);
  const fdw::Boundary ends(fdw::Axis(x, sbp), fdw::neumann(1), fdw::neumann(std::exp(1)));
  const arma::vec source = -exp(x);
  const auto exact = [&](double t) -> arma::vec {
    return exp(x) + std::exp(-pi * pi * t) * cos(pi * x);
  };

  // u starts by meeting the conditions, and a projected rate never takes it off them.
  arma::vec u = exact(0);
  ends.impose(u);
  const arma::sp_mat p = ends.projector(d2.norm());
  const auto rate = [&](const arma::vec& v) -> arma::vec { return p * (d2 * v + source); };

  const double duration = 0.05;
  const std::size_t steps = n * n / 5;
  const double dt = duration / static_cast<double>(steps);
  for (std::size_t step = 0; step < steps; ++step) {
    const arma::vec k1 = rate(u), k2 = rate(u + dt / 2 * k1), k3 = rate(u + dt / 2 * k2);
    u += dt / 6 * (k1 + 2 * k2 + 2 * k3 + rate(u + dt * k3));
  }
  return norm(u - exact(duration), "inf");
}

}  // namespace

int main() {
  bool converges = true;
  for (const int accuracy : {2, 4, 6, 8}) {
    const double order =
        std::log2(error_of_neumann_steps(31, accuracy) / error_of_neumann_steps(61, accuracy));
    std::printf("accuracy %d: order %.2f\n", accuracy, order);
    converges = converges && order > accuracy / 2.0 + 0.75;
  }
  return converges ? 0 : 1;
}
