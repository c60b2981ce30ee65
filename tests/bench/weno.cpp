// WENO along each axis of a square array, on one thread.
#include <fmt/format.h>
#include <omp.h>

#include <fdweights/armadillo/cells.hpp>

#include "timing.hpp"
#include "weno_baselines.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

bool compare_with_written() {
  fmt::print("\nAccuracy 5, uniform (target: 0.9 of the speed of the formulas written out)\n");
  fmt::print("cells  axis | ns a cell  speed over written: Jiang-Shu  default\n");
  bool agree = true;
  for (const std::size_t n : {200, 1500}) {
    const Weno textbook(Uniform{n + 1}, {.blend = Blend::jiang_shu, .epsilon = 1e-6});
    const Weno usual(Uniform{n + 1});
    const arma::mat u(n, n, arma::fill::randu);
    arma::mat theirs = u, ours;
    for (const std::size_t axis : {0, 1}) {
      const auto [written, z, same] =
          best_seconds([&] { written_weno(theirs, u, axis == 0 ? 1 : n, 1e-6); },
                       [&] { usual.apply(ours, u, axis); }, [&] { textbook.apply(ours, u, axis); });
      const arma::span inner(2, n - 3);
      agree = agree && approx_equal(ours(inner, inner), theirs(inner, inner), "absdiff", 1e-12);
      fmt::print("{:5} {:5} | {:9.2f} {:30.2f} {:8.2f}\n", n, axis,
                 same * 1e9 / static_cast<double>(u.n_elem), written / same, written / z);
    }
  }
  return agree;
}

void compare_kinds() {
  constexpr std::size_t n = 200;
  fmt::print("\nNanoseconds a cell, {0} x {0}, WENO-Z\n", n);
  fmt::print("accuracy  grid      | axis 0  axis 1  float  flat data | build, a cell of a line\n");
  const arma::mat u(n, n, arma::fill::randu), flat(n, n, arma::fill::ones);
  const arma::fmat single(n, n, arma::fill::randu);
  arma::mat values;
  arma::fmat singles;
  for (const int accuracy : {3, 5, 7, 9, 17}) {
    for (const bool uniform : {true, false}) {
      const arma::vec even = arma::linspace(-2, 2, n + 1);
      const arma::vec edges = uniform ? even : arma::vec(sinh(even));
      const Weno weno(edges, {.accuracy = accuracy});
      const auto [down, across, in_float, at_rest, build] = best_seconds(
          [&] { weno.apply(values, u, 0); }, [&] { weno.apply(values, u, 1); },
          [&] { weno.apply(singles, single, 0); }, [&] { weno.apply(values, flat, 0); },
          [&] { return Weno(edges, {.accuracy = accuracy}); });
      constexpr double each = 1e9 / (n * n);
      fmt::print("{:8}  {:9} | {:6.2f} {:7.2f} {:6.2f} {:10.2f} | {:.0f}\n", accuracy,
                 uniform ? "uniform" : "stretched", down * each, across * each, in_float * each,
                 at_rest * each, build * each * n);
    }
  }
}

}  // namespace

int main() {
  omp_set_num_threads(1);
  const bool agree = compare_with_written();
  compare_kinds();
  return agree ? 0 : 1;
}
