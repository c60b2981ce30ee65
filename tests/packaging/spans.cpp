// A caller without Armadillo. It includes the header of every topic.
#include <algorithm>
#include <cmath>
#include <fdweights/grids.hpp>
#include <fdweights/operators.hpp>
#include <fdweights/schemes.hpp>
#include <fdweights/series.hpp>
#include <fdweights/weights.hpp>
#include <vector>

int main() {
  const std::vector<double> x = fdw::grid_nodes(fdw::Grid::chebyshev, 9);
  std::vector<double> square(x.size());
  std::ranges::transform(x, square.begin(), [](double node) { return node * node; });
  std::vector<double> second(x.size());
  fdw::BasicStencilOperator(x, 2).apply(second, square);

  const bool differentiates =
      std::ranges::all_of(second, [](double value) { return std::abs(value - 2) < 1e-11; });
  const double corner = (8.0 * 8 * 8 * 8 - 1) / 15;
  return differentiates && std::abs(fdw::diffmat(x, 2)(0, 0) - corner) < 1e-11 ? 0 : 1;
}
