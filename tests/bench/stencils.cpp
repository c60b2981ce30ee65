// Stencil operators of order 2 on one thread: update, apply, and growth to ten million nodes.
#include <fmt/format.h>
#include <omp.h>
#include <unistd.h>

#include <fdweights/armadillo/grids.hpp>
#include <fdweights/armadillo/operators.hpp>
#include <fstream>
#include <vector>

#include "baselines.hpp"
#include "stencil_baselines.hpp"
#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

constexpr std::size_t million = 1'000'000;

arma::vec stretched_nodes(std::size_t n) { return arma::sinh(arma::linspace(-2, 2, n)); }

double resident_megabytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

void compare_update() {
  fmt::print("\nupdate, a million non-uniform nodes (target: 10 times Fornberg's speed)\n");
  fmt::print("width | ms  Fornberg ms  speed-up\n");
  const arma::vec x = stretched_nodes(million);
  for (const std::size_t width : {5, 9}) {
    StencilOperator d(x, 2, {.width = width});
    std::vector<double> weights(million * width);
    std::vector<double> table(3 * width);
    const auto each_node = [&] {
      for (std::size_t i = 0; i < million; ++i) {
        const std::size_t first = std::min(i - std::min(i, width / 2), million - width);
        fornberg_stencil(table.data(), {x.memptr() + first, width}, 2, x[i]);
        std::copy_n(&table[2 * width], width, &weights[i * width]);
      }
    };
    const auto [ours, fornberg] = best_seconds([&] { d.update(x); }, each_node);
    fmt::print("{:5} | {:.1f} {:10.1f} {:9.1f}\n", width, ours * 1e3, fornberg * 1e3,
               fornberg / ours);
  }
}

void compare_apply() {
  fmt::print(
      "\napply, a million nodes (targets: 3 times the sparse product's speed; on a uniform\n"
      "grid, at most 1.5 times the time of a loop with one fixed stencil)\n");
  fmt::print("grid       width |   ms  speed-up on sparse  time over loop\n");
  for (const bool uniform : {true, false}) {
    const arma::vec x = uniform ? equispaced(million, {0.0, 2.0}) : stretched_nodes(million);
    const arma::vec f = arma::sin(x);
    arma::vec g(million);
    for (const int width : {3, 5, 9}) {
      const StencilOperator d(x, 2, {.width = width});
      const arma::sp_mat a = d.sparse();
      const std::vector<double> fixed = d.csr(million / 2, 1).values;
      const auto [ours, loop] =
          best_seconds([&] { d.apply(g, f); }, [&] { uniform_loop(g, f, fixed); });
      const auto [sparse] = best_seconds([&] { g = a * f; });
      fmt::print("{:10} {:5} | {:4.2f} {:19.1f} {:>15}\n", uniform ? "uniform" : "stretched", width,
                 ours * 1e3, sparse / ours, uniform ? fmt::format("{:.2f}", ours / loop) : "");
    }
  }
}

void compare_sizes() {
  fmt::print("\nGrowth, width 5, non-uniform\n");
  fmt::print("   nodes | build ms  update ms  apply ms  CSR ms     MB\n");
  for (const std::size_t n : {million, 10 * million}) {
    const arma::vec x = stretched_nodes(n);
    arma::vec g(n, arma::fill::ones);
    const double before = resident_megabytes();
    StencilOperator d(x, 2, {.width = 5});
    const double megabytes = resident_megabytes() - before;
    const auto [build, update, apply, csr] =
        best_seconds([&] { return StencilOperator(x, 2, {.width = 5}); }, [&] { d.update(x); },
                     [&] { d.apply(g, x); }, [&] { return d.csr(); });
    fmt::print("{:8} | {:8.1f} {:10.1f} {:9.1f} {:7.0f} {:6.0f}\n", n, build * 1e3, update * 1e3,
               apply * 1e3, csr * 1e3, megabytes);
  }
}

}  // namespace

int main() {
  omp_set_num_threads(1);
  // First, while the heap has no freed pages to hide an operator's memory in.
  compare_sizes();
  compare_update();
  compare_apply();
}
