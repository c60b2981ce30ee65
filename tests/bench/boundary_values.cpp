// New values on all four walls of a square, against one product with its sparse Laplacian.
#include <fmt/format.h>

#include <fdweights/fdweights.hpp>

#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

int main() {
  fmt::print("\nNew boundary values, in products with the sparse Laplacian\n");
  fmt::print(
      "  nodes | product us | set_values  + replace_values  + impose  + forcing | rebuild\n");
  for (const std::size_t n : {101, 301, 1001}) {
    const arma::vec x = equispaced(n);
    const Axis axis(x, {.accuracy = 2});
    const arma::sp_mat laplacian = TensorGrid(x, x).laplacian();
    const arma::vec face = sin(x);
    const auto build = [&] {
      return Boundary(
          {{axis, neumann(face), dirichlet(face)}, {axis, dirichlet(face), robin(1, 1, face)}});
    };
    Boundary walls = build();
    const auto renew = [&] {
      for (const std::size_t number : {0, 1}) {
        walls.set_values(number, End::first, face);
        walls.set_values(number, End::last, face);
      }
    };
    arma::vec u(n * n, arma::fill::ones);
    arma::vec result(n * n);
    arma::vec forcing;
    const auto [product, alone, replaced, imposed, forced, rebuilt] =
        best_seconds([&] { result = laplacian * u; }, renew,
                     [&] {
                       renew();
                       walls.replace_values(result);
                     },
                     [&] {
                       renew();
                       walls.impose(u);
                     },
                     [&] {
                       renew();
                       forcing = walls.forcing(laplacian);
                     },
                     [&] { walls = build(); });
    fmt::print("{:5}^2 | {:10.0f} | {:10.3f} {:17.3f} {:9.3f} {:10.3f} | {:7.2f}\n", n,
               product * 1e6, alone / product, replaced / product, imposed / product,
               forced / product, rebuilt / product);
  }
}
