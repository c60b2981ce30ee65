// Sound on a staggered grid: density v_t = -p_x and p_t = -modulus v_x. First a pulse meets the
// border of two layers, between rigid walls. Then a short pulse crosses a coarse grid, under a
// Taylor stencil and a designed one. An argument names a picture.
#include <cmath>
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>
#include <vector>

namespace {

using Pair = fdw::StaggeredPair<fdw::StencilOperator>;
using fdw::plot::Style;

/// The velocity lies on the nodes, and the pressure on the midpoints.
struct Medium {
  arma::vec lightness;  ///< 1 / density, and 0 at a rigid wall, which then never moves
  arma::vec modulus;
};

/// The pressure after a time, by leapfrog.
arma::vec advance(const Pair& d, const Medium& medium, arma::vec p, arma::vec v, double time,
                  int steps) {
  const double dt = time / steps;
  v -= dt / 2 * medium.lightness % (d.down * p);
  for (int step = 0; step < steps; ++step) {
    p -= dt * medium.modulus % (d.up * v);
    v -= dt * medium.lightness % (d.down * p);
  }
  return p;
}

std::vector<double> values(const arma::vec& v) { return {v.begin(), v.end()}; }

/// The speed is 1 left of x = 1 and 2 right of it, and the density 1 and 1.5.
bool two_layers(fdw::plot::Panel& panel) {
  const fdw::StencilOptions options{.accuracy = 8, .closure = fdw::Closure::sbp};
  const arma::vec x = fdw::equispaced(401, {0.0, 4.0});
  const arma::vec z = fdw::midpoints(x, options);
  // The node on the border takes the mean of the two densities.
  Medium medium{1 / (1.25 + 0.25 * sign(x - 1)), 3.5 + 2.5 * sign(z - 1)};
  medium.lightness.front() = medium.lightness.back() = 0;

  // The pulse starts at x = 0.5, and has bounced off the left wall when it meets the border.
  const auto pulse = [](const arma::vec& s) -> arma::vec { return exp(-square(s / 0.1)); };
  const arma::vec p =
      advance(fdw::staggered(x, options), medium, pulse(z - 0.5), -pulse(x - 0.5), 2, 2000);

  // With impedances of 1 and 3, these shares of the pressure go back and on.
  constexpr double reflection = (3.0 - 1) / (3 + 1);
  constexpr double transmission = 1 + reflection;
  const arma::vec back = pulse(z - 0.5);
  const arma::vec on = pulse((z - 2) / 2);
  const double reflected = dot(p, back) / dot(back, back);
  const double transmitted = dot(p, on) / dot(on, on);
  std::printf("reflection %.4f (exact %.4f), transmission %.4f (exact %.4f)\n", reflected,
              reflection, transmitted, transmission);

  const arma::vec exact = reflection * back + transmission * on;
  panel = {.title = "After the border of two layers, at x = 1",
           .x = {.label = "x", .low = 0, .high = 3},
           .y = {.label = "pressure"},
           .series = {{"computed", values(z), values(p), Style::points},
                      {"exact", values(z), values(exact)}}};
  return std::abs(reflected - reflection) < 2e-3 && std::abs(transmitted - transmission) < 2e-3 &&
         norm(p - exact, "inf") < 1e-2;
}

/// Ricker's wavelet, with six points to its main wavelength, goes twice round a ring.
bool coarse_grid(fdw::plot::Panel& panel) {
  const fdw::Uniform ring{.points = 128, .spacing = 1};
  const auto wavelet = [](const arma::vec& s) -> arma::vec {
    const arma::vec a = square(arma::datum::pi / 6 * (s - 90));
    return (1 - 2 * a) % exp(-a);
  };
  const arma::vec x = arma::regspace(0, 127);
  const arma::vec z = x + 0.5;
  const auto travel = [&](const fdw::StencilOptions& options) {
    const Medium medium{arma::ones(128), arma::ones(128)};
    return advance(fdw::staggered(ring, options), medium, wavelet(z), wavelet(x), 256, 12000);
  };
  const arma::vec taylor = travel({.width = 16, .period = 128});
  const arma::vec designed = travel({.width = 16, .period = 128, .tolerance = 1e-4});
  const double taylor_error = norm(taylor - wavelet(z), "inf");
  const double designed_error = norm(designed - wavelet(z), "inf");
  std::printf("on 16 nodes, Taylor's stencil errs by %.3f and the designed one by %.3f\n",
              taylor_error, designed_error);

  const arma::vec fine = arma::linspace(60, 100, 400);
  panel = {.title = "A coarse grid: two stencils of 16 nodes",
           .x = {.label = "x, in nodes", .low = 60, .high = 100},
           .y = {.label = "pressure"},
           .series = {{"designed", values(z), values(designed), Style::points},
                      {"exact", values(fine), values(wavelet(fine))},
                      {"Taylor", values(z), values(taylor), Style::lines_and_points}}};
  return designed_error < taylor_error / 3;
}

}  // namespace

int main(int argc, char** argv) {
  fdw::plot::Figure figure{.panels = {{}, {}}};
  const bool layers_hold = two_layers(figure.panels[0]);
  const bool design_wins = coarse_grid(figure.panels[1]);
  if (argc > 1) fdw::plot::save(figure, argv[1]);
  return layers_hold && design_wins ? 0 : 1;
}
