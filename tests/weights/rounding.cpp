// Correct rounding, and the error bound that it rests on.
#include <cfenv>
#include <fdweights/weights.hpp>

#include "kernels/dense/panels.hpp"
#include "support/testing.hpp"
#include "weights/samples.hpp"

using namespace fdw::test;

namespace {

void check_nearest(const Doubles& x, int order, double at) {
  CAPTURE(x.size(), order, at);
  const Doubles nearest = ExactWeights(x).rounded(at, order);
  on_every_target([&] {
    const Doubles found = fdw::weights(x, order, {.at = at, .rounding = fdw::Rounding::correct});
    CHECK((found == nearest && !has_negative_zero(found)));
  });
}

}  // namespace

TEST_CASE("whole matrices are correctly rounded on every vector target") {
  std::mt19937_64 random(5);
  for (const Doubles& x : {lobatto_nodes(19), spaced_nodes(20, -3, 1), random_nodes(13, random)}) {
    const ExactWeights oracle(x);
    for (const int order : {0, 1, 2, 4, 7, 12}) {
      fdw::Matrix<double> nearest(x.size(), x.size());
      for (std::size_t i = 0; i < x.size(); ++i) {
        const Doubles row = oracle.rounded(x[i], order);
        for (std::size_t j = 0; j < x.size(); ++j) nearest(i, j) = row[j];
      }
      on_every_target([&] {
        CAPTURE(x.size(), order);
        CHECK(fdw::diffmat(x, order, {.rounding = fdw::Rounding::correct}) == nearest);
      });
    }
  }
}

TEST_CASE("random stencils are correctly rounded") {
  std::mt19937_64 random(6);
  for (int trial = 0; trial < 30; ++trial) {
    const int n = 1 + static_cast<int>(random() % 80);
    const Doubles x = random_nodes(n, random);
    check_nearest(x, static_cast<int>(random() % std::min(n, 20)), trial % 2 == 0 ? x[0] : 0.4);
  }
}

TEST_CASE("true zeros, ties and near ties are decided") {
  check_nearest(spaced_nodes(18, -8, 1), 2, 0);
  check_nearest({-0.1, 0, 0.1, 0.7}, 2, 0);
  // The weight 1 - z is halfway between two doubles, or a hair to either side.
  for (const double z : {0x1p-54, 0x3p-54, 0x1.0000000000001p-54, 0x1.fffffffffffffp-55}) {
    check_nearest({0, 1}, 0, z);
    check_nearest({0, 3}, 0, 3 * z);
  }
  // Closer to a tie than MPFR's bound can tell.
  check_nearest({0x1p-400, 1}, 0, 0x1p-54);
  check_nearest({-0x1p-400, 1}, 0, 0x1p-54);
}

TEST_CASE("weights at the ends of double's range are correctly rounded") {
  check_nearest({0, 1e155, 2.5e155}, 2, 0);
  check_nearest({0, 1.1e-154, 2.5e-154}, 2, 0);
  check_nearest({0, 5e-324, 1, 1e300}, 0, 1e-320);
  check_nearest(lobatto_nodes(9), 1, 1e-310);
}

TEST_CASE("the caller's rounding mode neither matters nor changes") {
  const Doubles x = lobatto_nodes(12);
  const Doubles nearest = ExactWeights(x).rounded(0.3, 3);
  std::fesetround(FE_UPWARD);
  const Doubles found = fdw::weights(x, 3, {.at = 0.3, .rounding = fdw::Rounding::correct});
  const volatile double tiny = 0x1p-60;
  const volatile double sum = 1 + tiny;
  std::fesetround(FE_TONEAREST);
  CHECK(found == nearest);
  CHECK(sum > 1);
}

TEST_CASE("the exact weight lies inside each double-word enclosure") {
  using namespace fdw::detail;
  std::mt19937_64 random(7);
  const Memory heap = std::pmr::new_delete_resource();
  double closest = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const std::size_t n = 3 + random() % 75;
    const std::size_t order = random() % std::min<std::size_t>(n, 12);
    const auto size = static_cast<int>(n);
    const Doubles x = trial % 3 == 0 ? lobatto_nodes(size) : random_nodes(size, random);
    const Doubles points(max_lanes, trial % 2 == 0 ? x[0] : 0.123);
    const auto exact = ExactWeights(x).exact(points[0], static_cast<int>(order));
    on_every_target([&] {
      Doubles entries(n * max_lanes);
      Doubles highs(entries);
      Doubles lows(entries);
      Doubles radii(entries);
      std::vector<char> in_doubt(max_lanes);
      const NodeSet<double> set(x, heap);
      const PanelNodes nodes(x, set.ascending(), set.symmetric(), Arithmetic::enclosed, heap);
      REQUIRE(fill_panel(nodes,
                         {points, order, entries.data(), max_lanes, nullptr, false, in_doubt.data(),
                          highs.data(), lows.data(), radii.data()},
                         heap));
      bool inside = true;
      for (std::size_t j = 0; j < n; ++j) {
        const std::size_t k = j * max_lanes;
        const fdw::Rational error = abs(exact[j] - highs[k] - lows[k]);
        inside = inside && error <= radii[k];
        if (radii[k] > 0) closest = std::max(closest, error.get_d() / radii[k]);
      }
      CHECK(inside);
    });
  }
  // Nor is the bound so loose that it would decide nothing.
  CHECK(closest > 1e-4);
}
