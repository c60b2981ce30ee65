// Staggered and designed operators, by the wave equation that they are for.
#include <cmath>
#include <fdweights/fdweights.hpp>
#include <numbers>

#include "support/testing.hpp"

namespace {

using fdw::Closure;
using fdw::ErrorCode;
using fdw::StencilOptions;
using fdw::test::check_refused;
using WavePair = fdw::StaggeredPair<fdw::StencilOperator>;

/// Gaps that vary by half, on [0, 1].
arma::vec wavy_nodes(std::size_t count, bool periodic = false) {
  const auto last = static_cast<double>(count - 1);
  const arma::vec s = arma::regspace(0, last) / (periodic ? last + 1 : last);
  return s + 0.03 * (sin(2 * std::numbers::pi * s + 1) - std::sin(1.0));
}

/// The largest entry of H down + (M up)^T, off the walls.
double pair_defect(const WavePair& pair) {
  const arma::mat sum = diagmat(pair.down.norm()) * pair.down.dense() +
                        (diagmat(pair.up.norm()) * pair.up.dense()).t();
  return abs(pair.up.period() ? sum : sum.rows(1, sum.n_rows - 2).eval()).max();
}

/// The error at t = 0.7 of the standing wave sin(2 pi x), which is exact in time.
double standing_wave_error(const arma::vec& x, const WavePair& pair, bool on_nodes,
                           const arma::vec& between) {
  constexpr double k = 2 * std::numbers::pi;
  const arma::uword last = x.n_elem - 2;
  const arma::mat up = pair.up.dense().cols(1, last);
  const arma::mat down = pair.down.dense().rows(1, last);
  const arma::vec root = sqrt(on_nodes ? pair.down.norm().subvec(1, last).eval() : pair.up.norm());
  const arma::mat a = on_nodes ? arma::mat(down * up) : arma::mat(up * down);
  arma::vec squares;
  arma::mat modes;
  eig_sym(squares, modes, arma::mat(symmatu(diagmat(-root) * a * diagmat(1 / root))));
  const arma::vec u = root % (on_nodes ? arma::vec(sin(k * x.subvec(1, last))) : cos(k * between));
  return norm(modes * (cos(0.7 * sqrt(abs(squares))) % (modes.t() * u)) - std::cos(0.7 * k) * u);
}

/// The frequency of the fastest wave on a periodic grid, at unit spacing.
double inner_frequency(StencilOptions options) {
  options.period = 64;
  const auto [up, down] = fdw::staggered(fdw::Uniform{64}, options);
  return fdw::spectrum(up, down, {fdw::ModelEquation::wave}).radius;
}

/// Steps a pulse by leapfrog, and returns the greatest energy over the first.
double greatest_energy_gain(const WavePair& pair, double dt, int crossings) {
  const std::size_t n = pair.up.columns();
  const arma::vec h = pair.down.norm();
  const arma::vec m = pair.up.norm();
  arma::vec p = exp(-square(arma::linspace(-6, 6, n)));
  arma::vec v = dt / 2 * (pair.up * p);
  const double first = dot(h, square(p));
  double greatest = 0;
  for (int step = 0; step < crossings * static_cast<double>(n) / dt; ++step) {
    const arma::vec before = v;
    v -= dt * (pair.up * p);
    greatest = std::max(greatest, dot(h, square(p)) + dot(m, square(before + v)) / 4);
    p -= dt * (pair.down * v);
    p.front() = p.back() = 0;
  }
  return p.is_finite() ? greatest / first : HUGE_VAL;
}

}  // namespace

TEST_CASE("A periodic pair is the textbook stencil and its negative transpose", "[waves]") {
  const auto [up, down] = fdw::staggered(fdw::Uniform{40, 0.5}, {.accuracy = 8, .period = 20});
  const arma::rowvec half{1225. / 1024, -245. / 3072, 49. / 5120, -5. / 7168};
  arma::rowvec row(40, arma::fill::zeros);
  row.head(8) = 2 * join_rows(-reverse(half), half);
  const arma::mat matrix = up.dense();
  for (int i = 0; i < 40; ++i) CHECK(all(matrix.row(i) == shift(row, i - 3)));
  CHECK(all(vectorise(down.dense() == -matrix.t())));
  CHECK(all(up.norm() == 0.5));
}

TEST_CASE("At accuracy 2 the pair that sums by parts is Yee's", "[waves]") {
  const auto [up, down] = fdw::staggered(fdw::Uniform{5}, {.closure = Closure::sbp});
  CHECK(all(vectorise(up.dense() == diff(arma::mat(arma::eye(5, 5))))));
  CHECK(all(down.norm() == arma::vec{0.5, 1, 1, 1, 0.5}));
  CHECK(all(down.dense().row(0) == arma::rowvec{-1, 1, 0, 0}));
}

TEST_CASE("A pair sums by parts, keeps its step, and holds a pulse's energy", "[waves]") {
  constexpr Closure sbp = Closure::sbp;
  for (const StencilOptions& options : std::initializer_list<StencilOptions>{
           {.accuracy = 2, .closure = sbp},
           {.accuracy = 4, .closure = sbp},
           {.accuracy = 6, .closure = sbp},
           {.accuracy = 8, .closure = sbp},
           {.width = 8, .accuracy = 4, .closure = sbp, .tolerance = 1e-3},
           {.width = 20, .closure = sbp, .band = 2.5}}) {
    CAPTURE(options.accuracy.value_or(0), options.width.value_or(0));
    const WavePair pair = fdw::staggered(fdw::Uniform{41}, options);
    CHECK(pair_defect(pair) < 1e-15);
    CHECK((pair.up.norm().min() > 0.3 && pair.down.norm().min() > 0.3));
    CHECK(std::abs(accu(pair.up.norm()) - 40) + std::abs(accu(pair.down.norm()) - 40) < 1e-13);
    const double dt = 0.95 * 2 / inner_frequency(options);
    for (const auto ends : {fdw::EndCondition::dirichlet, fdw::EndCondition::neumann}) {
      const fdw::Spectrum modes = spectrum(pair.up, pair.down, {fdw::ModelEquation::wave, ends});
      CHECK(max_step(modes, fdw::Integrator::leapfrog) > dt);
    }
    CHECK(greatest_energy_gain(pair, dt, 100) < 1.03);
  }
}

TEST_CASE("A standing wave converges one order above the closure", "[waves]") {
  const int accuracy = GENERATE(2, 4, 6, 8);
  const bool stretched = GENERATE(false, true);
  const StencilOptions options{.accuracy = accuracy, .closure = Closure::sbp};
  for (const bool on_nodes : {true, false}) {
    CAPTURE(accuracy, stretched, on_nodes);
    const auto error = [&](std::size_t n) {
      const arma::vec x = stretched ? wavy_nodes(n) : arma::linspace(0, 1, n);
      const WavePair pair = fdw::staggered(x, options);
      CHECK(pair_defect(pair) < 1e-14);
      return standing_wave_error(x, pair, on_nodes, fdw::midpoints(x, options));
    };
    CHECK(std::log2(error(61) / error(121)) > accuracy / 2.0 + 0.8);
  }
}

TEST_CASE("On stretched nodes a pair has its accuracy at its midpoints", "[waves]") {
  const bool periodic = GENERATE(false, true);
  const double direction = GENERATE(1.0, -1.0);
  const StencilOptions options{.accuracy = 6,
                               .period = periodic ? std::optional(1.0) : std::nullopt};
  const auto errors = [&](std::size_t n) {
    constexpr double k = 2 * std::numbers::pi;
    const arma::vec x = direction * wavy_nodes(n, periodic);
    const arma::vec z = fdw::midpoints(x, options);
    const WavePair pair = fdw::staggered(x, options);
    if (periodic) CHECK(pair_defect(pair) < 1e-14);
    return arma::vec{norm(pair.up * sin(k * x + 1) - k * cos(k * z + 1), "inf"),
                     norm(pair.down * sin(k * z + 1) - k * cos(k * x + 1), "inf")};
  };
  CHECK(log2(errors(80) / errors(160)).min() > 5.6);
}

TEST_CASE("The rows at both walls are exact on polynomials, on the shortest grids too", "[waves]") {
  const Closure closure = GENERATE(Closure::sbp, Closure::one_sided);
  for (const int accuracy : {2, 4, 8}) {
    const std::size_t least = closure == Closure::one_sided ? accuracy + 2
                              : accuracy == 2               ? 5
                                                            : 2 * accuracy + 5;
    const StencilOptions options{.accuracy = accuracy, .closure = closure};
    check_refused(ErrorCode::too_few_nodes, "at least " + std::to_string(least),
                  [&] { fdw::staggered(fdw::Uniform{least - 1}, options); });
    for (const std::size_t n : {least, least + 1, least + 30}) {
      const arma::vec x = arma::linspace(1, -1, n);
      const arma::vec z = fdw::midpoints(x, options);
      const auto [up, down] = fdw::staggered(x, options);
      const int q = up.accuracy();
      CHECK(q == (closure == Closure::sbp ? accuracy / 2 : accuracy));
      CHECK(norm(up * pow(x + 0.5, q) - q * pow(z + 0.5, q - 1)) < 1e-10);
      CHECK(norm(down * pow(z + 0.5, q) - q * pow(x + 0.5, q - 1)) < 1e-10);
      if (closure == Closure::sbp) CHECK(std::abs(accu(up.norm()) - 2) < 1e-14);
    }
  }
}

TEST_CASE("A designed operator holds the designed stencil, and Taylor's at its ends", "[waves]") {
  const int order = GENERATE(1, 2);
  const arma::vec x = arma::linspace(0, 1, 33);
  const arma::rowvec w =
      fdw::wave_weights(x.head(9), order, {.at = x[4], .accuracy = 4, .tolerance = 1e-3}).t();
  const fdw::StencilOperator closed(x, order, {.width = 9, .accuracy = 4, .tolerance = 1e-3});
  const fdw::StencilOperator ring(
      fdw::Uniform{33, x[1]}, order,
      {.width = 9, .accuracy = 4, .period = 33 * x[1], .tolerance = 1e-3});
  CHECK(all(closed.dense().row(4).head(9) == w));
  CHECK(all(arma::rowvec(shift(ring.dense().row(0), 4)).head(9) == w));
  const arma::vec exact = order == 1 ? 4 * pow(x, 3) : 12 * pow(x, 2);
  CHECK(norm(closed * pow(x, 4) - exact) < 1e-10);
}

TEST_CASE("A designed first derivative sums by parts, and keeps its step", "[waves]") {
  for (const auto& [width, accuracy] : {std::pair{7, 2}, {9, 4}, {13, 8}, {21, 6}}) {
    CAPTURE(width);
    StencilOptions options{
        .width = width, .accuracy = accuracy, .closure = Closure::sbp, .tolerance = 1e-3};
    const arma::vec x = arma::regspace(0, 59);
    const fdw::StencilOperator d(x, 1, options);
    arma::mat q = diagmat(d.norm()) * d.dense();
    q(0, 0) += 0.5;
    q(59, 59) -= 0.5;
    CHECK(abs(q + q.t()).max() < 1e-15);
    const int degree = accuracy / 2;
    CHECK(norm(d * pow(x / 59, degree) - degree * pow(x / 59, degree - 1) / 59) < 1e-14);
    const fdw::Spectrum walled = fdw::spectrum(x, options, {});
    options.period = 60;
    CHECK(walled.max_step > 0.9 * spectrum(fdw::StencilOperator(x, 1, options)).max_step);
  }
}

TEST_CASE("A pair on a vast uniform grid is stored once", "[waves]") {
  constexpr std::size_t n = 100'000'000'000;
  const auto [up, down] = fdw::staggered(fdw::Uniform{n}, {.accuracy = 4, .closure = Closure::sbp});
  CHECK(up.csr(n / 2, 1).values == std::vector{1 / 24., -9 / 8., 9 / 8., -1 / 24.});
  CHECK(down.csr(n - 1, 1).values.back() == -down.csr(0, 1).values.front());
  CHECK(fdw::filter(fdw::Uniform{n}, {.accuracy = 2}).csr(n / 2, 1).values ==
        std::vector{0.25, 0.5, 0.25});
}

TEST_CASE("Staggered and designed operators refuse what they cannot be", "[waves]") {
  const fdw::Uniform line{40};
  const auto refused = [](const char* words, const auto& call) {
    check_refused(ErrorCode::invalid_argument, words, call);
  };
  refused("even one", [&] { fdw::staggered(line, {.width = 5}); });
  refused("no bias", [&] { fdw::staggered(line, {.bias = 1}); });
  refused("2, 4, 6 or 8", [&] { fdw::staggered(line, {.accuracy = 10, .closure = Closure::sbp}); });
  refused("evenly spaced", [&] { fdw::staggered(wavy_nodes(40), {.width = 4, .band = 1}); });
  refused("roughly", [&] { fdw::staggered(exp(3 * arma::regspace(0, 30)), {.accuracy = 6}); });
  refused("needs a width", [&] { fdw::StencilOperator(line, 1, {.band = 1}); });
  refused("odd one", [&] { fdw::StencilOperator(line, 1, {.width = 6, .band = 1}); });
  refused("evenly spaced",
          [&] { fdw::StencilOperator(wavy_nodes(40), 1, {.width = 5, .band = 1}); });
  refused("staggered pair",
          [&] { fdw::StencilOperator(line, 2, {.width = 5, .closure = Closure::sbp, .band = 1}); });
  refused("staggered pair", [&] { fdw::diffusion(line, arma::ones(40), {.band = 1}); });
  refused("staggered() with this closure", [&] {
    fdw::StencilOperator(arma::regspace(0, 9), 1, {.at = {0.5}, .closure = Closure::sbp});
  });
}
