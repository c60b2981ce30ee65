// The wave equation u_tt = u_xx + u_yy + u_zz in a periodic cube: a pulse at rest spreads into a
// spherical shell. Each leapfrog step is one call. An argument names a picture to draw.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>

int main(int argc, char** argv) {
  const std::size_t n = 48;
  const int steps = 80;
  const double dx = 2.0 / n;
  const double dt = 0.6 / steps;
  const arma::vec x = arma::linspace(-1 + dx / 2, 1 - dx / 2, n);
  arma::cube r(n, n, n);
  for (std::size_t p = 0; p < r.n_elem; ++p)
    r[p] = std::hypot(x[p % n], x[p / n % n], x[p / n / n]);
  const auto pulse = [](const arma::cube& s) -> arma::cube { return s % exp(-40 * square(s)); };
  const auto exact = [&](double t) -> arma::cube {
    return (pulse(r - t) + pulse(r + t)) / (2 * r);
  };

  const fdw::StencilOperator d2(fdw::Uniform{.points = n, .spacing = dx}, 2,
                                {.accuracy = 8, .period = 2.0});
  const fdw::GridOperator laplacian = fdw::along(0, d2) + fdw::along(1, d2) + fdw::along(2, d2);
  const fdw::GridOperator leapfrog = 2.0 + dt * dt * laplacian;

  arma::cube previous = exact(-dt);
  arma::cube current = exact(0);
  for (int step = 0; step < steps; ++step) {
    leapfrog.apply(previous, current, {.keep = -1});  // the next values replace the oldest
    previous.swap(current);
  }

  const arma::cube wanted = exact(steps * dt);
  const double error = abs(current - wanted).max() / abs(wanted).max();
  std::printf("%zu nodes, %d steps: relative error %.1e\n", n * n * n, steps, error);
  if (argc > 1) {
    const auto list = [](const arma::mat& a) { return std::vector(a.begin(), a.end()); };
    const arma::mat& middle = current.slice(n / 2);
    const fdw::plot::Panel plane{
        .title = "The middle plane at t = 0.6",
        .x = {"x"},
        .y = {"y"},
        .contours = {list(x), list(x), list(middle), {{-0.04, "u = -0.04"}, {0.03, "u = 0.03"}}},
        .equal_scales = true};
    const fdw::plot::Panel line{
        "The middle line",
        {"x"},
        {"u"},
        {{"exact", list(x), list(wanted.slice(n / 2).col(n / 2))},
         {"computed", list(x), list(middle.col(n / 2)), fdw::plot::Style::points}}};
    fdw::plot::save({.panels = {plane, line}}, argv[1]);
  }
  return error < 1e-2 ? 0 : 1;
}
