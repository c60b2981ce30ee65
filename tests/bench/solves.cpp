// Solves in a box. A separable one is timed against its diagonalisation by hand through BLAS, which
// checks nothing, and impose against a plain loop over the faces.
#include <fmt/format.h>

#include <fdweights/fdweights.hpp>

#include "timing.hpp"

using namespace fdw;
using namespace fdw::bench;

namespace {

/// The product with m along all three axes, each of which comes to the front in turn.
arma::mat in_basis(const arma::mat& m, arma::mat values) {
  for (int turn = 0; turn < 3; ++turn) {
    values.reshape(m.n_rows, m.n_rows * m.n_rows);
    values = values.t() * m.t();
  }
  return values;
}

void time_poisson(std::size_t n) {
  const StencilOperator d2(Uniform{n}, 2);
  const GridOperator laplacian = along(0, d2) + along(1, d2) + along(2, d2);
  const Ends ends(n, dirichlet(), dirichlet());
  const Boundary walls({ends, ends, ends});
  const arma::cube f(n, n, n, arma::fill::randu);

  const std::size_t m = n - 2;
  arma::vec values;
  arma::mat modes;
  eig_sym(values, modes, arma::mat(d2.dense().submat(1, 1, m, m)));
  arma::mat reciprocals(m * m, m);
  for (std::size_t k = 0; k < reciprocals.n_elem; ++k) {
    reciprocals[k] = 1 / (values[k % m] + values[k / m % m] + values[k / m / m]);
  }
  const arma::mat back = modes.t();
  const arma::vec inside = f.elem(walls.interior());

  const Factors factors = walls.factor(laplacian);
  arma::mat by_hand;
  arma::cube u;
  const auto [plain, again, first] =
      best_seconds([&] { by_hand = in_basis(modes, reciprocals % in_basis(back, inside)); },
                   [&] { u = walls.solve(factors, f); }, [&] { u = walls.solve(laplacian, f); });
  fmt::print("{:5}^3 | {:10.2f} | {:12.2f} {:17.3f}\n", n, plain * 1e3, plain / again,
             plain / first);
}

void time_diffusion(std::size_t n) {
  const arma::vec x = equispaced(n, {0.0, 1.0});
  const arma::vec middles = (x.head(n - 1) + x.tail(n - 1)) / 2;
  const StencilOperator up(x, 1, {.at = middles}), down(middles, 1, {.width = 2, .at = x});
  GridOperator diffusion;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto wave = [&](std::size_t k) {
      return profile(k, arma::vec(sin(3 * (k == axis ? middles : x))));
    };
    diffusion += along(axis, down) * (1 + 9 * wave(0) * wave(1) * wave(2)) * along(axis, up);
  }
  const Ends ends(n, dirichlet(), dirichlet());
  const Boundary walls({ends, ends, ends});
  const arma::cube f(n, n, n, arma::fill::ones);
  const Factors factors = walls.factor(diffusion);
  SolveReport report;
  arma::cube u;
  const auto [again, first] =
      best_seconds([&] { u = walls.solve(factors, f, {.report = &report}); },
                   [&] { u = walls.solve(diffusion, f); });
  fmt::print("{:5}^3 | {:5} | {:15.1f} {:20.1f}\n", n, report.steps, again * 1e3, first * 1e3);
}

/// Zero values or zero slopes, on one face after another.
template <bool slopes>
void loop_over_faces(arma::cube& u) {
  const auto n = static_cast<std::ptrdiff_t>(u.n_rows);
  const auto face = [&](double* first, std::ptrdiff_t inward, std::ptrdiff_t fast,
                        std::ptrdiff_t slow) {
    for (std::ptrdiff_t j = 0; j < n; ++j) {
      for (std::ptrdiff_t i = 0; i < n; ++i) {
        double* node = first + i * fast + j * slow;
        *node = slopes ? 4.0 / 3 * node[inward] - 1.0 / 3 * node[2 * inward] : 0;
      }
    }
  };
  for (const auto [stride, fast, slow] :
       {std::array<std::ptrdiff_t, 3>{1, n, n * n}, {n, 1, n * n}, {n * n, 1, n}}) {
    face(u.memptr(), stride, fast, slow);
    face(u.memptr() + (n - 1) * stride, -stride, fast, slow);
  }
}

template <bool slopes>
double impose_over_loop(std::size_t n) {
  const Condition wall = slopes ? neumann() : dirichlet();
  const Ends ends(StencilOperator(Uniform{n}, 1), wall, wall);
  const Boundary walls({ends, ends, ends});
  arma::cube u(n, n, n, arma::fill::randu);
  const auto [plain, ours] =
      best_seconds([&] { loop_over_faces<slopes>(u); }, [&] { walls.impose(u); });
  return ours / plain;
}

}  // namespace

int main() {
  fmt::print("\nPoisson's equation, as a multiple of the speed of diagonalisation by hand\n");
  fmt::print("  nodes | by hand ms | with factors from the operator\n");
  for (const std::size_t n : {24, 48, 128}) time_poisson(n);

  fmt::print("\nDiffusion with a coefficient between 1 and 10\n");
  fmt::print("  nodes | steps | with factors ms from the operator ms\n");
  for (const std::size_t n : {24, 48, 64}) time_diffusion(n);

  fmt::print("\nimpose, in the time of a plain loop over the faces\n");
  fmt::print("  nodes | Dirichlet Neumann\n");
  for (const std::size_t n : {32, 72, 200}) {
    fmt::print("{:5}^3 | {:9.2f} {:7.2f}\n", n, impose_over_loop<false>(n),
               impose_over_loop<true>(n));
  }
}
