#include <array>

#include "c/support.hpp"

using namespace fdw::test;

namespace {

const Doubles six_nodes{0, 1, 2, 3, 4, 5};
constexpr std::size_t six_by_one[3]{6, 1, 1};

/// The sum of the second derivatives on six nodes, along this many axes.
OwnedHandle<fdw_operator> laplacian_on_six(std::size_t dimensions) {
  const auto d2 = created(fdw_stencil_create, six_nodes.data(), 6U, 2, nullptr);
  auto sum = created(fdw_operator_create);
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    REQUIRE(fdw_operator_add_stencil(sum.get(), 1, d2.get(), axis) == FDW_OK);
  }
  return sum;
}

OwnedHandle<fdw_factors> factored_in_c(const fdw_boundary* walls, std::size_t dimensions,
                                       int solver) {
  fdw_factors* factors = nullptr;
  const int status =
      fdw_boundary_factor(walls, &factors, laplacian_on_six(dimensions).get(), solver);
  INFO(fdw_last_error());
  REQUIRE(status == FDW_OK);
  return OwnedHandle<fdw_factors>(factors);
}

Doubles solved_on_six(const fdw_boundary* walls, double f,
                      const fdw_solve_options* options = nullptr) {
  Doubles u(6, f);
  const auto factors = factored_in_c(walls, 1, FDW_SOLVER_AUTOMATIC);
  const int status =
      fdw_boundary_solve(walls, u.data(), factors.get(), u.data(), six_by_one, options);
  INFO(fdw_last_error());
  REQUIRE(status == FDW_OK);
  return u;
}

}  // namespace

TEST_CASE("C solves u'' = 2 with a Robin end, by every kind of axis") {
  const auto stencil = created(fdw_stencil_create, six_nodes.data(), 6U, 1, nullptr);
  const auto compact = created(fdw_compact_create, six_nodes.data(), 6U, 1, nullptr);
  const fdw_condition ends[] = {{0, FDW_END_FIRST, {1}, 0, 0}, {0, FDW_END_LAST, {2, 3}, 80, 0}};
  for (const fdw_axis axis :
       {fdw_axis{6, six_nodes.data(), nullptr},
        fdw_axis{6, nullptr, fdw_stencil_as_axis_operator(stencil.get())},
        fdw_axis{6, six_nodes.data(), fdw_compact_as_axis_operator(compact.get())}}) {
    const auto walls = created(fdw_boundary_create, &axis, 1U, ends, 2U);
    check_doubles(solved_on_six(walls.get(), 2), {0, 1, 4, 9, 16, 25}, 1e-11);
  }
}

TEST_CASE("C imposes walls off the nodes, and several equations at one end") {
  const fdw_axis axis{6, six_nodes.data(), nullptr};
  const fdw_condition ends[] = {{0, FDW_END_FIRST, {1}, 0.25, -0.5},
                                {0, FDW_END_LAST, {1}, 25, 0},
                                {0, FDW_END_LAST, {0, 0, 1}, 0, 0}};
  const auto walls = created(fdw_boundary_create, &axis, 1U, ends, 3U);
  const double curvature = 2;
  REQUIRE(fdw_boundary_set_values(walls.get(), 0, FDW_END_LAST, 1, &curvature, 1) == FDW_OK);
  Doubles u{7, 1, 4, 9, 7, 7};
  REQUIRE(fdw_boundary_impose(walls.get(), u.data(), six_by_one) == FDW_OK);
  check_doubles(u, {0, 1, 4, 9, 16, 25}, 1e-11);
  std::array<float, 6> single{7, 1, 4, 9, 7, 7};
  REQUIRE(fdw_boundary_impose_float(walls.get(), single.data(), six_by_one) == FDW_OK);
  CHECK(single[4] == Approx(16));
}

TEST_CASE("C solves in the plane by each solver, with values set after the factors") {
  const fdw_axis axes[] = {{6, nullptr, nullptr}, {6, nullptr, nullptr}};
  const fdw_condition sides[] = {
      {0, 0, {1}, 0, 0}, {0, 1, {1}, 0, 0}, {1, 0, {1}, 0, 0}, {1, 1, {1}, 0, 0}};
  Doubles exact;
  for (const double y : six_nodes) {
    for (const double x : six_nodes) exact.push_back(x * x + 2 * y * y + x * y);
  }
  const std::size_t extents[3]{6, 6, 1};
  for (const int solver : {FDW_SOLVER_DIRECT, FDW_SOLVER_SEPARABLE, FDW_SOLVER_ITERATIVE}) {
    const auto walls = created(fdw_boundary_create, axes, 2U, sides, 4U);
    const auto factors = factored_in_c(walls.get(), 2, solver);
    for (const fdw_condition& side : sides) {
      REQUIRE(fdw_boundary_set_values(walls.get(), side.axis, side.end, 0, exact.data(), 36) ==
              FDW_OK);
    }
    fdw_solve_report report{};
    const fdw_solve_options options{.report = &report};
    Doubles u(36, 6);
    REQUIRE(fdw_boundary_solve(walls.get(), u.data(), factors.get(), u.data(), extents, &options) ==
            FDW_OK);
    check_doubles(u, exact, 1e-9);
    CHECK(report.solver == solver);
    CHECK((report.error > 0 && report.error < 1e-8));
  }
}

TEST_CASE("C fixes a free constant by its mean") {
  const fdw_axis axis{6, six_nodes.data(), nullptr};
  const fdw_condition ends[] = {{0, FDW_END_FIRST, {0, 1}, 1, 0}, {0, FDW_END_LAST, {0, 1}, 1, 0}};
  const double mean = 2.5;
  const fdw_solve_options options{.mean = &mean};
  check_doubles(solved_on_six(created(fdw_boundary_create, &axis, 1U, ends, 2U).get(), 0, &options),
                six_nodes, 1e-11);
}

TEST_CASE("C's constraints may be any rows") {
  // u[5] - u[0] = g[0] and u[0] + u[1] = g[1].
  const std::int64_t starts[] = {0, 2, 4};
  const std::int64_t columns[] = {0, 5, 0, 1};
  const double weights[] = {-1, 1, 1, 1};
  const std::size_t nodes[] = {5, 0};
  const auto b = created(fdw_sparse_create64, starts, columns, weights, 2U, 6U);
  Doubles g{25, 1};
  const auto walls = created(fdw_boundary_create_rows, nodes, b.get(), g.data(), 2U, six_by_one);
  check_doubles(solved_on_six(walls.get(), 2), {0, 1, 4, 9, 16, 25}, 1e-11);
  g = {5, 1};
  REQUIRE(fdw_boundary_set_row_values(walls.get(), g.data(), 2) == FDW_OK);
  check_doubles(solved_on_six(walls.get(), 0), six_nodes, 1e-11);
}

TEST_CASE("C refuses conditions that fit no grid, and data that are transposed") {
  fdw_boundary* none = nullptr;
  const auto refuses = [&](fdw_axis axis, fdw_condition condition, int status, const char* words) {
    check_status(fdw_boundary_create(&none, &axis, 1, &condition, 1), status, words);
  };
  const auto d = created(fdw_stencil_create, six_nodes.data(), 6U, 1, nullptr);
  refuses({6, nullptr, nullptr}, {1, 0, {1}, 0, 0}, FDW_INVALID_ARGUMENT, "on axis 1");
  refuses({6, nullptr, nullptr}, {0, 2, {1}, 0, 0}, FDW_INVALID_ARGUMENT, "the end is 2");
  refuses({6, nullptr, nullptr}, {0, 0, {1}, 0, 0.5}, FDW_INVALID_ARGUMENT, "its nodes");
  refuses({5, nullptr, fdw_stencil_as_axis_operator(d.get())}, {0, 0, {1}, 0, 0},
          FDW_SHAPE_MISMATCH, "has 6 nodes");

  const fdw_axis axes[] = {{5, nullptr, nullptr}, {3, nullptr, nullptr}};
  const fdw_condition wall{0, 0, {1}, 7, 0};
  const std::size_t transposed[3]{3, 5, 1};
  Doubles u(15);
  CHECK(fdw_boundary_impose(created(fdw_boundary_create, axes, 2U, &wall, 1U).get(), u.data(),
                            transposed) == FDW_SHAPE_MISMATCH);
  CHECK(u == Doubles(15));
}
