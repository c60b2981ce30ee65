// The longest steps, against the known ends of each method's region.
#include <cmath>
#include <fdweights/fdweights.hpp>
#include <vector>

#include "support/testing.hpp"

using fdw::Integrator;

TEST_CASE("Each integrator's region ends where the textbooks say", "[waves]") {
  const fdw::Spectrum decay = fdw::spectrum(arma::mat(arma::diagmat(arma::vec{-0.5, -1, 0})));
  const fdw::Spectrum turn = fdw::spectrum(arma::mat{{0, 1}, {-1, 0}});
  for (const auto& [integrator, real, imaginary] :
       {std::tuple{Integrator::euler, 2.0, 0.0},
        {Integrator::rk2, 2, 0},
        {Integrator::rk3, 2.5127453266183, std::sqrt(3)},
        {Integrator::rk4, 2.7852935634053, std::sqrt(8)},
        {Integrator::leapfrog, 0, 1}}) {
    CAPTURE(name(integrator));
    CHECK(std::abs(max_step(decay, integrator) - real) <= 1e-13 * real);
    CHECK(std::abs(max_step(turn, integrator) - imaginary) <= 1e-13 * imaginary);
    CHECK(max_step(fdw::spectrum(arma::mat(1, 1, arma::fill::ones)), integrator) == 0);
    CHECK(std::isinf(max_step(fdw::spectrum(arma::mat(2, 2, arma::fill::zeros)), integrator)));
  }
  CHECK(max_step(fdw::spectrum(arma::mat(-4 * arma::eye(1, 1)), 2), Integrator::leapfrog) == 1);
}

TEST_CASE("An operator of any kind has a spectrum", "[waves]") {
  // Pade's scheme has the frequencies 3 sin(k) / (2 + cos(k)), which peak at k = 2 pi / 3.
  const fdw::CompactOperator d(fdw::Uniform{12}, 1, {.accuracy = 4, .period = 12});
  CHECK(std::abs(max_step(spectrum(d), Integrator::rk3) - 1) < 1e-13);
}

TEST_CASE("A slightly damped wave allows Euler a short step", "[waves]") {
  const fdw::Spectrum modes{.eigenvalues = {{-1e-6, 1}, {-3, 0}}};
  CHECK(std::abs(max_step(modes, Integrator::euler) / (2e-6 / (1 + 1e-12)) - 1) < 1e-13);
}

TEST_CASE("A stability polynomial may touch 1, or pass it and come back", "[waves]") {
  const fdw::Spectrum decay{.eigenvalues = {{-1, 0}}};
  // Chebyshev's T_4(1 + z / 16) stays within 1 down to -32.
  const std::vector<double> chebyshev{1, 1, 5.0 / 32, 1.0 / 128, 1.0 / 8192};
  CHECK(std::abs(max_step(decay, chebyshev) - 32) < 1e-12);
  // 1 + z + z^2 / 9 is below -1 from -3 to -6.
  CHECK(std::abs(max_step(decay, {1, 1, 1.0 / 9}) - 3) < 1e-13);
  fdw::test::check_refused(fdw::ErrorCode::invalid_argument, "constant term", [&] {
    max_step(decay, {0.5, 1.0, 1.0});
  });
}
