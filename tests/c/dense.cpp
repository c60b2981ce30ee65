// Grids, weights and dense matrices through the C interface.
#include <fdweights/fdweights.h>

#include <array>
#include <cmath>
#include <fdweights/grids.hpp>
#include <fdweights/weights.hpp>
#include <numbers>

#include "c/support.hpp"
#include "support/exact_weights.hpp"

using fdw::test::check_status;
using fdw::test::Doubles;

namespace {

const Doubles three{-1, 0, 1};
constexpr double gap = 99;  // storage that is not the matrix's

}  // namespace

TEST_CASE("each grid's constant names that grid") {
  const std::pair<int, const char*> grids[] = {{FDW_GRID_CHEBYSHEV, "chebyshev"},
                                               {FDW_GRID_CHEBYSHEV_GAUSS, "chebyshev-gauss"},
                                               {FDW_GRID_LEGENDRE, "legendre"},
                                               {FDW_GRID_LEGENDRE_LOBATTO, "legendre-lobatto"},
                                               {FDW_GRID_EQUISPACED, "equispaced"},
                                               {FDW_GRID_FOURIER, "fourier"},
                                               {FDW_GRID_HERMITE, "hermite"},
                                               {FDW_GRID_LAGUERRE, "laguerre"},
                                               {FDW_GRID_LEGENDRE_RADAU, "legendre-radau"},
                                               {FDW_GRID_SINC, "sinc"}};
  CHECK(std::size(grids) == fdw::all_grids.size());
  for (const auto& [grid, name] : grids) {
    Doubles nodes(6);
    REQUIRE(fdw_grid_nodes(nodes.data(), 6, grid, nullptr) == FDW_OK);
    CHECK(nodes == fdw::grid_nodes(fdw::grid_named(name), 6));
  }
}

TEST_CASE("a grid lies on the interval given") {
  const std::array interval{2.0, 3.0};
  Doubles nodes(5);
  REQUIRE(fdw_grid_nodes(nodes.data(), 5, FDW_GRID_EQUISPACED, interval.data()) == FDW_OK);
  CHECK(nodes == Doubles{2, 2.25, 2.5, 2.75, 3});
}

TEST_CASE("each method's constant runs that method") {
  const std::pair<int, const char*> methods[] = {
      {FDW_METHOD_HYBRID, "hybrid"},
      {FDW_METHOD_PARTIAL_PRODUCTS_UNCHECKED, "partial-products"},
      {FDW_METHOD_WELFERT, "welfert"},
      {FDW_METHOD_SERIES_INVERSION, "series-inversion"},
      {FDW_METHOD_WELFERT_NEGATIVE_SUM, "welfert-negative-sum"},
      {FDW_METHOD_FORNBERG, "fornberg"}};
  CHECK(std::size(methods) == fdw::all_methods.size());
  const Doubles x = fdw::grid_nodes(fdw::Grid::legendre, 12);
  for (const auto& [method, name] : methods) {
    const fdw_options options{method, FDW_ROUNDING_STANDARD};
    fdw::Matrix<double> found(12, 12);
    REQUIRE(fdw_diffmat(&found(0, 0), FDW_COLUMN_MAJOR, 12, x.data(), 12, 5, x.data(), 12,
                        &options) == FDW_OK);
    CHECK(found == fdw::diffmat(x, 5, {.method = fdw::method_named(name)}));
  }
}

TEST_CASE("zeroed options keep the default's digits where a row cancels") {
  const Doubles x{0, 1e-6, 1, 2};
  const Doubles exact = fdw::test::ExactWeights(x).rounded(1, 2);
  const double allowed = 200 * 4 * 0x1p-53 * std::abs(exact[2]);
  const fdw_options zeroed{};
  Doubles found(4);
  REQUIRE(fdw_weights(found.data(), x.data(), 4, 2, 1, &zeroed) == FDW_OK);
  fdw::test::check_doubles(found, exact, allowed);
  REQUIRE(fdw_diffmat(found.data(), FDW_ROW_MAJOR, 4, x.data(), 4, 2, &x[2], 1, &zeroed) == FDW_OK);
  fdw::test::check_doubles(found, exact, allowed);

  // The case is a hard one.
  const fdw_options unchecked{FDW_METHOD_PARTIAL_PRODUCTS_UNCHECKED, FDW_ROUNDING_STANDARD};
  REQUIRE(fdw_weights(found.data(), x.data(), 4, 2, 1, &unchecked) == FDW_OK);
  CHECK(std::abs(found[0] - exact[0]) > allowed);
}

TEST_CASE("weights are the textbook's, and can be rounded correctly") {
  Doubles found(3);
  REQUIRE(fdw_weights(found.data(), three.data(), 3, 2, 0, nullptr) == FDW_OK);
  CHECK(found == Doubles{1, -2, 1});

  const Doubles x{0.1, 0.25, 0.7, 1.3, 1.9, 2.3, 3.1};
  const fdw_options correct{FDW_METHOD_PARTIAL_PRODUCTS, FDW_ROUNDING_CORRECT};
  found = x;  // the result may replace the nodes
  REQUIRE(fdw_weights(found.data(), found.data(), x.size(), 2, 0.4, &correct) == FDW_OK);
  CHECK(found == fdw::test::ExactWeights(x).rounded(0.4, 2));
}

TEST_CASE("a matrix fills its part of the caller's array, in either layout") {
  const Doubles at{-1, 0.5};
  Doubles found(9, gap);
  REQUIRE(fdw_diffmat(found.data(), FDW_COLUMN_MAJOR, 3, three.data(), 3, 1, at.data(), 2,
                      nullptr) == FDW_OK);
  CHECK(found == Doubles{-1.5, 0, gap, 2, -1, gap, -0.5, 1, gap});

  found.assign(8, gap);
  REQUIRE(fdw_diffmat(found.data(), FDW_ROW_MAJOR, 4, three.data(), 3, 1, at.data(), 2, nullptr) ==
          FDW_OK);
  CHECK(found == Doubles{-1.5, 2, -0.5, gap, 0, -1, 1, gap});

  found.assign(12, gap);
  REQUIRE(fdw_weights_up_to(found.data(), FDW_ROW_MAJOR, 4, three.data(), 3, 2, 0, nullptr) ==
          FDW_OK);
  CHECK(found == Doubles{0, 1, 0, gap, -0.5, 0, 0.5, gap, 1, -2, 1, gap});

  CHECK(fdw_diffmat(nullptr, FDW_COLUMN_MAJOR, 0, three.data(), 3, 1, nullptr, 0, nullptr) ==
        FDW_OK);
}

TEST_CASE("layout and leading dimension change no bit of a large matrix") {
  constexpr std::size_t n = 45;
  constexpr std::size_t leading = 51;
  const Doubles x = fdw::grid_nodes(fdw::Grid::chebyshev, n);
  const fdw::Matrix<double> packed = fdw::diffmat(x, 3);
  const int layout = GENERATE(FDW_COLUMN_MAJOR, FDW_ROW_MAJOR);
  Doubles found(n * leading, gap);
  Doubles expected = found;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      expected[layout == FDW_ROW_MAJOR ? i * leading + j : i + j * leading] = packed(i, j);
    }
  }
  REQUIRE(fdw_diffmat(found.data(), layout, leading, x.data(), n, 3, x.data(), n, nullptr) ==
          FDW_OK);
  CHECK(found == expected);
}

TEST_CASE("the Fourier matrix has the period given, or 2 pi") {
  Doubles found(16);
  for (const double period : {0.0, 1.0}) {
    REQUIRE(fdw_fourier_diffmat(found.data(), FDW_ROW_MAJOR, 4, 4, 1, period) == FDW_OK);
    const double next = period == 0 ? 0.5 : std::numbers::pi;  // (pi / period) cot(pi / 4)
    CHECK(fdw::test::row_error(std::span(found).first(4), Doubles{0, next, 0, -next}) <= 4);
  }
  check_status(fdw_fourier_diffmat(found.data(), FDW_ROW_MAJOR, 4, 4, 1, -2), FDW_INVALID_ARGUMENT,
               "-2");
}

TEST_CASE("the library's refusals arrive as statuses") {
  std::array<double, 3> room{};
  const auto weights = [&](const Doubles& x, int order, fdw_options options = {}) {
    return fdw_weights(room.data(), x.data(), x.size(), order, 0, &options);
  };
  check_status(weights(three, -1), FDW_INVALID_ARGUMENT, "-1");
  check_status(weights({0, NAN, 1}, 1), FDW_NOT_FINITE, "index 1");
  check_status(weights({0, 1, 1}, 1), FDW_DUPLICATE_NODES, "1 and 2");
  check_status(weights(three, 3), FDW_TOO_FEW_NODES, "at least 4");
  check_status(weights({}, 0), FDW_TOO_FEW_NODES, "no nodes");
  check_status(weights({0, 1e-200, 2e-200}, 2), FDW_OUT_OF_RANGE, "overflow");
  check_status(weights(three, 1, {17, 0}), FDW_INVALID_ARGUMENT, "17");
  check_status(weights(three, 1, {0, -4}), FDW_INVALID_ARGUMENT, "-4");
  check_status(fdw_grid_nodes(room.data(), 3, 77, nullptr), FDW_INVALID_ARGUMENT, "77");
  check_status(fdw_grid_nodes(room.data(), 3, -1, nullptr), FDW_INVALID_ARGUMENT, "-1");
}

TEST_CASE("pointers and sizes that describe no array are refused") {
  std::array<double, 9> room{};
  double* out = room.data();
  const double* x = three.data();
  const auto negative = static_cast<std::size_t>(-3);
  const auto matrix = [&](int layout, std::size_t leading, const double* at, std::size_t points) {
    return fdw_diffmat(out, layout, leading, x, 3, 1, at, points, nullptr);
  };
  check_status(fdw_weights(nullptr, x, 3, 1, 0, nullptr), FDW_INVALID_ARGUMENT, "result is a null");
  check_status(fdw_weights(out, nullptr, 3, 1, 0, nullptr), FDW_INVALID_ARGUMENT,
               "nodes is a null");
  check_status(fdw_weights(out, x, negative, 1, 0, nullptr), FDW_LIMIT_EXCEEDED, "negative");
  check_status(fdw_weights_up_to(out, FDW_ROW_MAJOR, 3, x, 3, -2, 0, nullptr), FDW_INVALID_ARGUMENT,
               "-2");
  check_status(matrix(FDW_ROW_MAJOR, 3, nullptr, 3), FDW_INVALID_ARGUMENT, "at is a null");
  check_status(matrix(FDW_ROW_MAJOR, 3, x, negative), FDW_LIMIT_EXCEEDED, "negative");
  check_status(matrix(FDW_ROW_MAJOR, negative, x, 3), FDW_LIMIT_EXCEEDED, "negative");
  check_status(matrix(FDW_ROW_MAJOR, 2, x, 2), FDW_SHAPE_MISMATCH, "each row has 3");
  check_status(matrix(FDW_COLUMN_MAJOR, 1, x, 2), FDW_SHAPE_MISMATCH, "each column has 2");
  check_status(matrix(101, 3, x, 3), FDW_INVALID_ARGUMENT, "layout is 101");
}
