// Rules and antiderivative matrices: four times the nodes may take sixteen times as long.
#include <fmt/format.h>

#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/quadrature.hpp>

#include "timing.hpp"

using namespace fdw;

int main() {
  fmt::print("\nIntegrals\n{:30} | ms on 500 nodes  on 2000  ratio\n", "");
  const auto report = [](std::string_view what, std::string_view grid, auto work) {
    const auto [few, many] = bench::best_seconds([&] { work(500); }, [&] { work(2000); });
    fmt::print("{:14} {:15} | {:15.1f} {:8.1f} {:6.1f}\n", what, grid, few * 1e3, many * 1e3,
               many / few);
  };
  for (const Grid grid : {Grid::chebyshev, Grid::legendre, Grid::hermite}) {
    report("classical rule", name(grid), [&](std::size_t n) { grid_weights(grid, n); });
  }
  report("quadrature", "chebyshev",
         [](std::size_t n) { quadrature(grid_nodes(Grid::chebyshev, n)); });
  for (const Grid grid : {Grid::chebyshev, Grid::fourier}) {
    report("antiderivative", name(grid), [&](std::size_t n) {
      antiderivative(grid_nodes(grid, n), {.interpolant = interpolant_on(grid)});
    });
  }
}
