// Summation by parts, uniform grids and compact operators through the C interface.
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

const Doubles first_eight{0, 1, 2, 3, 4, 5, 6, 7};

// Released callers were compiled with these.
static_assert(sizeof(fdw_stencil_options) == 4 * sizeof(int) + sizeof(double) + 2 * sizeof(void*));
static_assert(offsetof(fdw_stencil_info, accuracy) == 3 * sizeof(std::size_t) + sizeof(int));

}  // namespace

TEST_CASE("C has the closure that sums by parts, with Strand's norm") {
  fdw_stencil_options options{};
  options.accuracy = 4;
  const auto stored =
      created(fdw_stencil_create_with_closure, first_eight.data(), 8, 1, FDW_CLOSURE_SBP, &options);
  const auto uniform = created(fdw_stencil_create_uniform, 8, 48.0, 1, FDW_CLOSURE_SBP, &options);
  Doubles h(8);
  REQUIRE(fdw_stencil_norm(uniform.get(), h.data(), 8) == FDW_OK);
  check_doubles(h, {17, 59, 43, 49, 49, 43, 59, 17});
  REQUIRE(fdw_stencil_norm(stored.get(), h.data(), 8) == FDW_OK);
  check_doubles({h[0], h[1]}, {17.0 / 48, 59.0 / 48});
  int inside = 0;
  REQUIRE(fdw_stencil_inner_accuracy(stored.get(), &inside) == FDW_OK);
  CHECK(inside == 4);

  check_status(fdw_stencil_norm(stored.get(), h.data(), 7), FDW_SHAPE_MISMATCH, "8 nodes");
  const auto plain = created(fdw_stencil_create, first_eight.data(), 8, 1, nullptr);
  check_status(fdw_stencil_norm(plain.get(), h.data(), 8), FDW_INVALID_ARGUMENT, "sbp");
  fdw_stencil* refused = plain.get();
  check_status(fdw_stencil_create_uniform(&refused, 8, 1, 1, 7, nullptr), FDW_INVALID_ARGUMENT,
               "7");
  CHECK(refused == nullptr);
  check_status(fdw_stencil_create_uniform(&refused, SIZE_MAX, 1, 1, 0, nullptr), FDW_LIMIT_EXCEEDED,
               "negative size");
}

TEST_CASE("C has diffusion") {
  const Doubles a{1, 2, 3, 4, 5, 6, 7, 8};
  const Doubles u{0, 1, 4, 9, 16, 25, 36, 49};
  Doubles g(8);
  const auto stored =
      created(fdw_stencil_create_diffusion, first_eight.data(), 8, a.data(), nullptr);
  REQUIRE(fdw_stencil_apply(stored.get(), g.data(), u.data(), 8) == FDW_OK);
  check_doubles({g[2], g[5]}, {10, 22}, 1e-12);  // ((1 + x) 2x)' = 2 + 4x
  const auto wider = created(fdw_stencil_create_uniform_diffusion, 8, 2.0, a.data(), nullptr);
  REQUIRE(fdw_stencil_apply(wider.get(), g.data(), u.data(), 8) == FDW_OK);
  check_doubles({g[2], g[5]}, {2.5, 5.5}, 1e-12);

  fdw_stencil* refused = nullptr;
  check_status(fdw_stencil_create_uniform_diffusion(&refused, 8, 1, nullptr, nullptr),
               FDW_INVALID_ARGUMENT, "coefficient is a null");
}

TEST_CASE("a compact operator from C differentiates quartics") {
  const auto d = created(fdw_compact_create, first_eight.data(), 8, 1, nullptr);
  Doubles f;
  Doubles slopes;
  for (const double x : first_eight) {
    f.insert(f.end(), {std::pow(x, 4), x});
    slopes.insert(slopes.end(), {4 * std::pow(x, 3), 1});
  }
  Doubles g(16);
  const std::array<std::size_t, 3> extents{2, 8, 1};
  REQUIRE(fdw_compact_apply_along(d.get(), g.data(), f.data(), extents.data(), 1) == FDW_OK);
  check_doubles(g, slopes, 1e-10);
  g.resize(8);
  REQUIRE(fdw_compact_apply(d.get(), g.data(), first_eight.data(), 8) == FDW_OK);
  check_doubles(g, Doubles(8, 1), 1e-13);

  check_status(fdw_compact_apply(d.get(), g.data(), f.data(), 7), FDW_SHAPE_MISMATCH, "7");
  check_status(fdw_compact_apply(nullptr, g.data(), f.data(), 8), FDW_INVALID_ARGUMENT,
               "compact is a null");
}

TEST_CASE("C gets both sides of Lele's sixth-order scheme") {
  fdw_compact_options options{};
  options.accuracy = 6;
  options.period = 8;
  const auto d = created(fdw_compact_create_uniform, 8, 1.0, 1, &options);
  fdw_compact_info info{};
  REQUIRE(fdw_compact_describe(d.get(), &info) == FDW_OK);
  CHECK(std::array{info.size, info.left_entries, info.right_entries} ==
        std::array<std::size_t, 3>{8, 24, 32});
  CHECK(std::array{info.order, info.accuracy, info.inner_accuracy} == std::array{1, 6, 6});

  Doubles values(32);
  std::array<std::int32_t, 9> starts{};
  std::array<std::int32_t, 32> columns{};
  REQUIRE(fdw_compact_csr(d.get(), starts.data(), columns.data(), values.data(), 24,
                          FDW_SIDE_LEFT) == FDW_OK);
  CHECK(std::array{starts[8], columns[0], columns[1], columns[2]} == std::array{24, 0, 1, 7});
  check_doubles({values[0], values[1], values[2]}, {1, 1.0 / 3, 1.0 / 3});
  std::array<std::int64_t, 9> long_starts{};
  std::array<std::int64_t, 32> long_columns{};
  REQUIRE(fdw_compact_csr64(d.get(), long_starts.data(), long_columns.data(), values.data(), 32,
                            FDW_SIDE_RIGHT) == FDW_OK);
  CHECK(long_columns[3] == 7);
  check_doubles({values[0], values[1], values[2], values[3]},
                {7.0 / 9, 1.0 / 36, -1.0 / 36, -7.0 / 9});

  check_status(
      fdw_compact_csr(d.get(), starts.data(), columns.data(), values.data(), 24, FDW_SIDE_RIGHT),
      FDW_SHAPE_MISMATCH, "right_entries");
  check_status(fdw_compact_csr(d.get(), starts.data(), columns.data(), values.data(), 32, 2),
               FDW_INVALID_ARGUMENT, "side is 2");
}

TEST_CASE("each option from C reaches the compact operator") {
  const auto described = [](const fdw_compact_options& options) {
    fdw_compact_info info{};
    REQUIRE(fdw_compact_describe(created(fdw_compact_create_uniform, 40, 1.0, 1, &options).get(),
                                 &info) == FDW_OK);
    return info;
  };
  fdw_compact_options options{};
  options.width = 5;
  options.coupling = 2;
  CHECK(described(options).inner_accuracy == 8);

  // Lele's third-order closure: f'(0) + 2 f'(1), from three nodes.
  options = {};
  options.closure_width = 3;
  CHECK(described(options).accuracy == 2);
  options.closure_coupling = 1;
  CHECK(described(options).accuracy == 3);

  options = {};
  options.accuracy = 4;
  options.closure = FDW_CLOSURE_SBP;
  const auto d = created(fdw_compact_create_uniform, 40, 1.0, 1, &options);
  Doubles h(40);
  Doubles u(40);
  Doubles g(40);
  for (std::size_t i = 0; i < 40; ++i) u[i] = std::cos(static_cast<double>(i * i));
  REQUIRE(fdw_compact_norm(d.get(), h.data(), 40) == FDW_OK);
  REQUIRE(fdw_compact_apply(d.get(), g.data(), u.data(), 40) == FDW_OK);
  double integral = 0;
  for (std::size_t i = 0; i < 40; ++i) integral += 2 * h[i] * u[i] * g[i];
  check_doubles({integral}, {u[39] * u[39] - 1}, 1e-12);
}
