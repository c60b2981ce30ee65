// Diffusion with its coefficient at the midpoints, and with one that changes.
#include <fdweights/fdweights.hpp>

#include "support/testing.hpp"

using namespace fdw;

TEST_CASE("layers given at the midpoints carry the exact flux") {
  const arma::vec x = GENERATE(0, 1) ? arma::vec(sinh(equispaced(20, {0.0, 2.0})))
                                     : arma::vec(reverse(equispaced(20)));
  arma::vec a(19, arma::fill::ones);
  a.tail(8).fill(0.001);
  // At a flux of 1, u grows by the resistance of each gap.
  const arma::vec u = join_cols(arma::vec{0}, cumsum(diff(x) / a));
  CHECK(arma::abs(diffusion(x, a) * u).max() < 1e-11);
}

TEST_CASE("a smooth coefficient at the midpoints keeps the inner accuracy") {
  const int accuracy = GENERATE(2, 4, 6);
  const auto error = [&](arma::uword n) {
    const double h = 2 * arma::datum::pi / static_cast<double>(n);
    const arma::vec x = fourier(n),
                    midpoints = h * (arma::regspace(0, static_cast<double>(n)) - 0.5);
    arma::vec a = 2 + sin(midpoints);
    a[n] = a[0];
    const auto d =
        diffusion(Uniform{n, h}, a, {.accuracy = accuracy, .period = 2 * arma::datum::pi});
    return arma::abs(d * sin(x) - (cos(2 * x) - 2 * sin(x))).max();
  };
  CHECK(std::log2(error(32) / error(64)) > accuracy - 0.2);
}

TEST_CASE("a jump at the midpoints adds no energy at any accuracy") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  arma::vec a(31, arma::fill::ones);
  a.subvec(9, 17).fill(1e-6);
  const auto d = diffusion(Uniform{30, 1}, a, {.accuracy = accuracy, .period = 30});
  const arma::mat energy = diagmat(d.norm()) * d.dense();
  CHECK(arma::eig_sym(arma::mat(energy + energy.t())).max() < 1e-13);
}

TEST_CASE("a new coefficient gives the operator that exact arithmetic builds") {
  const int accuracy = GENERATE(2, 4, 8);
  const bool periodic = GENERATE(false, true);
  const arma::uword n = GENERATE(17, 40);
  const arma::vec x = sinh(equispaced(n, {-0.5, 0.5}));
  StencilOptions options{.accuracy = accuracy};
  if (periodic) options.period = x[n - 1] - x[0] + x[1] - x[0];
  StencilOperator d = diffusion(x, arma::ones(n), options);
  options.rounding = Rounding::correct;
  for (const arma::uword count : {n, periodic ? n + 1 : n - 1}) {
    arma::vec a = 1.5 + sin(arma::linspace(0, 9, count));
    a[count - 1] = a[0];
    d.update_coefficient(a);
    const arma::mat exact = diffusion(x, a, options).dense();
    CHECK(arma::abs(d.dense() - exact).max() < 1e-13 * arma::abs(exact).max());
  }
}

TEST_CASE("a long band takes a new coefficient in every row") {
  const arma::uword n = GENERATE(264, 267, 601);
  const arma::vec x = arma::regspace(0, static_cast<double>(n - 1));
  StencilOperator d = diffusion(Uniform{n, 1}, arma::ones(n - 1));
  d.update_coefficient(x.tail(n - 1) - 0.5);
  const arma::vec g = d * x;  // (x x')' = 1
  CHECK(arma::all(g.subvec(1, n - 2) == 1));
}

TEST_CASE("a bad coefficient leaves the operator as it was") {
  StencilOperator d = diffusion(Uniform{12, 1e-3}, arma::ones(12));
  const arma::mat before = d.dense();
  for (const double bad : {-1.0, arma::datum::nan, arma::datum::inf, 1e308}) {
    arma::vec a(11, arma::fill::ones);
    a[4] = bad;
    CHECK_THROWS_AS(d.update_coefficient(a), Error);
  }
  CHECK_THROWS_AS(d.update_coefficient(arma::ones(5)), Error);
  CHECK(arma::all(vectorise(d.dense() == before)));
  test::check_refused(ErrorCode::invalid_argument, "make them equal", [] {
    diffusion(Uniform{4, 1}, arma::vec{1, 1, 1, 1, 2}, {.period = 4});
  });
}
