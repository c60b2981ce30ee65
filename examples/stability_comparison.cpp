// How many digits of a differentiation matrix each method gets right, order by order; and Runge's
// phenomenon, which no method cures but a rational interpolant does.
#include <cstdlib>
#include <fdweights/fdweights.hpp>
#include <iomanip>
#include <iostream>

namespace {

/// Prints a line for each method, and returns the fewest digits that the default kept.
int print_comparison(fdw::Grid grid, std::size_t points, const std::vector<int>& orders) {
  const std::vector<fdw::Comparison> results = fdw::compare(fdw::grid(grid, points), orders);

  std::cout << '\n' << fdw::name(grid) << ", " << points << " points\n" << std::setw(22) << "order";
  for (const int order : orders) std::cout << std::setw(4) << order;
  int fewest = 16;
  for (const fdw::Method method : fdw::all_methods) {
    std::cout << '\n' << std::setw(22) << fdw::name(method);
    for (const fdw::Comparison& result : results) {
      if (result.method != method) continue;
      const int digits = fdw::correct_digits(result.errors.row_error);
      std::cout << std::setw(4) << digits;
      if (method == fdw::Method::hybrid) fewest = std::min(fewest, digits);
    }
  }
  std::cout << '\n';
  return fewest;
}

/// Prints the errors in the slope of 1 / (1 + 25 x^2) on an equispaced grid.
bool rational_cures_runge() {
  const arma::vec x = fdw::equispaced(129);
  const arma::vec f = 1 / (1 + 25 * x % x);
  const arma::vec slope = -50 * x % f % f;
  const double polynomial = norm(fdw::diffmat(x, 1) * f - slope, "inf");
  const double rational = norm(fdw::rational_diffmat(x, 1, {.degree = 6}) * f - slope, "inf");
  std::cout << "\nError in the slope of Runge's function, 129 equispaced points\n"
            << std::setprecision(2) << "  polynomial: " << polynomial
            << "\n  rational:   " << rational << '\n';
  return polynomial > 1e10 && rational < 1e-8;
}

}  // namespace

int main() {
  std::cout << "Correct digits in the weights\n";
  const std::vector orders{1, 2, 4, 8, 12, 16};
  const int on_chebyshev = print_comparison(fdw::Grid::chebyshev, 65, orders);
  const int on_equispaced = print_comparison(fdw::Grid::equispaced, 65, orders);
  const bool cured = rational_cures_runge();
  return on_chebyshev >= 13 && on_equispaced >= 13 && cured ? EXIT_SUCCESS : EXIT_FAILURE;
}
