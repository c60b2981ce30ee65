// What the choice of method does to a solver's answer: u^(8) + u = 2 exp(x) on [-1, 1], with u and
// three derivatives given at each end. An argument names a picture to draw.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>
#include <map>
#include <string>

namespace {

double error_of_solution(int points, fdw::Method method) {
  const arma::vec x = fdw::chebyshev(points);
  const arma::cube d = fdw::diffmat_up_to(x, 8, {.method = method});
  arma::mat a = d.slice(8) + d.slice(0);
  arma::vec f = 2 * exp(x);
  const int last = points - 1;
  for (int k = 0; k < 4; ++k) {
    a.row(k) = d.slice(k).row(0);
    a.row(last - k) = d.slice(k).row(last);
    f[k] = std::exp(-1);
    f[last - k] = std::exp(1);
  }
  const arma::vec sizes = max(abs(a), 1);
  const arma::vec u = solve(a.each_col() / sizes, f / sizes, arma::solve_opts::fast);
  return norm(u - exp(x), "inf");
}

}  // namespace

int main(int argc, char** argv) {
  fdw::plot::Panel panel{"An equation of eighth order", {"points"}, {"largest error", true}};
  std::map<fdw::Method, double> worst;
  for (const fdw::Method method : fdw::all_methods) {
    fdw::plot::Series errors{.label = std::string(fdw::name(method)),
                             .style = fdw::plot::Style::lines_and_points};
    for (int points = 17; points <= 65; points += 8) {
      errors.x.push_back(points);
      errors.y.push_back(error_of_solution(points, method));
      worst[method] = std::max(worst[method], errors.y.back());
    }
    std::printf("%-20s  worst error %.0e\n", errors.label.c_str(), worst[method]);
    panel.series.push_back(errors);
  }
  if (argc > 1) fdw::plot::save({.panels = {panel}, .panel_height = 500}, argv[1]);
  const double by_default = worst[fdw::Method::hybrid];
  return by_default < 1e-5 && worst[fdw::Method::welfert] > 10 * by_default ? 0 : 1;
}
