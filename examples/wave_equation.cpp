// u_tt = u_xx on [0, 1] with free ends: a pulse splits, bounces, and is whole again at every whole
// time. One-sided rows blow up, and rows that sum by parts do not. An argument names a picture.
#include <cstdio>
#include <fdweights/fdweights.hpp>
#include <fdweights/plot/plot.hpp>
#include <vector>

namespace {

constexpr int crossings = 20;

/// Steps u'' = a u from rest by the classical Runge-Kutta method. Returns the error at each
/// crossing.
std::vector<double> bounce(arma::vec& u, const arma::mat& a, double longest_step) {
  const int steps = static_cast<int>(std::ceil(1 / longest_step));
  const double dt = 1.0 / steps;
  const arma::vec start = u;
  arma::vec v(u.n_elem, arma::fill::zeros);
  std::vector<double> errors;
  for (int n = 1; n <= crossings * steps; ++n) {
    // For a linear equation, the four stages are Horner's rule for the series of exp.
    arma::vec next_u = u, next_v = v;
    for (const int k : {4, 3, 2, 1}) {
      const arma::vec acceleration = a * next_u;
      next_u = u + dt / k * next_v;
      next_v = v + dt / k * acceleration;
    }
    u = next_u;
    v = next_v;
    if (n % steps == 0) errors.push_back(norm(u - start, "inf"));
  }
  return errors;
}

std::vector<double> values(const arma::vec& v) { return {v.begin(), v.end()}; }

}  // namespace

int main(int argc, char** argv) {
  const arma::vec x = fdw::equispaced(101, {0.0, 1.0});
  const arma::vec pulse = exp(-square((x - 0.5) / 0.1));

  const fdw::StencilOptions by_parts{.accuracy = 6, .closure = fdw::Closure::sbp};
  const fdw::StencilOperator d2(x, 2, by_parts);
  const fdw::Boundary ends(fdw::StencilOperator(x, 1, by_parts), fdw::neumann(), fdw::neumann());
  const arma::mat a(ends.project(d2.sparse(), d2.norm()));
  const fdw::Spectrum modes = fdw::spectrum(a, 2);
  const double dt = modes.max_step / 2;
  arma::vec u = ends.projector(d2.norm()) * pulse;
  const std::vector<double> errors = bounce(u, a, dt);

  const fdw::StencilOptions one_sided{.accuracy = 6};
  const fdw::Boundary rows(fdw::StencilOperator(x, 1, one_sided), fdw::neumann(), fdw::neumann());
  const arma::mat b(rows.eliminate(fdw::StencilOperator(x, 2, one_sided).sparse()));
  arma::vec w = pulse(rows.interior());
  const std::vector<double> blown = bounce(w, b, dt);

  std::printf("summation by parts: growth rate %.2f, error %.1e after %d crossings\n",
              modes.growth_rate, errors.back(), crossings);
  std::printf("one-sided rows: growth rate %.2f, error %.1e\n", fdw::spectrum(b, 2).growth_rate,
              blown.back());

  if (argc > 1) {
    using fdw::plot::Style;
    const std::vector<double> times = values(arma::regspace(1, crossings));
    const fdw::plot::Panel shape{
        .title = "The pulse after 20 crossings",
        .x = {.label = "x"},
        .y = {.label = "u", .low = -0.1, .high = 1.1},
        .series = {{"summation by parts", values(x), values(u), Style::points},
                   {"exact", values(x), values(pulse)}}};
    const fdw::plot::Panel growth{
        .title = "Two closures at accuracy 6",
        .x = {.label = "crossings"},
        .y = {.label = "largest error", .log = true, .low = 1e-6, .high = 1e6},
        .series = {{"summation by parts", times, errors, Style::lines_and_points},
                   {"one-sided", times, blown, Style::lines_and_points}}};
    fdw::plot::save({.panels = {shape, growth}}, argv[1]);
  }
  return modes.stable() && errors.back() < 1e-3 && blown.back() > 1e6 ? 0 : 1;
}
