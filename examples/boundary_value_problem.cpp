// u'' + x u' - u = f on [-1, 1], with u given at -1 and u + u' at 1, by Chebyshev collocation.
// An argument names a picture to draw.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>

int main(int argc, char** argv) {
  fdw::plot::Series errors{.style = fdw::plot::Style::lines_and_points};
  fdw::plot::Series solution{.style = fdw::plot::Style::lines_and_points};
  for (int points = 8; points <= 40; points += 4) {
    const arma::vec x = fdw::chebyshev(points);
    const arma::vec exact = sin(8 * x);
    const arma::vec f = 8 * x % cos(8 * x) - 65 * sin(8 * x);

    const arma::mat a =
        fdw::diffmat(x, 2) + diagmat(x) * fdw::diffmat(x, 1) - arma::eye(points, points);
    const fdw::Boundary boundary(fdw::Axis(x), fdw::dirichlet(std::sin(-8)),
                                 fdw::robin(1, 1, std::sin(8) + 8 * std::cos(8)));
    const arma::vec u = boundary.solve(a, f);

    errors.x.push_back(points);
    errors.y.push_back(norm(u - exact, "inf"));
    std::printf("%2d points: error %.1e\n", points, errors.y.back());
    solution.x.assign(x.begin(), x.end());
    solution.y.assign(u.begin(), u.end());
  }

  if (argc > 1) {
    fdw::plot::save({.panels = {{"Solution on 40 points", {"x"}, {"u"}, {solution}},
                                {"Convergence", {"points"}, {"largest error", true}, {errors}}}},
                    argv[1]);
  }
  return errors.y.back() < 1e-12 ? 0 : 1;
}
