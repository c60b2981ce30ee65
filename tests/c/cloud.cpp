#include <array>

#include "c/support.hpp"

using namespace fdw::test;

namespace {

/// Thirty nodes on a spiral, as x, y, x, y and so on.
Doubles spiral_by_rows() {
  Doubles nodes;
  for (int k = 1; k <= 30; ++k) {
    nodes.push_back(std::sqrt(k) * std::cos(2.4 * k));
    nodes.push_back(std::sqrt(k) * std::sin(2.4 * k));
  }
  return nodes;
}

/// The matrix times the samples of x^2 + 3 x y at the spiral's nodes.
Doubles times_spiral_quadratic(const fdw_sparse* matrix) {
  const Doubles nodes = spiral_by_rows();
  Doubles f;
  for (std::size_t k = 0; k < 60; k += 2) f.push_back(nodes[k] * (nodes[k] + 3 * nodes[k + 1]));
  fdw_sparse_info info{};
  REQUIRE(fdw_sparse_describe(matrix, &info) == FDW_OK);
  REQUIRE(fdw_sparse_apply(matrix, f.data(), f.data(), f.size()) == FDW_OK);
  f.resize(info.rows);
  return f;
}

}  // namespace

TEST_CASE("C's cloud differentiates a quadratic, at its nodes and at a share of other points") {
  const Doubles nodes = spiral_by_rows();
  for (const int fit : {FDW_FIT_SPLINE, FDW_FIT_LEAST_SQUARES}) {
    const fdw_cloud_options options{.degree = 2, .width = 14, .fit = fit};
    const auto cloud =
        created(fdw_cloud_create, nodes.data(), FDW_ROW_MAJOR, 2U, 30U, 2U, &options);
    fdw_sparse* made[2]{};
    REQUIRE(fdw_cloud_matrix(cloud.get(), made, "xx + 2*xy", nullptr) == FDW_OK);
    const OwnedHandle<fdw_sparse> second(made[0]);
    check_doubles(times_spiral_quadratic(second.get()), Doubles(30, 8), 1e-10);
    fdw_sparse_info info{};
    REQUIRE(fdw_sparse_describe(second.get(), &info) == FDW_OK);
    CHECK(info.entries == 420);

    const Doubles at{9, 1, 2, 9, /* y: */ 9, 1, 0.5, 9};
    const std::size_t two = 2;
    const fdw_cloud_rows rows{at.data(), 4, FDW_COLUMN_MAJOR, 4, 1, &two};
    const char* const derivatives[] = {"1", "y"};
    REQUIRE(fdw_cloud_matrices(cloud.get(), made, derivatives, 2, &rows) == FDW_OK);
    check_doubles(times_spiral_quadratic(OwnedHandle<fdw_sparse>(made[0]).get()), {4, 7}, 1e-10);
    check_doubles(times_spiral_quadratic(OwnedHandle<fdw_sparse>(made[1]).get()), {3, 6}, 1e-10);

    CHECK(fdw_cloud_matrix(cloud.get(), made, "z", nullptr) != FDW_OK);
    CHECK(made[0] == nullptr);
    check_status(fdw_cloud_matrix(cloud.get(), made, nullptr, nullptr), FDW_INVALID_ARGUMENT,
                 "derivative is a null");
  }
}

TEST_CASE("C's sparse matrix gives back its rows, and refuses those that are not rows") {
  using Indices = std::array<std::int32_t, 3>;
  Indices starts{0, 2, 3};
  Indices columns{0, 2, 1};
  Doubles values{5, 0, 7};
  const auto matrix =
      created(fdw_sparse_create, starts.data(), columns.data(), values.data(), 2U, 3U);
  check_status(fdw_sparse_csr(matrix.get(), starts.data(), columns.data(), values.data(), 1),
               FDW_SHAPE_MISMATCH, "capacity is 1");
  REQUIRE(fdw_sparse_csr(matrix.get(), starts.data(), columns.data(), values.data(), 2) == FDW_OK);
  CHECK(starts == Indices{0, 1, 2});
  CHECK((columns[1] == 1 && values[1] == 7));
  CHECK(fdw_sparse_apply(matrix.get(), values.data(), values.data(), 2) == FDW_SHAPE_MISMATCH);

  const auto refuses = [](Indices begin, Indices places, double value, int status,
                          const char* words) {
    fdw_sparse* none = nullptr;
    const Doubles entries(3, value);
    check_status(fdw_sparse_create(&none, begin.data(), places.data(), entries.data(), 2, 3),
                 status, words);
  };
  refuses({1, 2, 3}, {0, 1, 2}, 1, FDW_INVALID_ARGUMENT, "starts");
  refuses({0, 3, 2}, {0, 1, 2}, 1, FDW_INVALID_ARGUMENT, "starts");
  refuses({0, 2, 3}, {1, 1, 2}, 1, FDW_INVALID_ARGUMENT, "must ascend");
  refuses({0, 2, 3}, {0, 1, 3}, 1, FDW_INVALID_ARGUMENT, "row 1 has an entry in column 3");
  refuses({0, 2, 3}, {0, 1, 2}, NAN, FDW_NOT_FINITE, "row 0 and column 0");
}
