// A cloud's Laplacian: against one LAPACK solve a stencil, and on a million nodes.
#include <fmt/format.h>
#include <omp.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <fdweights/armadillo/scattered.hpp>
#include <vector>

#include "timing.hpp"

namespace {

using Exponents = std::array<arma::uword, 3>;

std::vector<Exponents> exponents_up_to(arma::uword degree, arma::uword dimensions) {
  std::vector<Exponents> all;
  for (arma::uword z = 0; z <= (dimensions == 3 ? degree : 0); ++z) {
    for (arma::uword y = 0; y + z <= degree; ++y) {
      for (arma::uword x = 0; x + y + z <= degree; ++x) all.push_back({x, y, z});
    }
  }
  return all;
}

/// The usual way: the saddle-point system of r^3 and the monomials. It is given its neighbours.
void laplacian_by_lapack(fdw::Csr<>& matrix, const arma::mat& nodes, arma::uword degree) {
  const std::vector<Exponents> exponents = exponents_up_to(degree, nodes.n_cols);
  const arma::uword n = 2 * exponents.size(), size = n + exponents.size();
  arma::mat system(size, size), offsets(n, 3, arma::fill::zeros);
  arma::cube powers(n, degree + 1, 3, arma::fill::ones);
  arma::vec right(size);
  std::vector<arma::blas_int> pivots(size);
  for (arma::uword row = 0; row < nodes.n_rows; ++row) {
    const std::size_t* near = &matrix.columns.at(row * n);
    for (arma::uword a = 0; a < nodes.n_cols; ++a) {
      for (arma::uword i = 0; i < n; ++i)
        offsets.at(i, a) = nodes.at(near[i], a) - nodes.at(row, a);
    }
    const double radius = abs(offsets).max();
    offsets /= radius;
    const double *x = offsets.colptr(0), *y = offsets.colptr(1), *z = offsets.colptr(2);
    for (arma::uword i = 0; i < n; ++i) {
      for (arma::uword j = 0; j <= i; ++j) {
        const double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
        const double square = dx * dx + dy * dy + dz * dz;
        system.at(i, j) = system.at(j, i) = square * std::sqrt(square);
      }
      right[i] = 3.0 * static_cast<double>(nodes.n_cols + 1) *
                 std::sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
      for (arma::uword a = 0; a < 3; ++a) {
        for (arma::uword e = 0; e < degree; ++e) {
          powers.at(i, e + 1, a) = powers.at(i, e, a) * offsets.at(i, a);
        }
      }
    }
    for (arma::uword k = n; k < size; ++k) {
      const auto [a, b, c] = exponents[k - n];
      for (arma::uword i = 0; i < size; ++i) {
        system.at(i, k) = system.at(k, i) =
            i < n ? powers.at(i, a, 0) * powers.at(i, b, 1) * powers.at(i, c, 2) : 0;
      }
      right[k] = a + b + c == 2 && a % 2 + b % 2 == 0 ? 2 : 0;
    }
    arma::blas_int order = static_cast<int>(size), one = 1, info = 0;
    arma::lapack::gesv(&order, &one, system.memptr(), &order, pivots.data(), right.memptr(), &order,
                       &info);
    for (arma::uword i = 0; i < n; ++i) matrix.values[row * n + i] = right[i] / (radius * radius);
  }
}

void against_lapack(arma::uword dimensions, int degree) {
  const arma::mat nodes(20'000, dimensions, arma::fill::randu);
  const auto ours = fdw::Cloud(nodes, {.degree = degree}).csr(fdw::Partials::laplacian(dimensions));
  fdw::Csr<> theirs = ours;
  const auto [lapack, cloud] = fdw::bench::best_seconds(
      [&] { laplacian_by_lapack(theirs, nodes, degree); },
      [&] { static_cast<void>(fdw::Cloud(nodes, {.degree = degree}).laplacian()); });
  if (!(median(abs(arma::vec(ours.values) / arma::vec(theirs.values) - 1)) < 1e-8)) {
    fmt::print("the weights differ from LAPACK's\n");
    std::exit(1);
  }
  const double each = 1e6 / static_cast<double>(nodes.n_rows);
  fmt::print("{:4} {:6} | {:6.2f} {:7.2f} {:9.2f}\n", dimensions, degree, cloud * each,
             lapack * each, lapack / cloud);
}

void on_a_million(arma::uword dimensions, int degree) {
  const arma::mat nodes(1'000'000, dimensions, arma::fill::randu);
  const auto on = [&](int threads) {
    return [&, threads] {
      omp_set_num_threads(threads);
      static_cast<void>(fdw::Cloud(nodes, {.degree = degree}).laplacian());
    };
  };
  const auto [one, two] = fdw::bench::best_seconds(on(1), on(2));
  fmt::print("{:4} {:6} | {:10.2f} {:6.2f} {:9.2f}\n", dimensions, degree, one, two, one / two);
}

}  // namespace

int main() {
  arma::arma_rng::set_seed(1);
  omp_set_num_threads(1);
  fmt::print(
      "\nA cloud's Laplacian, in microseconds a node (target: 2 times LAPACK in the plane, and 1.8 "
      "in space)\naxes degree |   ours  LAPACK  speed-up\n");
  for (const int degree : {2, 3, 4}) against_lapack(2, degree);
  for (const int degree : {2, 3}) against_lapack(3, degree);

  fmt::print("\nA million nodes, in seconds\naxes degree | one thread    two  speed-up\n");
  on_a_million(2, 2);
  on_a_million(3, 2);
}
