// Judgements, against closed forms and published stencils.
#include <cmath>
#include <fdweights/fdweights.hpp>
#include <numbers>

#include "support/testing.hpp"

namespace {

arma::vec mirrored_weights(const arma::vec& half, bool centred) {
  return join_cols(-reverse(half), arma::zeros(centred ? 1 : 0), half);
}

}  // namespace

TEST_CASE("Three nodes are judged as their closed forms say", "[waves]") {
  const arma::vec x{0.1, 0.2, 0.3};
  const fdw::Judgement first = fdw::judge(x, arma::vec{-5, 0, 5}, 1, {.at = 0.2});
  const fdw::Judgement second = fdw::judge(x, arma::vec{100, -200, 100}, 2, {.at = 0.2});
  CHECK((first.accuracy == 2 && second.accuracy == 2));
  CHECK(std::abs(first.error_constant - 0.01 / 6) < 1e-15);
  CHECK(std::abs(second.error_constant - 0.01 / 12) < 1e-15);
  for (std::size_t i = 0; i < 3; ++i) {
    const auto [tolerance, phase, group] = first.points[i];
    const double k = 2 * std::numbers::pi / phase;
    CHECK(std::abs(1 - std::sin(k) / k - tolerance) < 1e-13);
    CHECK(std::abs(1 - std::cos(2 * std::numbers::pi / group) - tolerance) < 1e-13);
    // The second derivative's speeds are those of the first on a grid twice as fine.
    CHECK(std::abs(second.points[i].phase_points / phase - 0.5) < 1e-9);
    CHECK(std::abs(second.points[i].group_points / group - 0.5) < 1e-9);
  }
}

TEST_CASE("Decimals are judged to the digits that they have", "[waves]") {
  const auto accuracy = [](const arma::vec& half, const fdw::JudgeOptions& options = {}) {
    const auto reach = static_cast<double>(half.n_elem);
    return fdw::judge(arma::regspace(-reach, reach), mirrored_weights(half, true), 1, options)
        .accuracy;
  };
  CHECK(accuracy({0.79926643, -0.18941314, 0.02651995}) == 4);
  CHECK(accuracy({0.79962643, -0.18941314, 0.02651995}) == 0);
  CHECK(accuracy({0.79926643, -0.18941314, 0.02651995}, {.digits = 12}) == 2);
  CHECK(accuracy({0.8, -0.2, 0.038095, -0.003571}) == 8);
  CHECK(accuracy({0.8, -0.2, 0.038905, -0.003571}) == 0);
  CHECK(accuracy({0.5}) == 2);
  CHECK(accuracy({1.0}) == 0);

  // Holberg's five digits lift a ripple just past his tolerance.
  const arma::vec holberg = mirrored_weights({1.2257, -0.099537, 0.018063, -0.0026274}, false);
  const fdw::Judgement found = fdw::judge(arma::regspace(-3.5, 3.5), holberg, 1);
  CHECK(found.accuracy == 0);
  CHECK(std::abs(found.points[1].group_points - 3.69) < 0.01);
  CHECK(std::isinf(found.points[2].group_points));
}

TEST_CASE("Weights that do not sum to zero diverge, unless rounding explains it", "[waves]") {
  const arma::vec x = arma::regspace(-2, 2);
  const auto rounded = fdw::judge(x, arma::vec{-0.08333, 1.33333, -2.50001, 1.33333, -0.08333}, 2);
  CHECK(rounded.accuracy == 4);
  CHECK(rounded.points[1].phase_points < 10);
  const auto wrong = fdw::judge(x, arma::vec{-0.08333, 1.33333, -2.05, 1.33333, -0.08333}, 2);
  CHECK(wrong.accuracy == -2);
  CHECK(std::abs(wrong.error_constant - 0.45) < 1e-12);
  CHECK(std::isinf(wrong.points[0].phase_points));
}

TEST_CASE("Our own weights are judged to have their accuracy", "[waves]") {
  const arma::vec uneven{-1, 0.1, 0.5, 2, 2.25, 4};
  for (int order = 1; order <= 4; ++order) {
    CHECK(fdw::judge(uneven, fdw::weights(uneven, order), order).accuracy == 6 - order);
  }
  const arma::vec x = arma::regspace(-16, 16);
  CHECK(fdw::judge(x, fdw::weights(x, 1), 1).accuracy == 32);
  CHECK(fdw::judge(x, fdw::wave_weights(x, 2, {.accuracy = 6, .band = 2.5}), 2).accuracy == 6);
}

TEST_CASE("Weights that cannot be judged are refused", "[waves]") {
  using fdw::ErrorCode;
  using fdw::test::check_refused;
  const arma::vec x{-1, 0, 1};
  check_refused(ErrorCode::shape_mismatch, "2 weights, but 3 nodes",
                [&] { fdw::judge(x, x.head(2), 1); });
  check_refused(ErrorCode::not_finite, "weight", [&] { fdw::judge(x, 1 / x, 1); });
  check_refused(ErrorCode::duplicate_nodes, "both", [&] { fdw::judge(abs(x), x, 1); });
  check_refused(ErrorCode::invalid_argument, "order is 0", [&] { fdw::judge(x, x, 0); });
  check_refused(ErrorCode::invalid_argument, "tolerance",
                [&] { fdw::judge(x, x, 1, {.tolerances = {0}}); });
}
