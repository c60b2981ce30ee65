// u_xx + u_yy = f on [0, 2] x [0, 1], sparse and to fourth order, with u given on three sides and
// du/dy on the top. An argument names a picture to draw.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>

int main(int argc, char** argv) {
  const arma::vec xs = fdw::equispaced(61, {0.0, 2.0});
  const arma::vec ys = fdw::equispaced(41, {0.0, 1.0});
  const fdw::TensorGrid grid(xs, ys);
  const arma::vec x = grid.coordinates(0);
  const arma::vec y = grid.coordinates(1);
  const arma::vec exact = sin(3 * x) % cos(4 * y);

  const fdw::Axis up(ys, {.accuracy = 4});
  const fdw::Condition wall = fdw::dirichlet(exact);
  const fdw::Condition top = fdw::neumann(-4 * sin(3 * xs) * std::sin(4));
  const fdw::Boundary boundary({{xs.n_elem, wall, wall}, {up, wall, top}});
  const arma::vec u = boundary.solve(grid.laplacian({.accuracy = 4}), -25 * exact);

  const double error = norm(u - exact, "inf");
  std::printf("%zu unknowns: error %.1e\n", grid.size(), error);
  if (argc > 1) {
    const fdw::plot::Contours contours{
        {xs.begin(), xs.end()},
        {ys.begin(), ys.end()},
        {u.begin(), u.end()},
        {{-0.8, "-0.8"}, {-0.5, "-0.5"}, {-0.2, "-0.2"}, {0.2, "0.2"}, {0.5, "0.5"}, {0.8, "0.8"}}};
    fdw::plot::save({.panels = {{"Poisson's equation: levels of u", {"x"}, {"y"}, {}, contours}},
                     .panel_width = 680},
                    argv[1]);
  }
  return error < 2e-5 ? 0 : 1;
}
