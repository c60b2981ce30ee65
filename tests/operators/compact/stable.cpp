// Compact operators that sum by parts, and those on Uniform grids.
#include <fdweights/armadillo/compact_operator.hpp>
#include <numbers>

#include "operators/support.hpp"

namespace fdw::test {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// From 0 to 1, with gaps that vary by the share `stretch` either way, and smoothly round a period.
arma::vec wavy_nodes(std::size_t count, double stretch) {
  const arma::vec s = arma::linspace(0, 1, count);
  return s + stretch / full_turn * arma::sin(full_turn * s);
}

CompactOperator stable_compact(const arma::vec& x, int accuracy) {
  return {x, 1, {.accuracy = accuracy, .closure = Closure::sbp}};
}

arma::mat matrix_of_compact(const CompactOperator& d) {
  return d * arma::mat(arma::eye(d.size(), d.size()));
}

/// u_t + u_x = 0 with nothing flowing in at the first node.
arma::mat inflow_advection(const CompactOperator& d) {
  return -matrix_of_compact(d).submat(1, 1, d.size() - 1, d.size() - 1);
}

/// One step of the classical Runge-Kutta method for u' = a u.
arma::mat runge_kutta_matrix(const arma::mat& a, double step) {
  const arma::mat one = arma::eye(a.n_rows, a.n_rows);
  arma::mat sum = one;
  for (int k = 4; k > 0; --k) sum = one + step / k * a * sum;
  return sum;
}

}  // namespace

TEST_CASE("a stable compact operator sums by parts, on any number of nodes either way round") {
  const int accuracy = GENERATE(4, 6, 8);
  const auto least = 2 * static_cast<std::size_t>(accuracy) + 2;
  for (const std::size_t n : {least, least + 1, std::size_t{90}}) {
    for (const double direction : {1.0, -1.0}) {
      CAPTURE(accuracy, n, direction);
      const CompactOperator d = stable_compact(direction * wavy_nodes(n, 0.3), accuracy);
      const arma::mat q = arma::diagmat(d.norm()) * matrix_of_compact(d);
      arma::mat ends(n, n, arma::fill::zeros);
      ends(0, 0) = -direction;
      ends(n - 1, n - 1) = direction;
      CHECK(arma::abs(q + q.t() - ends).max() < 1e-13);
      CHECK(d.norm().min() > 0);
      CHECK(std::abs(arma::accu(d.norm()) - 1) < 1e-13);
    }
  }
}

TEST_CASE("a stable compact operator has the usual rows inside, and half their accuracy outside") {
  const int accuracy = GENERATE(4, 6, 8);
  const Uniform grid{.points = 24, .spacing = 0.125};
  const CompactOperator d(grid, 1, {.accuracy = accuracy, .closure = Closure::sbp});
  CHECK((d.accuracy() == accuracy / 2 && d.inner_accuracy() == accuracy));
  // Lele, "Compact finite difference schemes with spectral-like resolution".
  const std::size_t k = static_cast<std::size_t>(accuracy) / 2 - 2;
  CHECK(d.left()(12, 13) == std::array{1.0 / 4, 1.0 / 3, 3.0 / 8}[k]);
  CHECK(d.right()(12, 13) == 8 * std::array{3.0 / 4, 7.0 / 9, 25.0 / 32}[k]);
  const arma::vec x(even_nodes(grid.points, grid.spacing));
  for (int power = 1; power <= accuracy / 2 + 1; ++power) {
    const double error = arma::abs(d * arma::pow(x, power) - power * arma::pow(x, power - 1)).max();
    CHECK((power <= accuracy / 2 ? error < 1e-11 : error > 1e-6));
  }
}

TEST_CASE("advection by a stable compact operator never grows") {
  const int accuracy = GENERATE(4, 6, 8);
  const double stretch = GENERATE(0.0, 0.4);
  CAPTURE(accuracy, stretch);
  const arma::vec x = wavy_nodes(41, stretch);
  const CompactOperator d = stable_compact(x, accuracy);
  const double gap = arma::diff(x).eval().min();
  const arma::mat a = inflow_advection(d);
  const arma::cx_vec eigenvalues = arma::eig_gen(a) * gap;
  CHECK(arma::real(eigenvalues).max() < 1e-12);
  CHECK(arma::abs(eigenvalues).max() < 2.2);

  // Rough data, for 300 crossings.
  const arma::vec h = d.norm().tail(40);
  const int steps = static_cast<int>(2 / gap);
  const arma::mat crossing = arma::powmat(runge_kutta_matrix(a, 1.0 / steps), steps);
  arma::vec u = arma::sin(1e4 * x.tail(40) % x.tail(40));
  bool grew = false;
  for (int k = 0; k < 300; ++k) {
    const double energy = arma::dot(h, square(u));
    u = crossing * u;
    grew = grew || !(arma::dot(h, square(u)) <= energy);
  }
  CHECK_FALSE(grew);
}

TEST_CASE("advection by a one-sided compact operator of accuracy 8 grows") {
  const CompactOperator d(wavy_nodes(41, 0), 1, {.accuracy = 8});
  CHECK(arma::real(arma::eig_gen(inflow_advection(d))).max() > 1);
}

TEST_CASE("a stable compact operator converges one order faster than its closure") {
  const int accuracy = GENERATE(4, 6, 8);
  // A pulse that is half way out of the grid at the end.
  const auto pulse = [](const arma::vec& x) -> arma::vec {
    return arma::exp(-100 * arma::square(x - 0.6));
  };
  const auto error = [&](int cells) {
    const arma::vec x = wavy_nodes(static_cast<std::size_t>(cells) + 1, 0.2);
    const CompactOperator d = stable_compact(x, accuracy);
    const arma::mat step = runge_kutta_matrix(inflow_advection(d), 0.4 / (8 * cells));
    const arma::vec inner = x.tail(x.n_elem - 1);
    const arma::vec miss = arma::powmat(step, 8 * cells) * pulse(inner) - pulse(inner - 0.4);
    return std::sqrt(arma::dot(d.norm().tail(inner.n_elem), square(miss)));
  };
  CAPTURE(accuracy);
  CHECK(std::log2(error(100) / error(200)) > 0.5 * accuracy + 0.6);
}

TEST_CASE("a periodic stable compact operator keeps its energy and its accuracy when stretched") {
  const int accuracy = GENERATE(4, 6, 8);
  const auto error = [&](std::size_t n) {
    const arma::vec x = wavy_nodes(n + 1, 0.3).head(n);
    const CompactOperator d(x, 1, {.accuracy = accuracy, .period = 1, .closure = Closure::sbp});
    const arma::mat q = arma::diagmat(d.norm()) * matrix_of_compact(d);
    CHECK(arma::abs(q + q.t()).max() < 1e-14);
    return arma::abs(d * arma::sin(full_turn * x) - full_turn * arma::cos(full_turn * x)).max();
  };
  CHECK(std::abs(std::log2(error(32) / error(64)) - accuracy) < 0.3);
}

TEST_CASE("a compact operator on a Uniform grid is the one on its nodes") {
  const int order = GENERATE(1, 2, 3);
  const double spacing = GENERATE(0.25, -0.5);
  for (const CompactOptions& options :
       {CompactOptions{.accuracy = 6}, CompactOptions{.accuracy = 6, .closure_coupling = 1},
        CompactOptions{.width = 5, .coupling = 2, .period = 13 * std::abs(spacing)}}) {
    const CompactOperator d(Uniform{13, spacing}, order, options);
    const CompactOperator stored(even_nodes(13, spacing), order, options);
    CHECK((d.accuracy() == stored.accuracy() && d.period() == stored.period()));
    CHECK(arma::approx_equal(matrix_of_compact(d), matrix_of_compact(stored), "absdiff", 1e-8));
  }
}

TEST_CASE("stable and Uniform compact operators refuse what has no meaning") {
  const auto refused = [](ErrorCode code, const char* words, const auto& grid, int order,
                          CompactOptions options) {
    options.closure = Closure::sbp;
    check_refused(code, words, [&] { return BasicCompactOperator(grid, order, options); });
  };
  const Nodes x = even_nodes(30);
  Nodes rough = x;
  for (std::size_t j = 15; j < 30; ++j) rough[j] += 1000;
  refused(ErrorCode::invalid_argument, "order 1", x, 2, {});
  refused(ErrorCode::invalid_argument, "4, 6 or 8", x, 1, {.accuracy = 10});
  refused(ErrorCode::invalid_argument, "leave those out", x, 1, {.coupling = 2});
  refused(ErrorCode::too_few_nodes, "at least 14", even_nodes(13), 1, {.accuracy = 6});
  refused(ErrorCode::invalid_argument, "too roughly", rough, 1, {});
  refused(ErrorCode::invalid_argument, "period", Uniform{30, 1}, 1, {.period = 29});
  refused(ErrorCode::limit_exceeded, "limit", Uniform{max_compact_points + 1, 1}, 1, {});
  refused(ErrorCode::too_few_nodes, "no nodes", Uniform{0, 1}, 1, {});
  check_refused(ErrorCode::invalid_argument, "Closure::sbp",
                [&] { return BasicCompactOperator(x, 1).norm(); });
}

}  // namespace fdw::test
