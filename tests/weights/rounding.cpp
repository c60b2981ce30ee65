// Correct rounding.
#include <cfenv>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/weights.hpp>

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

// Some of the way in from the end, the near and the far product cancel by about 40 bits.
TEST_CASE("rows that need every node near are correctly rounded, and keep the default's digits") {
  Doubles x = lobatto_nodes(170);
  for (double& node : x) node = std::round(node * 0x1p22) * 0x1p-22;  // short fractions are quick
  const Doubles points(x.begin() + 41, x.begin() + 47);
  const ExactWeights oracle(x);
  const Doubles first = oracle.rounded(points.front(), 64);
  const Doubles last = oracle.rounded(points.back(), 64);
  on_every_target([&] {
    const auto rows = fdw::diffmat(x, 64, {.at = points, .rounding = fdw::Rounding::correct});
    CHECK(row_of(rows, 0) == first);
    CHECK(row_of(rows, 5) == last);
    CHECK(row_error(row_of(fdw::diffmat(x, 64, {.at = points}), 5), last) <= 4 * 170);
  });
}

TEST_CASE("a weight is zero where the other nodes are symmetric, and only there") {
  for (const int n : {10, 11, 200, 201}) {
    for (const double spacing : {1.0, 0.1}) {
      const Doubles x = spaced_nodes(n, 0, spacing);
      const ExactWeights oracle(x);
      for (const int order : {1, 2}) {
        CAPTURE(n, spacing, order);
        CHECK(fdw::weights(x, order, {.at = x[n / 2], .rounding = fdw::Rounding::correct}) ==
              oracle.rounded(x[n / 2], order));
      }
    }
  }
}

TEST_CASE("far nodes' weights are correctly rounded at every scale") {
  const Doubles unit = lobatto_nodes(24);
  for (const int exponent : {-503, -499, -495, -490, 70, 75, 80, 85, 400, 505, 512}) {
    CAPTURE(exponent);
    Doubles x = unit;
    for (double& node : x) node = std::ldexp(node, exponent);
    check_nearest(x, 2, x[1]);
  }
}

TEST_CASE("weights at the ends of double's range are correctly rounded") {
  check_nearest({0, 6e153, 1.5e154}, 2, 0);
  check_nearest({0, 1e153, 2.5e153, 1e157}, 2, 0);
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

TEST_CASE("subnormal weights beside normal ones are rounded once") {
  check_nearest(spaced_nodes(40, -0x1p500 * 20, 0x1p500), 2, 0x1.3p497);
  // The centred first derivative on 2k + 1 integers gives node j the weight
  // (-1)^(j+1) k!^2 / (j (k - j)! (k + j)!), which passes through the subnormals.
  constexpr int k = 560;
  const Doubles found =
      fdw::weights(spaced_nodes(2 * k + 1, -k, 1), 1, {.rounding = fdw::Rounding::correct});
  fdw::Rational ratio = -1;
  int wrong = 0;
  for (int j = 1; j <= k; ++j) {
    ratio = -ratio * (k - j + 1) / (k + j);
    wrong += found[k + j] == fdw::to_double(fdw::Rational(ratio / j)) ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK(!has_negative_zero(found));
}

TEST_CASE("the caller's MPFR settings neither matter nor change") {
  const Doubles near_tie{0x1p-400, 1};
  const Doubles integers = spaced_nodes(18, -8000, 1000);
  const auto precision = fdw::Precision::from_bits(100);
  std::vector<fdw::Mpfr> precise;
  for (const double node : spaced_nodes(30, 0, 7)) precise.emplace_back(node, precision);
  const fdw::FourierOptions fourier{.period = 1e-30, .rounding = fdw::Rounding::correct};
  const auto compute = [&] {
    fdw::Matrix<double> circulant(6, 6);
    fdw::fourier_diffmat(circulant.view(), 2, fourier);
    return std::tuple(
        fdw::weights(near_tie, 0, {.at = 0x1p-54, .rounding = fdw::Rounding::correct}),
        fdw::weights(integers, 2, {.rounding = fdw::Rounding::correct}),
        fdw::weights(precise, 1, {.at = precise[15]}), circulant);
  };
  const auto usual = compute();

  const mpfr_exp_t least = mpfr_get_emin();
  const mpfr_exp_t greatest = mpfr_get_emax();
  mpfr_set_emin(-60);
  mpfr_set_emax(60);
  mpfr_set_default_rounding_mode(MPFR_RNDU);
  mpfr_clear_flags();
  const auto narrowed = compute();
  const bool kept = mpfr_get_emin() == -60 && mpfr_get_emax() == 60 && mpfr_flags_save() == 0;
  mpfr_set_emin(least);
  mpfr_set_emax(greatest);
  mpfr_set_default_rounding_mode(MPFR_RNDN);
  CHECK(kept);
  CHECK((narrowed == usual));
}

TEST_CASE("a Fourier weight that is truly zero is zero, however large the terms that cancel") {
  // At a node, an odd derivative gives no weight to that node nor to the one opposite.
  fdw::Matrix<double> row(1, 4);
  fdw::fourier_diffmat(row.view(), 999,
                       {.period = 3.25, .at = {0.8125}, .rounding = fdw::Rounding::correct});
  CHECK((row(0, 1) == 0 && row(0, 3) == 0 && row(0, 0) == -row(0, 2) && row(0, 0) != 0));
}
