// Designed stencils, against published tables and the conditions that define them.
#include <algorithm>
#include <cmath>
#include <fdweights/fdweights.hpp>
#include <numbers>
#include <vector>

#include "support/testing.hpp"

namespace {

using fdw::ErrorCode;
using fdw::Speed;
using fdw::test::check_refused;

arma::vec centred_nodes(int count) { return arma::regspace(0, count - 1) - (count - 1) / 2.0; }

/// A speed's relative error, from the definition.
double plain_speed_error(const arma::vec& x, const arma::vec& w, int order, Speed speed, double k) {
  if (order == 1)
    return (speed == Speed::phase ? dot(w, sin(k * x)) / k : dot(w % x, cos(k * x))) - 1;
  const double root = std::sqrt(2 * dot(w, square(sin(k * x / 2))));
  return (speed == Speed::phase ? root / k : dot(w % x, sin(k * x)) / (2 * root)) - 1;
}

}  // namespace

TEST_CASE("Tam's and Holberg's stencils come out", "[waves]") {
  const arma::vec tam = fdw::wave_weights(centred_nodes(7), 1, {.accuracy = 4, .band = 1.1});
  CHECK(norm(tam.tail(3) - arma::vec{0.770882380518, -0.166705904415, 0.020843142770}) < 1e-12);
  CHECK(all(tam == -reverse(tam)));

  const arma::vec holberg = fdw::wave_weights(
      centred_nodes(8), 1, {.accuracy = 0, .tolerance = 1e-3, .speed = Speed::group});
  CHECK(norm(holberg.tail(4) / arma::vec{1.2257, -0.099537, 0.018063, -0.0026274} - 1) < 5e-5);
  CHECK(all(holberg == -reverse(holberg)));
}

TEST_CASE("On the whole band, least squares gives the Fourier coefficients", "[waves]") {
  const fdw::WaveOptions whole{.accuracy = 0, .band = std::numbers::pi};
  const arma::vec centred = fdw::wave_weights(centred_nodes(33), 1, whole);
  const arma::vec staggered = fdw::wave_weights(centred_nodes(32), 1, whole);
  for (int j = 1; j <= 16; ++j) {
    const double sign = j % 2 == 1 ? 1 : -1;
    CHECK(std::abs(centred[16 + j] - sign / j) < 1e-15);
    CHECK(std::abs(staggered[15 + j] - sign / (std::numbers::pi * std::pow(j - 0.5, 2))) < 1e-15);
  }
}

TEST_CASE("On a narrow band a design tends to Taylor's stencil", "[waves]") {
  const int order = GENERATE(1, 2);
  for (const auto& [count, band] : {std::pair{33, 1e-9}, {12, 1e-300}}) {
    const arma::vec x = centred_nodes(count);
    const arma::vec taylor = fdw::weights(x, order, {.rounding = fdw::Rounding::correct});
    const arma::vec designed = fdw::wave_weights(x, order, {.band = band});
    CHECK(all(abs(designed - taylor) <= 4e-16 * abs(taylor)));
  }
}

TEST_CASE("A fitted stencil's error is orthogonal to every free change", "[waves]") {
  const int order = GENERATE(1, 2);
  const double at = GENERATE(0.0, 0.5, -2.0, 0.3);
  const arma::vec x = centred_nodes(9);
  const arma::vec w = fdw::wave_weights(x, order, {.at = at, .accuracy = 2, .band = 1.5});
  arma::mat moments(order + 2, 9);
  for (int q = 0; q < order + 2; ++q) {
    moments.row(q) = pow(x - at, q).t();
    CHECK(std::abs(dot(moments.row(q), w) - (q == order ? order : 0)) < 1e-12);
  }
  const arma::vec k = fdw::legendre(40, {0.0, 1.5});
  const arma::cx_mat waves = exp(arma::cx_double(0, 1) * k * (x - at).t());
  const arma::cx_vec error = waves * w - std::pow(arma::cx_double(0, 1), order) * pow(k, order);
  const arma::vec rule = fdw::quadrature(k, {0.0, 1.5});
  const arma::vec gradient = real(waves.t() * (error % rule));
  CHECK(norm(null(moments).t() * gradient) < 1e-13);
}

TEST_CASE("A tolerance makes the speed's error ripple evenly", "[waves]") {
  // By Chebyshev's theorem, one ripple for each free weight proves the band the widest.
  const int order = GENERATE(1, 2);
  const Speed speed = GENERATE(Speed::phase, Speed::group);
  for (const auto& [count, accuracy, tolerance] :
       {std::tuple{7, 0, 1e-2}, {8, 2, 1e-3}, {13, 4, 1e-6}, {24, 2, 1e-8}}) {
    CAPTURE(order, speed, count);
    const arma::vec x = centred_nodes(count);
    const arma::vec w =
        fdw::wave_weights(x, order, {.accuracy = accuracy, .tolerance = tolerance, .speed = speed});
    CHECK(all(w == (order == 1 ? -1 : 1) * reverse(w)));
    int ripples = 0;
    double last = 0;
    for (int step = 1; step < 3000; ++step) {
      const double error = plain_speed_error(x, w, order, speed, step / 1000.0) / tolerance;
      if (std::abs(error) > 1.00001) break;
      if (std::abs(error) > 0.999 && error * last <= 0) {
        last = error;
        ++ripples;
      }
    }
    const int free = (order == 1 ? count / 2 : (count - 1) / 2) - accuracy / 2;
    CHECK(last * (ripples == free ? 1 : -1) > 0);  // the samples may catch the fall at the edge
    CHECK((ripples == free || ripples == free + 1));
  }
}

TEST_CASE("A stencil that can carry every wave does better than its tolerance", "[waves]") {
  const arma::vec x = centred_nodes(16);
  const arma::vec w = fdw::wave_weights(x, 1, {.tolerance = 0.05});
  CHECK(norm(w - fdw::wave_weights(x, 1, {.tolerance = 0.1})) < 1e-15);
  CHECK(fdw::judge(x, w, 1, {.tolerances = {0.02}}).points[0].phase_points == 2);
}

TEST_CASE("A design follows its nodes' order, place and spacing", "[waves]") {
  const fdw::WaveOptions options{.at = 0.3, .tolerance = 1e-3};
  const arma::vec w = fdw::wave_weights(arma::vec{0.5, 0.1, 0.3, 0.2, 0.4}, 2, options);
  const arma::vec unit = fdw::wave_weights(arma::vec{2, -2, 0, -1, 1}, 2, {.tolerance = 1e-3});
  CHECK(norm(w - 100 * unit) < 1e-13);
  CHECK((w[0] == w[1] && w[3] == w[4]));
  CHECK(all(fdw::wave_weights(centred_nodes(3), 2, {.tolerance = 1e-3}) == arma::vec{1, -2, 1}));
}

TEST_CASE("Designs that have no meaning are refused", "[waves]") {
  const auto refused = [](ErrorCode code, const char* words, const arma::vec& x, int order,
                          const fdw::WaveOptions& options) {
    check_refused(code, words, [&] { fdw::wave_weights(x, order, options); });
  };
  const arma::vec x = centred_nodes(7);
  constexpr ErrorCode invalid = ErrorCode::invalid_argument;
  refused(invalid, "at most pi", x, 1, {.band = 3.2});
  refused(ErrorCode::not_finite, "band", x, 1, {.band = NAN});
  refused(invalid, "cannot reach", x, 1, {.tolerance = 1e-17});
  refused(invalid, "at most 0.1", x, 1, {.tolerance = 1});
  refused(invalid, "neither", x, 1, {});
  refused(invalid, "both", x, 1, {.band = 1, .tolerance = 1e-3});
  refused(invalid, "takes no speed", x, 1, {.band = 1, .speed = Speed::group});
  refused(invalid, "middle", x, 1, {.at = 1, .tolerance = 1e-3});
  refused(invalid, "outside", x, 1, {.at = 4, .band = 1});
  refused(invalid, "order 3", x, 3, {.band = 1});
  refused(invalid, "evenly spaced", {-1, 0, 1.1}, 1, {.band = 1});
  refused(ErrorCode::too_few_nodes, "4 constraints", x, 1, {.accuracy = 8, .band = 1});
  refused(ErrorCode::limit_exceeded, "33", centred_nodes(34), 1, {.band = 1});
  refused(ErrorCode::out_of_range, "overflow", x * 1e-200, 2, {.band = 1});
}
