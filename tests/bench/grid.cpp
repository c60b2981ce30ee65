// Grid operators against plain loops and against copying: bench_grid [NODES A SIDE...]
// `bench_grid --laplacian SIDE ACCURACY` prints only the seconds that one thread takes for a point.
#include <fmt/format.h>
#include <omp.h>

#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fdweights/fdweights.hpp>
#include <string>
#include <vector>

#include "grid_baselines.hpp"
#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

GridOperator cube_laplacian(const StencilOperator& d2) {
  return along(0, d2) + along(1, d2) + along(2, d2);
}

StencilOperator unit_second_derivative(std::size_t side, int accuracy) {
  return {Uniform{.points = side, .spacing = 1}, 2, {.accuracy = accuracy}};
}

void require_agreement(double difference) {
  if (difference < 1e-10) return;
  fmt::print(stderr, "the results differ by {}\n", difference);
  std::exit(1);
}

template <class Work>
auto on_two_threads(Work work) {
  return [work] {
    omp_set_num_threads(2);
    work();
    omp_set_num_threads(1);
  };
}

void compare_cube(std::size_t side, int accuracy) {
  const auto radius = static_cast<std::size_t>(accuracy / 2);
  const StencilOperator d2 = unit_second_derivative(side, accuracy);
  const std::vector<double> stencil = d2.csr(side / 2, 1).values;
  const arma::cube f(side, side, side, arma::fill::randu);
  const arma::cube speeds = 0.05 + 0.01 * f;
  const GridOperator laplacian = cube_laplacian(d2);
  const GridOperator leapfrog = 2.0 + speeds * laplacian;
  const CubeProblem problem{static_cast<std::ptrdiff_t>(side), f.memptr(),
                            std::span(stencil).subspan(radius)};
  const arma::span inside(radius, side - 1 - radius);
  const auto points = static_cast<double>(f.n_elem);
  const double loop_points = std::pow(static_cast<double>(side - 2 * radius), 3);

  const auto race = [&](const char* name, auto loop, auto library) {
    arma::cube theirs = f;
    arma::cube ours = f;
    const auto run_loop = [&] { loop(theirs.memptr()); };
    const auto run_ours = [&] { library(ours); };
    run_loop();
    run_ours();
    require_agreement(abs(theirs(inside, inside, inside) - ours(inside, inside, inside)).max());
    const auto copy = [&] { std::memcpy(theirs.memptr(), f.memptr(), f.n_elem * sizeof(double)); };
    const auto [plain, one, copying] = best_seconds(run_loop, run_ours, copy);
    const auto [two] = best_seconds(on_two_threads(run_ours));
    fmt::print("{:9} {:5} {:8} | {:10.2f} {:16.2f} {:16.2f} {:12.2f}\n", name, side, accuracy,
               one / points * 1e9, plain / loop_points / (one / points), copying / one, one / two);
  };
  race(
      "Laplacian", [&](double* g) { laplacian_loop(g, problem); },
      [&](arma::cube& g) { laplacian.apply(g, f); });
  race(
      "leapfrog", [&](double* g) { leapfrog_loop(g, problem, speeds.memptr()); },
      [&](arma::cube& g) { leapfrog.apply(g, f, {.keep = -1}); });
}

template <class T>
void time_formula(const char* name, const GridOperator& op, std::size_t side) {
  const arma::Cube<T> f(side, side, side, arma::fill::randu);
  arma::Cube<T> g = f;
  const auto [seconds] = best_seconds([&] { op.apply(g, f); });
  fmt::print("{:26} {:5} | {:10.2f}\n", name, side, seconds / static_cast<double>(f.n_elem) * 1e9);
}

void time_other_formulas(std::size_t side) {
  const GridOperator laplacian = cube_laplacian(unit_second_derivative(side, 4));
  const StencilOperator stretched(arma::sinh(arma::linspace(-2, 2, side)), 2, {.accuracy = 4});
  const StencilOperator d1(Uniform{.points = side, .spacing = 1}, 1, {.accuracy = 4});
  time_formula<float>("Laplacian, float", laplacian, side);
  time_formula<std::complex<double>>("Laplacian, complex", laplacian, side);
  time_formula<double>("Laplacian, stretched", cube_laplacian(stretched), side);
  time_formula<double>("sum of first derivatives", cube_laplacian(d1), side);
  time_formula<double>("mixed derivative", along(0, d1) * along(1, d1), side);
}

void compare_compact(std::size_t nodes) {
  constexpr std::size_t lines = 8064;
  const CompactOperator d(equispaced(nodes), 1, {.accuracy = 6});
  const arma::mat columns(nodes, lines, arma::fill::randu);
  const arma::mat rows = columns.t();
  std::vector<double> pivots(nodes, 1);
  for (std::size_t i = 1; i < nodes; ++i) pivots[i] = 1 / (1 - pivots[i - 1] / 9);
  arma::mat down = columns;
  arma::mat across = rows;
  arma::mat theirs = rows;
  const auto [plain, first, second] =
      best_seconds([&] { compact_loop(theirs.memptr(), rows.memptr(), pivots, lines); },
                   [&] { d.apply(down, columns, 0); }, [&] { d.apply(across, rows, 1); });
  require_agreement(abs(down - across.t()).max() / abs(down).max());
  fmt::print("{:5} | {:6.2f} {:7.2f}\n", nodes, plain / first, plain / second);
}

}  // namespace

int main(int argc, char** argv) {
  omp_set_num_threads(1);
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() == 3 && arguments[0] == "--laplacian") {
    const std::size_t side = std::stoul(arguments[1]);
    const GridOperator op = cube_laplacian(unit_second_derivative(side, std::stoi(arguments[2])));
    const arma::cube f(side, side, side, arma::fill::randu);
    arma::cube g = f;
    fmt::print("{}\n", best_seconds([&] { op.apply(g, f); })[0] / static_cast<double>(f.n_elem));
    return 0;
  }
  std::vector<std::size_t> sides{48, 64, 101, 200, 300};
  if (!arguments.empty()) sides.clear();
  for (const std::string& side : arguments) sides.push_back(std::stoul(side));

  fmt::print("\nGrid operators on a cube (target: the speed of a plain loop, point for point)\n");
  fmt::print(
      "           side accuracy | ns a point  speed over loop  over copying's  two threads\n");
  for (const std::size_t side : sides) {
    for (const int accuracy : {2, 4, 8}) compare_cube(side, accuracy);
  }
  fmt::print("\nOther formulas, at accuracy 4\n{:27} side | ns a point\n", "");
  for (const std::size_t side : {sides.front(), sides[sides.size() / 2]}) time_other_formulas(side);

  fmt::print("\nA compact derivative's speed over a plain loop's (target: 0.5)\n");
  fmt::print("nodes | axis 0  axis 1\n");
  for (const std::size_t side : sides) compare_compact(side);
}
