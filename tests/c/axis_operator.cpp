#include <array>
#include <numbers>
#include <numeric>

#include "c/support.hpp"

using namespace fdw::test;

namespace {

template <class Function>
Doubles sampled_from(double start, std::size_t count, const Function& f) {
  Doubles values(count);
  for (std::size_t j = 0; j < count; ++j) values[j] = f(start + static_cast<double>(j));
  return values;
}

fdw_axis_operator_info info_of_any(const fdw_axis_operator* d) {
  fdw_axis_operator_info info{};
  REQUIRE(fdw_axis_operator_describe(d, &info) == FDW_OK);
  return info;
}

Doubles applied_by_any(const fdw_axis_operator* d, const Doubles& values) {
  Doubles result(info_of_any(d).rows);
  const std::size_t extents[3]{values.size(), 1, 1};
  REQUIRE(fdw_axis_operator_apply(d, result.data(), values.data(), extents, 0) == FDW_OK);
  return result;
}

Doubles applied_by_any(const OwnedHandle<fdw_stencil>& d, const Doubles& values) {
  return applied_by_any(fdw_stencil_as_axis_operator(d.get()), values);
}

}  // namespace

TEST_CASE("one set of C functions serves every kind of axis operator") {
  // Each kind multiplies the derivative of the longest wave on four nodes by its own factor.
  constexpr double h = std::numbers::pi / 2;
  const fdw_stencil_options periodic{.period = 4 * h};
  const fdw_compact_options pade{.period = 4 * h};
  const Doubles rotation{0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0};
  const auto stencil =
      created(fdw_stencil_create_uniform, 4U, h, 1, FDW_CLOSURE_ONE_SIDED, &periodic);
  const auto compact = created(fdw_compact_create_uniform, 4U, h, 1, &pade);
  const auto dense =
      created(fdw_axis_operator_create_matrix, rotation.data(), FDW_ROW_MAJOR, 4U, 4U, 4U);
  const auto fourier = created(fdw_axis_operator_create_fourier, 4U, 1, 0.0);
  const std::pair<const fdw_axis_operator*, double> kinds[] = {
      {fdw_stencil_as_axis_operator(stencil.get()), 1 / h},
      {fdw_compact_as_axis_operator(compact.get()), 1.5 / h},
      {dense.get(), 1},
      {fourier.get(), 1}};

  const Doubles sine{0, 1, 0, -1};
  const std::size_t across[3]{1, 4, 1};
  for (const auto& [d, factor] : kinds) {
    const Doubles cosine{factor, 0, -factor, 0};
    check_doubles(applied_by_any(d, sine), cosine);

    Doubles pairs{0, 0, 1, 2, 0, 0, -1, -2};
    REQUIRE(fdw_axis_operator_apply_complex(d, pairs.data(), pairs.data(), across, 1) == FDW_OK);
    check_doubles(pairs, {factor, 2 * factor, 0, 0, -factor, -2 * factor, 0, 0});

    const auto formula = created(fdw_operator_create);
    Doubles result(4);
    REQUIRE(fdw_operator_add_along(formula.get(), 2, d, 1) == FDW_OK);
    REQUIRE(fdw_operator_apply(formula.get(), result.data(), sine.data(), across, 0.5, 0) ==
            FDW_OK);
    check_doubles(result, cosine);

    std::array<std::int64_t, 2> starts{};
    std::array<std::int64_t, 4> columns{};
    REQUIRE(fdw_axis_operator_csr64(d, starts.data(), columns.data(), result.data(), 4, 2, 1) ==
            FDW_OK);
    double product = 0;
    for (std::int64_t k = 0; k < starts[1]; ++k) product += result[k] * sine[columns[k]];
    check_doubles({product}, {-factor});
  }
  CHECK(info_of_any(kinds[0].first).width == 3);
  CHECK(info_of_any(kinds[1].first).accuracy == 4);
  CHECK(info_of_any(kinds[3].first).period == 4 * h);
  CHECK(fdw_stencil_as_axis_operator(nullptr) == nullptr);
  check_status(fdw_axis_operator_norm(nullptr, nullptr, 0), FDW_INVALID_ARGUMENT, "d is a null");
}

TEST_CASE("C's diffusion takes layers at the midpoints, and a view of it follows an update") {
  const fdw_line line{.count = 5, .spacing = 1};
  const Doubles layers{1, 1, 4, 4};
  const auto d = created(fdw_stencil_create_diffusion_on, &line, layers.data(), 4U, nullptr);
  const fdw_axis_operator* view = fdw_stencil_as_axis_operator(d.get());
  const Doubles steady{0, 4, 8, 9, 10};
  check_doubles(applied_by_any(view, steady), {0, 0, 0, 0, 0});
  const Doubles even{2, 2, 2, 2};
  REQUIRE(fdw_stencil_update_coefficient(d.get(), even.data(), 4) == FDW_OK);
  CHECK(applied_by_any(view, steady)[2] == Approx(-6));
}

TEST_CASE("C's stencils smooth by a degree, of which zero is one") {
  const fdw_line line{.count = 5, .spacing = 1};
  const fdw_stencil_options five{.width = 5};
  int degree = 2;
  const fdw_stencil_design design{.degree = &degree};
  // Savitzky and Golay's table.
  CHECK(applied_by_any(created(fdw_stencil_create_on, &line, 0, &five, &design),
                       {0, 0, 35, 0, 0})[2] == Approx(17));
  degree = 0;
  CHECK(applied_by_any(created(fdw_stencil_create_on, &line, 0, &five, &design),
                       {0, 0, 35, 0, 0})[2] == Approx(7));
}

TEST_CASE("C's designed stencil keeps its tolerance on a wave that Taylor's does not") {
  const fdw_line line{.count = 32, .spacing = 1};
  const double k = 2 * std::numbers::pi * 6 / 32;
  const Doubles wave = sampled_from(0, 32, [&](double x) { return std::sin(k * x); });
  const auto speed_error = [&](const fdw_stencil_options& options,
                               const fdw_stencil_design& design) {
    return std::abs(
        applied_by_any(created(fdw_stencil_create_on, &line, 1, &options, &design), wave)[0] / k -
        1);
  };
  CHECK(speed_error({.width = 9, .accuracy = 2, .period = 32}, {.tolerance = 1e-3}) <= 1.001e-3);
  CHECK(speed_error({.width = 9, .accuracy = 2, .period = 32}, {.band = 1.3}) <= 1e-3);
  CHECK(speed_error({.width = 9, .period = 32}, {}) > 3e-3);
}

TEST_CASE("C's staggered pair goes to the midpoints and back, each with its norm") {
  const Doubles x = sampled_from(0, 20, [](double j) { return j; });
  const fdw_stencil_options options{.accuracy = 4};
  const fdw_stencil_design design{.closure = FDW_CLOSURE_SBP};
  Doubles between(19);
  REQUIRE(fdw_midpoints(between.data(), x.data(), 20, &options) == FDW_OK);
  check_doubles(between, sampled_from(0.5, 19, [](double t) { return t; }), 1e-12);
  for (const fdw_line line : {fdw_line{x.data(), 20, 0}, fdw_line{nullptr, 20, 1}}) {
    fdw_stencil* pair[2]{};
    REQUIRE(fdw_stencil_create_staggered(&pair[0], &pair[1], &line, &options, &design) == FDW_OK);
    const OwnedHandle<fdw_stencil> up(pair[0]);
    const OwnedHandle<fdw_stencil> down(pair[1]);
    const Doubles slopes = applied_by_any(up, sampled_from(0, 20, [](double t) { return t * t; }));
    check_doubles(slopes, sampled_from(0.5, 19, [](double t) { return 2 * t; }), 1e-11);
    check_doubles(applied_by_any(down, slopes), Doubles(20, 2), 1e-11);
    Doubles norm(19);
    REQUIRE(fdw_stencil_norm(up.get(), norm.data(), 19) == FDW_OK);
    CHECK(std::reduce(norm.begin(), norm.end()) == Approx(19));

    const fdw_line too_short{nullptr, 3, 1};
    CHECK(fdw_stencil_create_staggered(&pair[0], &pair[1], &too_short, &options, &design) !=
          FDW_OK);
    CHECK((pair[0] == nullptr && pair[1] == nullptr));
  }
}

TEST_CASE("C's filter takes its strength from the shortest wave, and leaves a constant") {
  const fdw_line line{.count = 8, .spacing = 1};
  const fdw_filter_options periodic{.accuracy = 4, .period = 8};
  const auto filter = created(fdw_stencil_create_filter, &line, 0.25, &periodic);
  check_doubles(applied_by_any(filter, {5, -3, 5, -3, 5, -3, 5, -3}), {4, -2, 4, -2, 4, -2, 4, -2});

  // Between walls it keeps the sum under the given norm.
  const Doubles norm{1, 2, 3, 4, 5, 6, 7, 8};
  const fdw_filter_options weighed{.accuracy = 2, .norm = norm.data()};
  const Doubles spread = applied_by_any(created(fdw_stencil_create_filter, &line, 1.0, &weighed),
                                        {0, 1, 0, 0, 0, 0, 0, 0});
  CHECK(spread[1] < 1);
  CHECK(std::inner_product(norm.begin(), norm.end(), spread.begin(), 0.0) == Approx(2));
}

TEST_CASE("C's cell operator and WENO give the edges of a parabola from its averages") {
  const fdw_line edges{.count = 9, .spacing = 1};
  const Doubles averages = sampled_from(0.5, 8, [](double x) { return x * x + 1.0 / 12; });
  const auto square = [](double x) { return x * x; };
  const fdw_stencil_options options{.accuracy = 4};
  check_doubles(applied_by_any(created(fdw_stencil_create_cells, &edges, 0, &options), averages),
                sampled_from(0, 9, square), 1e-12);

  const auto weno = created(fdw_weno_create, &edges, nullptr);
  std::size_t cells = 0;
  REQUIRE(fdw_weno_cells(weno.get(), &cells) == FDW_OK);
  CHECK(cells == 8);
  const std::size_t extents[3]{1, 8, 1};
  Doubles found(8);
  for (const int edge : {FDW_END_FIRST, FDW_END_LAST}) {
    REQUIRE(fdw_weno_apply(weno.get(), found.data(), averages.data(), extents, 1, edge) == FDW_OK);
    check_doubles(found, sampled_from(edge, 8, square), 1e-12);
  }
  check_status(fdw_weno_apply(weno.get(), found.data(), averages.data(), extents, 1, 2),
               FDW_INVALID_ARGUMENT, "FDW_END_FIRST or");
  CHECK(fdw_weno_apply(weno.get(), found.data(), averages.data(), extents, 0, 0) ==
        FDW_SHAPE_MISMATCH);
}

TEST_CASE("C's WENO keeps a jump, unless a large epsilon makes it linear") {
  const fdw_line edges{.count = 9, .spacing = 1};
  const std::size_t extents[3]{8, 1, 1};
  const auto before_jump = [&](const fdw_weno_options& options) {
    std::array<float, 8> u{0, 0, 0, 0, 1, 1, 1, 1};
    const auto weno = created(fdw_weno_create, &edges, &options);
    REQUIRE(fdw_weno_apply_float(weno.get(), u.data(), u.data(), extents, 0, FDW_END_LAST) ==
            FDW_OK);
    return u[3];
  };
  CHECK(std::abs(before_jump({.period = 8})) < 1e-6);
  CHECK(before_jump({.blend = FDW_BLEND_JIANG_SHU, .epsilon = 1e8}) == Approx((27 - 3) / 60.0));
  CHECK(before_jump({.accuracy = 3, .epsilon = 1e8}) == Approx(1 / 3.0));
}

TEST_CASE("a line in C has nodes or a spacing, and not both") {
  const Doubles x{0, 1, 2};
  fdw_stencil* d = nullptr;
  const fdw_line both{x.data(), 3, 1};
  const fdw_line neither{nullptr, 3, 0};
  check_status(fdw_stencil_create_on(&d, &both, 1, nullptr, nullptr), FDW_INVALID_ARGUMENT, "both");
  check_status(fdw_stencil_create_on(&d, &neither, 1, nullptr, nullptr), FDW_INVALID_ARGUMENT,
               "neither");
  check_status(fdw_stencil_create_on(&d, nullptr, 1, nullptr, nullptr), FDW_INVALID_ARGUMENT,
               "line is a null");
}
