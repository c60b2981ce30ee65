// Spectra against closed forms, and the longest step against the method itself.
#include <cmath>
#include <fdweights/armadillo/analysis.hpp>
#include <numbers>

#include "operators/stencil/energy.hpp"

namespace fdw::test {
namespace {

constexpr ModelProblem heat_held{ModelEquation::heat, EndCondition::dirichlet};
constexpr ModelProblem wave_free{ModelEquation::wave, EndCondition::neumann};

TEST_CASE("three-point differences have their known spectra") {
  const Spectrum heat = spectrum(even_nodes(21, -0.5), {}, heat_held);
  REQUIRE(heat.eigenvalues.size() == 19);
  for (int k = 1; k < 20; ++k) {
    const double sine = std::sin(k * std::numbers::pi / 40);
    CHECK(std::abs(heat.eigenvalues[k - 1] + 16 * sine * sine) < 1e-13);
  }
  CHECK(heat.growth_rate == heat.eigenvalues.front().real());
  CHECK(heat.radius == -heat.eigenvalues.back().real());
  // The real root of z^3 + 4 z^2 + 12 z + 24.
  CHECK(std::abs(heat.max_step * heat.radius - 2.785293563405282) < 1e-14);

  const Spectrum advection = spectrum(even_nodes(16), {.period = 16}, {});
  CHECK(advection.growth_rate == 0);
  CHECK(std::abs(advection.max_step - std::sqrt(8)) < 1e-14);

  // Summation by parts makes u_0 = u_1, and gives the pair a mass of 3/2.
  const Spectrum wave = spectrum(even_nodes(4), by_parts(2), wave_free);
  REQUIRE(wave.eigenvalues.size() == 4);
  CHECK(std::abs(wave.eigenvalues[0] - std::complex(0.0, std::sqrt(4. / 3))) < 1e-15);
  CHECK(wave.eigenvalues[1] == 0.0);
}

TEST_CASE("one-sided closures grow, and those that sum by parts do not") {
  const auto [accuracy, advection, wave] =
      GENERATE(table<int, double, double>({{4, 0.003, 0}, {6, 0.20, 0.08}, {8, 0.42, 0.36}}));
  const Nodes x = even_nodes(101);
  const Spectrum growing = spectrum(x, {.accuracy = accuracy}, {});
  CHECK(std::abs(growing.growth_rate - advection) < 0.2 * advection);
  CHECK(!growing.stable());
  CHECK(growing.max_step == 0);
  CHECK(std::abs(spectrum(x, {.accuracy = accuracy}, wave_free).growth_rate - wave) < 0.005);

  for (const ModelProblem& problem : {ModelProblem(), heat_held, wave_free}) {
    CHECK(spectrum(x, by_parts(accuracy), problem).stable());
    CHECK(spectrum(stretched_nodes(40, -1e-120), by_parts(accuracy), problem).stable());
  }
}

TEST_CASE("the longest step is where Runge-Kutta starts to blow up") {
  const double angle = GENERATE(1.6, 1.7, 2.1, 2.6, 3.1);
  const std::complex<double> eigenvalue = std::polar(7.0, angle);
  const arma::mat a{{eigenvalue.real(), -eigenvalue.imag()},
                    {eigenvalue.imag(), eigenvalue.real()}};
  const auto size_after_steps = [&](double step) {
    arma::vec u{1, 0};
    for (int n = 0; n < 20; ++n) runge_kutta_step(u, a, step);
    return arma::norm(u);
  };
  const double step = spectrum(a).max_step;
  CHECK(size_after_steps(0.9999 * step) < 1);
  CHECK(size_after_steps(1.0001 * step) > 1);
  CHECK(spectrum(arma::sp_mat(a)).max_step == step);
}

TEST_CASE("a second derivative in time gives two modes for each row") {
  const Spectrum found = spectrum(diagonal({-4, 9}), 2);
  CHECK(found.eigenvalues == std::vector<std::complex<double>>{{3, 0}, {0, 2}, {0, -2}, {-3, 0}});
  CHECK(std::isinf(spectrum(diagonal({0})).max_step));
}

TEST_CASE("what has no spectrum is refused") {
  const Nodes x = even_nodes(9);
  check_refused(ErrorCode::shape_mismatch, "2 x 3", [] { spectrum(arma::mat(2, 3)); });
  check_refused(ErrorCode::shape_mismatch, "0 x 0", [] { spectrum(arma::mat()); });
  check_refused(ErrorCode::not_finite, "row 1", [] { spectrum(diagonal({1, arma::datum::nan})); });
  check_refused(ErrorCode::invalid_argument, "time order", [] { spectrum(diagonal({1}), 3); });
  check_refused(ErrorCode::limit_exceeded, "2000",
                [] { spectrum(arma::sp_mat(900'000, 900'000)); });
  check_refused(ErrorCode::limit_exceeded, "2000", [] { spectrum(even_nodes(2001), {}, {}); });
  check_refused(ErrorCode::too_few_nodes, "at least", [] { spectrum(Nodes(), {}, {}); });
  check_refused(ErrorCode::invalid_argument, "evaluation", [&] { spectrum(x, {.at = x}, {}); });
  check_refused(ErrorCode::invalid_argument, "no ends",
                [&] { spectrum(arma::vec(x), {.period = 9}, wave_free); });
  check_refused(ErrorCode::invalid_argument, "no slope",
                [&] { spectrum(x, {}, {.ends = EndCondition::neumann}); });
}

}  // namespace
}  // namespace fdw::test
