// Nothing overflows or underflows unless the weights themselves do.
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/weights.hpp>
#include <functional>

#include "support/testing.hpp"
#include "weights/samples.hpp"

using namespace fdw::test;

TEST_CASE("any spacing and offset keeps its digits") {
  const int n = GENERATE(5, 17, 40);
  for (const Doubles& x :
       {spaced_nodes(n, 0, 1e-14), spaced_nodes(n, 0, 1e14), spaced_nodes(n, 1e9, 1e-3),
        spaced_nodes(n, -1e-140, 1e-145), spaced_nodes(n, 0, 1e150)}) {
    CAPTURE(n, x[1]);
    CHECK(worst_row(fdw::diffmat(x, 2), x, 2, 13) <= 200 * n);
    const Doubles exact = ExactWeights(x).rounded(x[1], 2);
    for (const fdw::Method method :
         {fdw::Method::hybrid, fdw::Method::partial_products, fdw::Method::welfert,
          fdw::Method::series_inversion, fdw::Method::fornberg}) {
      CHECK(row_error(fdw::weights(x, 2, {.at = x[1], .method = method}), exact) <= 200 * n);
    }
  }
}

TEST_CASE("nodes may be further apart than the largest double") {
  CHECK(fdw::weights(Doubles{-1.5e308, 1.5e308}, 0) == Doubles{0.5, 0.5});
}

TEST_CASE("a point may be a hair from a node") {
  const Doubles x = lobatto_nodes(GENERATE(5, 33));
  const ExactWeights oracle(x);
  for (const double at : {1e-17, -1e-300, 5e-324, std::nextafter(1.0, 0.0)}) {
    for (int order = 0; order <= 2; ++order) {
      CHECK(row_error(fdw::weights(x, order, {.at = at}), oracle.rounded(at, order)) <= 132);
    }
  }
}

TEST_CASE("an order's factorial may overflow") {
  const Doubles x = spaced_nodes(201, -100, 1);
  CHECK(row_error(fdw::weights(x, 200), ExactWeights(x).rounded(0, 200)) <= 200 * 201);
}

TEST_CASE("thousands of nodes stay in range") {
  const Doubles x = lobatto_nodes(3001);
  const double corner = fdw::weights(x, 1, {.at = 1}).back();
  CHECK(std::abs(corner / ((2 * 3000.0 * 3000 + 1) / 6) - 1) < 1e-8);

  // The centred first derivative on 2k + 1 integers gives node 1 the weight k / (k + 1).
  const Doubles centred = fdw::weights(spaced_nodes(1201, -600, 1), 1);
  CHECK(std::abs(centred[601] - 600.0 / 601) < 1201 * unit_roundoff);
  CHECK(centred[0] == 0);
}

TEST_CASE("a point may be at any distance, until the weights overflow") {
  const auto [n, order] = GENERATE(table<int, int>({{6, 1}, {64, 4}, {70, 20}}));
  const Doubles x = spaced_nodes(n, 0, 1000);
  const ExactWeights oracle(x);
  // The weights grow by 2^64 a step.
  const double step = std::exp2(64.0 / (n - 1 - order));
  for (double at = n == 64 ? 1.07e9 / std::pow(step, 12) : 1e5;; at *= step) {
    CAPTURE(n, order, at);
    const Doubles exact = oracle.rounded(at, order);
    const auto correct = [&, order = order] {
      return fdw::weights(x, order, {.at = at, .rounding = fdw::Rounding::correct});
    };
    if (std::ranges::any_of(exact, [](double weight) { return std::isinf(weight); })) {
      check_refused(fdw::ErrorCode::out_of_range, "overflow", correct);
      check_refused(fdw::ErrorCode::out_of_range, "overflow",
                    [&, order = order] { fdw::weights(x, order, {.at = at}); });
      break;
    }
    CHECK(correct() == exact);
    for (const fdw::Method method : {fdw::Method::hybrid, fdw::Method::partial_products}) {
      CHECK(row_error(fdw::weights(x, order, {.at = at, .method = method}), exact) <= 200 * n);
    }
  }
}

TEST_CASE("every route refuses a row just when its largest weight is not a normal double") {
  for (const auto rounding : {fdw::Rounding::standard, fdw::Rounding::correct}) {
    // The largest weight of each row is 2 / h^2.
    for (const double h : {0x1p511, 0x1.6p511, 0x1.7p511, 0x1p512, 0x1p530, 5e161, 1e200}) {
      CAPTURE(rounding, h);
      const Doubles x = spaced_nodes(3, 0, h);
      const std::vector<std::function<double()>> routes{
          [&] { return fdw::weights(x, 2, {.rounding = rounding})[1]; },
          [&] { return fdw::diffmat(x, 2, {.rounding = rounding})(0, 1); },
          [&] {
            return fdw::diffmat(
                x, 2, {.method = fdw::Method::partial_products, .rounding = rounding})(0, 1);
          },
          [&] {
            const fdw::BasicStencilOperator band(spaced_nodes(30, 0, h), 2,
                                                 {.width = 3, .rounding = rounding});
            return band.csr(10, 1).values[1];
          }};
      for (const auto& route : routes) {
        if (h < 0x1.7p511) {
          CHECK(std::abs(route() * h * h + 2) < 1e-14);
        } else {
          check_refused(fdw::ErrorCode::out_of_range, "underflow", route);
        }
      }
    }
    check_refused(fdw::ErrorCode::out_of_range, "underflow", [&] {
      fdw::diffmat(Doubles{0, 5e161, 2e162, 5e163}, 2, {.rounding = rounding});
    });
    // A weight that underflows beside a normal one is +0.
    const Doubles lopsided{0, 1, 2, 1e200};
    CHECK(!has_negative_zero(fdw::weights(lopsided, 1, {.at = 2, .rounding = rounding})));
    CHECK(!has_negative_zero(
        row_of(fdw::diffmat(lopsided, 1, {.at = {0, 2}, .rounding = rounding}), 0)));
  }
}

TEST_CASE("the first row of a band may lie at any distance from the nodes") {
  const Doubles x = spaced_nodes(21, 0, 1);
  Doubles points = spaced_nodes(12, 2, 1);
  const auto first_row = [&](double at, int order) {
    points[0] = at;
    return fdw::BasicStencilOperator(x, order, {.width = 5, .at = points}).csr(0, 1).values;
  };
  const ExactWeights oracle(spaced_nodes(5, 0, 1));
  CHECK(row_error(first_row(-1e90, 1), oracle.rounded(-1e90, 1)) <= 200 * 5);
  check_refused(fdw::ErrorCode::out_of_range, "overflow", [&] { first_row(-1e100, 0); });
  check_refused(fdw::ErrorCode::out_of_range, "overflow", [&] { first_row(-1e200, 1); });
}

TEST_CASE("a Uniform grid follows the same rule of underflow") {
  check_refused(fdw::ErrorCode::out_of_range, "underflow", [] {
    fdw::BasicStencilOperator(fdw::Uniform{.points = 3, .spacing = 0x1p1022}, 1);
  });
  const fdw::BasicStencilOperator wide(fdw::Uniform{.points = 130, .spacing = 1e290}, 1,
                                       {.width = 121});
  std::vector<std::size_t> columns(wide.width());
  Doubles weights(wide.width());
  wide.row(columns, weights, 65);
  CHECK(!has_negative_zero(weights));
}
