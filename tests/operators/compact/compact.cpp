// Compact operators along a grid.
#include <fdweights/armadillo/compact_operator.hpp>
#include <numbers>

#include "operators/support.hpp"

namespace fdw::test {
namespace {

/// The relative error on the given power of the distance from the grid's first third.
double error_on_power(const CompactOperator& d, const arma::vec& x, int power) {
  const arma::vec t = x - x[x.n_elem / 3];
  double falling = 1;
  for (int k = 0; k < d.order(); ++k) falling *= power - k;
  const arma::vec exact = falling * arma::pow(t, power - d.order());
  return arma::norm(d * arma::pow(t, power) - exact, "inf") / arma::norm(exact, "inf");
}

}  // namespace

TEST_CASE("a compact operator has Lele's rows and closures") {
  const CompactOperator sixth(even_nodes(12), 1, {.accuracy = 6});
  const arma::mat a(sixth.left());
  const arma::mat b(sixth.right());
  const arma::rowvec coupled{1.0 / 3, 1, 1.0 / 3};
  const arma::rowvec weights{-1.0 / 36, -7.0 / 9, 0, 7.0 / 9, 1.0 / 36};
  CHECK(arma::approx_equal(a(5, arma::span(4, 6)), coupled, "absdiff", 1e-15));
  CHECK(arma::approx_equal(b(5, arma::span(3, 7)), weights, "absdiff", 1e-15));

  const CompactOperator closed(even_nodes(12), 1, {.closure_width = 3, .closure_coupling = 1});
  CHECK(closed.accuracy() == 3);
  CHECK(std::abs(closed.left()(0, 1) - 2) < 1e-15);
  CHECK(arma::approx_equal(arma::mat(closed.right())(0, arma::span(0, 2)),
                           arma::rowvec{-2.5, 2, 0.5}, "absdiff", 1e-15));
}

TEST_CASE("a compact operator is exact up to the degree that its accuracy claims") {
  const int order = GENERATE(1, 2);
  const int accuracy = GENERATE(4, 6);
  const arma::vec uneven(uneven_nodes(14));
  for (const arma::vec& x : {arma::vec(even_nodes(14)), uneven, arma::vec(arma::reverse(uneven))}) {
    CAPTURE(order, accuracy, x[0]);
    const CompactOperator d(x, order, {.accuracy = accuracy});
    CHECK(d.accuracy() >= accuracy);
    for (int power = order; power < order + d.accuracy(); ++power) {
      CHECK(error_on_power(d, x, power) < 1e-11);
    }
    CHECK(error_on_power(d, x, order + d.accuracy()) > 1e-8);
  }
}

TEST_CASE("a periodic compact operator has the closed form's modified wavenumber") {
  const std::size_t n = GENERATE(3, 8, 33, 5000);
  const arma::vec x(even_nodes(n));
  const CompactOperator d(x, 1, {.period = static_cast<double>(n)});
  const std::size_t waves = n / 3;
  const double k = 2 * std::numbers::pi * static_cast<double>(waves) / static_cast<double>(n);
  const arma::cx_vec wave(arma::cos(k * x), arma::sin(k * x));
  const std::complex<double> factor(0, 3 * std::sin(k) / (2 + std::cos(k)));
  CHECK(arma::norm(d * wave - factor * wave, "inf") < 1e-11);
}

TEST_CASE("a compact operator solves its own system, in place and for several columns") {
  const arma::vec x(uneven_nodes(21));
  const int coupling = GENERATE(1, 2);
  for (const std::optional<double> period : {std::optional<double>(), {x.back() - x[0] + 1}}) {
    const CompactOperator d(x, 1, {.width = 5, .coupling = coupling, .period = period});
    const arma::mat f = arma::join_rows(arma::sin(x), arma::cos(x / 2));
    arma::mat g = f;
    d.apply(g, g);
    CHECK(arma::abs(d.left() * g - d.right() * f).max() < 1e-11);
  }
}

TEST_CASE("compact operators refuse what does not fit") {
  const auto refused = [](ErrorCode code, const char* words, const Nodes& x,
                          const CompactOptions& options) {
    check_refused(code, words, [&] { return CompactOperator(x, 1, options); });
  };
  refused(ErrorCode::too_few_nodes, "at least 5", even_nodes(4), {});
  refused(ErrorCode::invalid_argument, "odd", even_nodes(9), {.width = 4});
  refused(ErrorCode::invalid_argument, "combined", even_nodes(9), {.width = 3, .accuracy = 4});
  refused(ErrorCode::invalid_argument, "no ends", even_nodes(9), {.period = 9, .closure_width = 3});
  refused(ErrorCode::limit_exceeded, "coupling", even_nodes(99), {.coupling = max_coupling + 1});
  // Three equations, each exact on quadratics, and no more than three values to tell them apart.
  refused(ErrorCode::singular, "singular", even_nodes(3),
          {.closure_width = 3, .closure_coupling = 1});
  check_refused(ErrorCode::shape_mismatch, "9",
                [] { return CompactOperator(even_nodes(9), 1) * arma::vec(8); });
}

}  // namespace fdw::test
