// Stencil operators with a degree.
#include <fdweights/fdweights.hpp>

#include "support/testing.hpp"

using namespace fdw;

TEST_CASE("a degree gives the filters of Savitzky and Golay") {
  const StencilOperator smooth(Uniform{40, 1}, 0, {.width = 5, .degree = 2});
  CHECK(smooth.csr(20, 1).values == std::vector{-3. / 35, 12. / 35, 17. / 35, 12. / 35, -3. / 35});
  CHECK(smooth.accuracy() == 3);
  CHECK(smooth.inner_accuracy() == 4);
  const StencilOperator slope(Uniform{40, 0.5}, 1, {.width = 5, .period = 20, .degree = 2});
  CHECK(slope.csr(20, 1).values == std::vector{-0.4, -0.2, 0.2, 0.4});
  CHECK(slope.csr(0, 1).values == std::vector{0.2, 0.4, -0.4, -0.2});
}

TEST_CASE("a fit on uneven nodes is exact up to its degree, also after an update") {
  arma::vec x = sinh(equispaced(30, {0.0, 2.0}));
  StencilOperator d(x, 1, {.width = 9, .degree = 3});
  CHECK(d.accuracy() == 3);
  CHECK(arma::abs(d * pow(x, 3) - 3 * square(x)).max() < 1e-12);
  CHECK(arma::abs(d * pow(x, 4) - 4 * pow(x, 3)).max() > 1e-3);
  x *= -2;
  d.update(x);
  CHECK(arma::abs(d * pow(x, 3) - 3 * square(x)).max() < 1e-11);
}

TEST_CASE("a degree needs a greater width and the one-sided closure") {
  CHECK_THROWS_AS(StencilOperator(Uniform{20, 1}, 1, {.degree = 2}), Error);
  CHECK_THROWS_AS(StencilOperator(Uniform{20, 1}, 1, {.width = 3, .degree = 3}), Error);
  CHECK_THROWS_AS(StencilOperator(Uniform{20, 1}, 2, {.width = 5, .degree = 1}), Error);
  CHECK_THROWS_AS(StencilOperator(Uniform{20, 1}, 1, {.closure = Closure::sbp, .degree = 2}),
                  Error);
}
