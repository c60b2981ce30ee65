// Operators on whole grids through the C interface. examples/c/solvers.c steps one in time.
#include <fdweights/fdweights.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "c/support.hpp"

using fdw::test::check_doubles;
using fdw::test::check_status;
using fdw::test::created;
using fdw::test::Doubles;

namespace {

using ExtentsInC = std::array<std::size_t, 3>;

/// Differences of neighbours along axis 0, from three values to two.
fdw::test::OwnedHandle<fdw_operator> neighbour_differences() {
  const Doubles by_rows{-1, 1, 0, 99, 0, -1, 1, 99};
  auto op = created(fdw_operator_create);
  REQUIRE(fdw_operator_add_matrix(op.get(), 1, by_rows.data(), FDW_ROW_MAJOR, 4, 2, 3, 0) ==
          FDW_OK);
  return op;
}

}  // namespace

TEST_CASE("C builds a formula term by term") {
  const ExtentsInC extents{4, 3, 6};
  Doubles u;
  Doubles c;
  Doubles expected;
  for (const double z : {0, 1, 2, 3, 4, 5}) {
    for (const double y : {0, 1, 2}) {
      for (const double x : {0, 1, 2, 3}) {
        u.push_back(x * x * y * z * z);
        c.push_back(1 + x + z);
        expected.push_back(2 * (c.back() * (x * z * z + 6 * x * x * y * z) - u.back()));
      }
    }
  }
  const auto dx = created(fdw_operator_create);
  const auto dy = created(fdw_operator_create);
  const auto op = created(fdw_operator_create);
  const auto first = [](std::size_t n) {
    return created(fdw_stencil_create_uniform, n, 1.0, 1, FDW_CLOSURE_ONE_SIDED, nullptr);
  };
  REQUIRE(fdw_operator_add_stencil(dx.get(), 1, first(4).get(), 0) == FDW_OK);
  REQUIRE(fdw_operator_add_stencil(dy.get(), 1, first(3).get(), 1) == FDW_OK);
  REQUIRE(fdw_operator_add_product(op.get(), 0.5, dx.get(), dy.get()) == FDW_OK);
  REQUIRE(fdw_operator_add_compact(op.get(), 3,
                                   created(fdw_compact_create_uniform, 6, 1.0, 1, nullptr).get(),
                                   2) == FDW_OK);
  REQUIRE(fdw_operator_multiply(op.get(), c.data(), extents.data()) == FDW_OK);
  REQUIRE(fdw_operator_add_identity(op.get(), -1) == FDW_OK);
  REQUIRE(fdw_operator_add(op.get(), 1, op.get()) == FDW_OK);

  Doubles g(u.size(), std::nan(""));
  REQUIRE(fdw_operator_apply(op.get(), g.data(), u.data(), extents.data(), 1, 0) == FDW_OK);
  check_doubles(g, expected, 1e-9);
}

TEST_CASE("in a product from C the second factor acts first") {
  const auto weigh = created(fdw_operator_create);
  const ExtentsInC extents{3, 1, 1};
  const Doubles c{1, 2, 4};
  REQUIRE(fdw_operator_add_identity(weigh.get(), 1) == FDW_OK);
  REQUIRE(fdw_operator_multiply(weigh.get(), c.data(), extents.data()) == FDW_OK);
  const auto op = created(fdw_operator_create);
  REQUIRE(fdw_operator_add_product(op.get(), 1, neighbour_differences().get(), weigh.get()) ==
          FDW_OK);
  Doubles g(2);
  REQUIRE(fdw_operator_apply(op.get(), g.data(), c.data(), extents.data(), 1, 0) == FDW_OK);
  CHECK(g == Doubles{3, 12});
}

TEST_CASE("C applies a formula to each type of data, with scale and keep") {
  const auto op = neighbour_differences();
  const ExtentsInC extents{3, 1, 1};
  ExtentsInC after{};
  REQUIRE(fdw_operator_result_extents(op.get(), after.data(), extents.data()) == FDW_OK);
  CHECK(after == ExtentsInC{2, 1, 1});

  const Doubles f{1, 0, 2, 1, 5, 3};
  Doubles g{1, 2};
  REQUIRE(fdw_operator_apply(op.get(), g.data(), f.data(), extents.data(), 10, -1) == FDW_OK);
  CHECK(g == Doubles{-11, 18});

  const std::array scale{0.0, 1.0};
  const std::array keep{2.0, 0.0};
  g = {1, 0, 0, 1};
  REQUIRE(fdw_operator_apply_complex(op.get(), g.data(), f.data(), extents.data(), scale.data(),
                                     keep.data()) == FDW_OK);
  CHECK(g == Doubles{1, 1, -2, 5});

  const std::array<float, 3> single{2, 3, 7};
  std::array<float, 2> result{1, 1};
  REQUIRE(fdw_operator_multiply_float(op.get(), single.data(), after.data()) == FDW_OK);
  REQUIRE(fdw_operator_apply_float(op.get(), result.data(), single.data(), extents.data(), 2, 1) ==
          FDW_OK);
  CHECK(result == std::array<float, 2>{5, 25});
}

TEST_CASE("C gets a formula's matrix") {
  const auto op = neighbour_differences();
  const ExtentsInC extents{3, 2, 1};
  std::size_t entries = 0;
  REQUIRE(fdw_operator_entries(op.get(), &entries, extents.data()) == FDW_OK);
  REQUIRE(entries == 8);
  Doubles values(8);
  std::vector<std::int32_t> starts(5);
  std::vector<std::int32_t> columns(8);
  REQUIRE(fdw_operator_csr(op.get(), starts.data(), columns.data(), values.data(), 8,
                           extents.data()) == FDW_OK);
  CHECK(starts == std::vector{0, 2, 4, 6, 8});
  CHECK(columns == std::vector{0, 1, 1, 2, 3, 4, 4, 5});
  CHECK(values == Doubles{-1, 1, -1, 1, -1, 1, -1, 1});
  std::vector<std::int64_t> long_starts(5);
  std::vector<std::int64_t> long_columns(8);
  REQUIRE(fdw_operator_csr64(op.get(), long_starts.data(), long_columns.data(), values.data(), 8,
                             extents.data()) == FDW_OK);
  CHECK(long_columns == std::vector<std::int64_t>(columns.begin(), columns.end()));
  check_status(
      fdw_operator_csr(op.get(), starts.data(), columns.data(), values.data(), 7, extents.data()),
      FDW_SHAPE_MISMATCH, "fdw_operator_entries");
}

TEST_CASE("a refusal in C leaves the formula and the result as they were") {
  const auto op = neighbour_differences();
  const auto d = created(fdw_stencil_create_uniform, 3, 1.0, 1, FDW_CLOSURE_ONE_SIDED, nullptr);
  check_status(fdw_operator_add_stencil(op.get(), 1, d.get(), 3), FDW_INVALID_ARGUMENT, "axis");
  check_status(fdw_operator_add_stencil(op.get(), std::nan(""), d.get(), 0), FDW_NOT_FINITE,
               "finite");
  check_status(fdw_operator_add_stencil(op.get(), 1, nullptr, 0), FDW_INVALID_ARGUMENT,
               "stencil is a null");
  check_status(fdw_operator_add_identity(nullptr, 1), FDW_INVALID_ARGUMENT, "op is a null");

  const Doubles f{1, 2, 4, 8};
  Doubles g{7, 7};
  const auto apply = [&](const ExtentsInC& extents) {
    return fdw_operator_apply(op.get(), g.data(), f.data(), extents.data(), 1, 0);
  };
  check_status(apply({4, 1, 1}), FDW_SHAPE_MISMATCH, "4");
  check_status(apply({3, SIZE_MAX, 1}), FDW_LIMIT_EXCEEDED, "negative size");
  CHECK(g == Doubles{7, 7});
  REQUIRE(apply({3, 1, 1}) == FDW_OK);
  CHECK(g == Doubles{1, 2});
}
