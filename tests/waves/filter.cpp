// Filters, by what they do to waves and to energy.
#include <cmath>
#include <fdweights/fdweights.hpp>
#include <numbers>

#include "support/testing.hpp"

namespace {

/// In the norm h, the filter must be symmetric, with its eigenvalues from 1 - strength to 1.
void check_only_damps(const fdw::StencilOperator& filter, const arma::vec& h, double strength) {
  const arma::mat scaled = diagmat(sqrt(h)) * filter.dense() * diagmat(1 / sqrt(h));
  CHECK(abs(scaled - scaled.t()).max() < 1e-13);
  const arma::vec factors = eig_sym(arma::mat(symmatu(scaled)));
  CHECK(factors.max() < 1 + 1e-13);
  CHECK(factors.min() > 1 - strength - 1e-13);
  CHECK(factors.min() < 1 - 0.8 * strength);
}

}  // namespace

TEST_CASE("A filter damps each wave by its formula", "[waves]") {
  const arma::vec j = arma::regspace(0, 47);
  for (const int accuracy : {2, 8, 32}) {
    const auto smooth = fdw::filter(j, {.accuracy = accuracy, .strength = 0.2, .period = 48});
    for (const int waves : {0, 5, 17, 24}) {
      const double k = std::numbers::pi * waves / 24;
      const double factor = 1 - 0.2 * std::pow(std::sin(k / 2), accuracy);
      CHECK(norm(smooth * cos(k * j) - factor * cos(k * j), "inf") < 1e-13);
    }
  }
}

TEST_CASE("A filter adds no energy in the norm of its grid, or in a given one", "[waves]") {
  const int accuracy = GENERATE(2, 4, 6, 8, 12);
  const bool stretched = GENERATE(false, true);
  CAPTURE(accuracy, stretched);
  const arma::vec x = stretched ? sinh(arma::linspace(-1, 2, 70)).eval() : arma::regspace(0, 69);
  const fdw::StencilOptions sbp{.accuracy = std::min(accuracy, 8), .closure = fdw::Closure::sbp};
  const fdw::StencilOperator smooth = fdw::filter(x, {.accuracy = accuracy, .strength = 0.7});
  check_only_damps(smooth, fdw::StencilOperator(x, 1, sbp).norm(), 0.7);
  const arma::vec low = pow(arma::linspace(0, 1, 70), accuracy / 2.0 - 1);
  CHECK(norm(smooth * low - low) < 1e-14);

  const arma::vec m = fdw::staggered(x, sbp).up.norm();
  check_only_damps(fdw::filter(fdw::midpoints(x, sbp), {.accuracy = accuracy, .norm = m}), m, 1);
}

TEST_CASE("A filter refuses options that would let it add energy", "[waves]") {
  using fdw::ErrorCode;
  using fdw::test::check_refused;
  const fdw::Uniform line{3};
  check_refused(ErrorCode::invalid_argument, "even", [&] { fdw::filter(line, {.accuracy = 3}); });
  check_refused(ErrorCode::invalid_argument, "0 to 1",
                [&] { fdw::filter(line, {.strength = -1}); });
  check_refused(ErrorCode::too_few_nodes, "at least 9", [&] { fdw::filter(line); });
  check_refused(ErrorCode::shape_mismatch, "2 weights", [&] {
    fdw::filter(line, {.accuracy = 2, .norm = {1, 1}});
  });
  check_refused(ErrorCode::invalid_argument, "positive", [&] {
    fdw::filter(line, {.accuracy = 2, .norm = {1, 0, 1}});
  });
}
