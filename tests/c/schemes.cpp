// Schemes and integrals through the C interface, against closed forms.
#include <fdweights/fdweights.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "c/support.hpp"

using fdw::test::check_doubles;
using fdw::test::check_status;
using fdw::test::Doubles;

namespace {

const Doubles about_zero{-1, 0, 1};

}  // namespace

TEST_CASE("C has Hermite weights, in either layout") {
  Doubles w(6);
  const std::array twice{2, 2, 2};
  REQUIRE(fdw_hermite_weights(w.data(), FDW_ROW_MAJOR, 3, about_zero.data(), twice.data(), 3, 2,
                              0) == FDW_OK);
  CHECK(w == Doubles{2, -4, 2, 0.5, 0, -0.5});

  // f''(-1) = 2 (f(0) - f(-1) - f'(-1)) for a parabola.
  w.assign(6, 9);
  const std::array mixed{2, 1};
  REQUIRE(fdw_hermite_weights(w.data(), FDW_COLUMN_MAJOR, 3, about_zero.data(), mixed.data(), 2, 2,
                              -1) == FDW_OK);
  CHECK(w == Doubles{-2, -2, 9, 2, 0, 9});

  check_status(
      fdw_hermite_weights(w.data(), FDW_COLUMN_MAJOR, 1, about_zero.data(), twice.data(), 3, 2, 0),
      FDW_SHAPE_MISMATCH, "leading dimension");
  check_status(fdw_hermite_weights(w.data(), FDW_ROW_MAJOR, 3, about_zero.data(), nullptr, 3, 2, 0),
               FDW_INVALID_ARGUMENT, "multiplicities is a null");
  check_status(fdw_hermite_weights(nullptr, FDW_ROW_MAJOR, 0, nullptr, nullptr, 0, 0, 0),
               FDW_TOO_FEW_NODES, "node");
}

TEST_CASE("C has compact and least-squares weights") {
  const Doubles x{0, 1, 2, 3, 4};
  const Doubles neighbours{0, 2};
  Doubles w(3);
  Doubles alpha(2);
  REQUIRE(fdw_compact_weights(w.data(), alpha.data(), x.data(), 3, neighbours.data(), 2, 2, 1) ==
          FDW_OK);
  check_doubles(w, {1.2, -2.4, 1.2});
  check_doubles(alpha, {0.1, 0.1});
  // The slope midway between two nodes is already their divided difference for every parabola.
  const double midway = 1;
  check_status(fdw_compact_weights(w.data(), alpha.data(), neighbours.data(), 2, &midway, 1, 1, 0),
               FDW_SINGULAR, "unique");

  w.resize(5);
  REQUIRE(fdw_least_squares_weights(w.data(), x.data(), 5, 1, 2, 2) == FDW_OK);
  check_doubles(w, {-0.2, -0.1, 0, 0.1, 0.2});
  check_status(fdw_least_squares_weights(nullptr, x.data(), 5, 1, 2, 2), FDW_INVALID_ARGUMENT,
               "result is a null");
}

TEST_CASE("C has quadrature on any nodes and on the named grids") {
  Doubles w(3);
  REQUIRE(fdw_quadrature(w.data(), about_zero.data(), 3, nullptr) == FDW_OK);
  check_doubles(w, {1.0 / 3, 4.0 / 3, 1.0 / 3});
  const std::array next_step{1.0, 2.0};
  REQUIRE(fdw_quadrature(w.data(), about_zero.data(), 3, next_step.data()) == FDW_OK);
  check_doubles(w, {5.0 / 12, -4.0 / 3, 23.0 / 12});

  REQUIRE(fdw_grid_weights(w.data(), 3, FDW_GRID_LEGENDRE, next_step.data(), FDW_INTEGRAND_PLAIN) ==
          FDW_OK);
  check_doubles(w, {5.0 / 18, 8.0 / 18, 5.0 / 18});
  REQUIRE(fdw_grid_weights(w.data(), 3, FDW_GRID_LEGENDRE_RADAU, nullptr, FDW_INTEGRAND_PLAIN) ==
          FDW_OK);
  check_doubles(w, {2.0 / 9, (16 + std::sqrt(6)) / 18, (16 - std::sqrt(6)) / 18});
  REQUIRE(fdw_grid_weights(w.data(), 3, FDW_GRID_HERMITE, nullptr, FDW_INTEGRAND_WEIGHTED) ==
          FDW_OK);
  const double sixth = std::sqrt(std::numbers::pi) / 6;
  check_doubles(w, {sixth, 4 * sixth, sixth});

  check_status(fdw_grid_weights(w.data(), 3, 77, nullptr, 0), FDW_INVALID_ARGUMENT, "77");
  check_status(fdw_grid_weights(w.data(), 3, FDW_GRID_LEGENDRE, nullptr, 5), FDW_INVALID_ARGUMENT,
               "integrand 5");
}

TEST_CASE("C has antiderivatives") {
  const double* x = about_zero.data();
  Doubles a(9);
  REQUIRE(fdw_antiderivative(a.data(), FDW_ROW_MAJOR, 3, x, 3, x, 3, nullptr) == FDW_OK);
  check_doubles(a, {0, 0, 0, 5.0 / 12, 2.0 / 3, -1.0 / 12, 1.0 / 3, 4.0 / 3, 1.0 / 3});

  // One node carries a multiple of exp(-x), at scale 2.
  const double zero = 0;
  const double from = 1;
  const double to = 3;
  fdw_antiderivative_options options{&from, FDW_INTERPOLANT_LAGUERRE, 2};
  a.resize(1);
  REQUIRE(fdw_antiderivative(a.data(), FDW_ROW_MAJOR, 1, &zero, 1, &to, 1, &options) == FDW_OK);
  check_doubles(a, {std::exp(-1) - std::exp(-3)});
  options.interpolant = 9;
  check_status(fdw_antiderivative(a.data(), FDW_ROW_MAJOR, 1, &zero, 1, &to, 1, &options),
               FDW_INVALID_ARGUMENT, "interpolant number 9");
}

TEST_CASE("C has the matrices of unbounded domains") {
  const double* x = about_zero.data();
  Doubles d(9);
  REQUIRE(fdw_sinc_diffmat(d.data(), FDW_ROW_MAJOR, 3, x, 3, 1, x, 3) == FDW_OK);
  check_doubles(d, {0, 1, -0.5, -1, 0, 1, 0.5, -1, 0});

  const double at = 0.5;
  d.resize(1);
  REQUIRE(fdw_weighted_diffmat(d.data(), FDW_ROW_MAJOR, 1, x + 1, 1, 0, &at, 1, FDW_WEIGHT_HERMITE,
                               0) == FDW_OK);
  check_doubles(d, {std::exp(-0.125)});
  REQUIRE(fdw_weighted_diffmat(d.data(), FDW_ROW_MAJOR, 1, x + 1, 1, 0, &at, 1, FDW_WEIGHT_LAGUERRE,
                               4) == FDW_OK);
  check_doubles(d, {std::exp(-1)});
}
