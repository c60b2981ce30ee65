// Every node is checked against its definition, by formulas that the library does not use.
#include <cmath>
#include <fdweights/armadillo/grids.hpp>
#include <limits>
#include <random>

#include "support/testing.hpp"

namespace {

using fdw::ErrorCode;
using fdw::Grid;
using fdw::Interval;
using fdw::Mpfr;
using fdw::Precision;
using fdw::Rational;
using fdw::test::check_refused;

/// A polynomial whose roots are the n nodes on the grid's own domain, by three-term recurrence.
Mpfr node_polynomial(Grid grid, int n, const Mpfr& x) {
  const bool lobatto = grid == Grid::chebyshev || grid == Grid::legendre_lobatto;
  const int degree = lobatto || grid == Grid::laguerre ? n - 1 : n;
  Mpfr below(0, x.precision());
  Mpfr value(1, x.precision());
  for (int k = 0; k < degree; ++k) {
    if (grid == Grid::hermite) {
      below = (x * value - below * k) * 2;
    } else if (grid == Grid::laguerre) {
      below = ((Mpfr(2 * k + 1) - x) * value - below * k) / (k + 1);
    } else if (grid != Grid::chebyshev && grid != Grid::chebyshev_gauss) {
      below = (x * value * (2 * k + 1) - below * k) / (k + 1);
    } else {
      below = x * value * (k == 0 ? 1 : 2) - below;
    }
    std::swap(below, value);
  }
  if (grid == Grid::laguerre) return x * value;
  if (grid == Grid::legendre_radau) return value + below;
  return lobatto ? x * value - below : value;  // a multiple of (1 - x^2) times the derivative
}

/// Whether a true node lies within half a unit in the last place of `node`.
bool is_nearest(Grid grid, int n, const Mpfr& node, const Interval<>& interval = {}) {
  const Precision wide = Precision::from_bits(node.precision().bits() + 400);
  const Mpfr lower(interval.lower, wide);
  const Mpfr upper(interval.upper, wide);
  const auto value_towards = [&](void (*step)(mpfr_ptr)) {
    Mpfr neighbour = node;
    step(neighbour.get());
    if (node == 0) neighbour = ldexp(neighbour > 0 ? upper - lower : lower - upper, -300);
    return node_polynomial(grid, n,
                           (Mpfr(node, wide) + neighbour - lower - upper) / (upper - lower));
  };
  return value_towards(mpfr_nextbelow) * value_towards(mpfr_nextabove) <= 0;  // 0 at a tie
}

Mpfr as_mpfr(double x) { return {x, Precision::from_bits(53)}; }

bool ascends(const std::vector<double>& x) {
  return std::adjacent_find(x.begin(), x.end(), std::greater_equal()) == x.end();
}

constexpr std::array bounded_grids{Grid::chebyshev, Grid::chebyshev_gauss, Grid::legendre,
                                   Grid::legendre_lobatto, Grid::legendre_radau};
constexpr std::array polynomial_grids{Grid::chebyshev,        Grid::chebyshev_gauss, Grid::legendre,
                                      Grid::legendre_lobatto, Grid::hermite,         Grid::laguerre,
                                      Grid::legendre_radau};

}  // namespace

TEST_CASE("nodes are the doubles nearest the roots, at every small size and at thousands") {
  for (const Grid grid : polynomial_grids) {
    for (const int n : {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16, 31, 64, 3001}) {
      INFO(fdw::name(grid) << ' ' << n);
      const std::vector<double> x = fdw::grid_nodes(grid, n);
      REQUIRE(ascends(x));
      for (int k = 0; k < n; ++k) {
        const bool sampled = n < 100 || k < 2 || k > n - 3 || k == n / 2 + 1;
        if (sampled) REQUIRE(is_nearest(grid, n, as_mpfr(x[k])));
        if (grid != Grid::laguerre && grid != Grid::legendre_radau) REQUIRE(x[k] == -x[n - 1 - k]);
        if (x[k] == 0) REQUIRE(!std::signbit(x[k]));
      }
    }
  }
}

TEST_CASE("nodes near 0 keep their last bit on a lopsided interval") {
  for (const Grid grid : bounded_grids) {
    // The last interval puts a node within a rounding error of 0.
    const double node = fdw::grid_nodes(grid, 22)[15];
    for (const Interval<> interval : {Interval{0.0, 1.0}, Interval{-1.0, 2.0}, Interval{-1.0, 3.0},
                                      Interval{-1e308, 1.7e308}, Interval{-1 - node, 1 - node}}) {
      INFO(fdw::name(grid) << ' ' << interval.lower << ' ' << interval.upper);
      for (const double x : fdw::grid_nodes(grid, 22, interval)) {
        CHECK(is_nearest(grid, 22, as_mpfr(x), interval));
      }
    }
  }
  CHECK(arma::all(fdw::chebyshev(4, {-1, 3}) == arma::vec{-1, 0, 2, 3}));
  CHECK(arma::all(fdw::legendre_radau(2, {-2, 1}) == arma::vec{-2, 0}));
  CHECK(fdw::legendre_lobatto(9, {1e-300, 0.7}).front() == 1e-300);
  CHECK(fdw::legendre_lobatto(9, {1e-300, 0.7}).back() == 0.7);
}

TEST_CASE("nodes come at any precision") {
  for (const Grid grid : polynomial_grids) {
    for (const auto& [n, bits] : {std::pair{7, 3000}, std::pair{40, 20}, std::pair{150, 300}}) {
      INFO(fdw::name(grid) << ' ' << n);
      const std::vector<Mpfr> x = fdw::grid_nodes(grid, n, Precision::from_bits(bits));
      for (int k = 0; k < n; k += 1 + n / 20) {
        CHECK(x[k].precision().bits() == bits);
        CHECK(is_nearest(grid, n, x[k]));
      }
    }
  }
  const Precision precision = Precision::from_digits(50);
  CHECK(fdw::grid_nodes(Grid::fourier, 6, precision)[3] == Mpfr::pi(precision));
  CHECK(fdw::grid_nodes(Grid::equispaced, 4, precision)[2] == Mpfr(Rational(1, 3), precision));
}

TEST_CASE("equispaced nodes are correctly rounded") {
  constexpr double huge = std::numeric_limits<double>::max();
  std::vector<Interval<>> intervals{{0, 1},        {-1, 2},           {-0.3, 0.3},
                                    {-huge, huge}, {-1e-320, 1e-319}, {1, 1 + 0x3p-45}};
  std::mt19937_64 random(7);
  std::uniform_real_distribution<double> uniform(0.1, 1);
  for (int k = 0; k < 10; ++k) intervals.push_back({uniform(random) - 1, uniform(random)});
  for (const auto& [lower, upper] : intervals) {
    for (const int n : {2, 3, 4, 100, 257}) {
      const arma::vec x = fdw::equispaced(n, {lower, upper});
      for (int k = 0; k < n; ++k) {
        const Rational exact = (Rational(lower) * (n - 1 - k) + Rational(upper) * k) / (n - 1);
        REQUIRE(x[k] == fdw::to_double(exact));
        if (x[k] == 0) REQUIRE(!std::signbit(x[k]));
      }
    }
  }
}

TEST_CASE("a Fourier grid leaves out the upper end") {
  CHECK(arma::all(fdw::fourier(4, {0, 1}) == arma::vec{0, 0.25, 0.5, 0.75}));
  const arma::vec x = fdw::fourier(100);
  const Mpfr pi = Mpfr::pi(Precision::from_bits(200));
  for (int k = 0; k < 100; ++k) CHECK(x[k] == fdw::to_double(pi * k / 50));
}

TEST_CASE("evenly spaced grids come as fractions") {
  const Rational third(1, 3);
  CHECK(fdw::exact_grid_nodes(Grid::equispaced, 4) == std::vector<Rational>{-1, -third, third, 1});
  CHECK(fdw::exact_grid_nodes(Grid::fourier, 3, {{0, 1}}) ==
        std::vector<Rational>{0, third, 2 * third});
  check_refused(ErrorCode::invalid_argument, "not fractions",
                [] { return fdw::exact_grid_nodes(Grid::fourier, 5); });
}

TEST_CASE("each wrapper gives its own grid, and one point is enough where no end is held") {
  CHECK(fdw::chebyshev_gauss(2)[1] == std::sqrt(0.5));
  CHECK(fdw::legendre(3)[2] == 0.774596669241483377);
  CHECK(arma::all(fdw::legendre_radau(1) == -1));
  CHECK(arma::all(fdw::grid(Grid::sinc, 3, {{-4, 4}}) == arma::vec{-4, 0, 4}));
  CHECK(fdw::hermite(3)[2] == std::sqrt(1.5));
  CHECK(arma::all(fdw::laguerre(2) == arma::vec{0, 1}));
  for (const Grid grid :
       {Grid::chebyshev_gauss, Grid::legendre, Grid::fourier, Grid::hermite, Grid::laguerre}) {
    CHECK(fdw::grid_nodes(grid, 1) == std::vector{0.0});
  }
  for (const Grid grid : fdw::all_grids) CHECK(fdw::grid_named(fdw::name(grid)) == grid);
}

TEST_CASE("bad grids are refused") {
  const auto refused = [](ErrorCode code, const char* words, Grid grid, std::size_t points,
                          std::optional<Interval<>> interval = {}) {
    check_refused(code, words, [&] { return fdw::grid_nodes(grid, points, interval); });
  };
  refused(ErrorCode::too_few_nodes, "at least 2", Grid::chebyshev, 1);
  refused(ErrorCode::too_few_nodes, "at least 1", Grid::legendre, 0);
  refused(ErrorCode::limit_exceeded, "100000", Grid::legendre, 100'001);
  refused(ErrorCode::invalid_argument, "[1, 1] is empty", Grid::equispaced, 5, {{1, 1}});
  refused(ErrorCode::invalid_argument, "[2, 1] is empty", Grid::legendre, 5, {{2, 1}});
  refused(ErrorCode::not_finite, "nan", Grid::chebyshev, 5, {{0, std::nan("")}});
  refused(ErrorCode::not_finite, "inf", Grid::fourier, 5, {{0, HUGE_VAL}});
  refused(ErrorCode::invalid_argument, "no interval", Grid::hermite, 5, {{0, 1}});
  refused(ErrorCode::duplicate_nodes, "too narrow", Grid::chebyshev, 10'000'000, {{1e6, 1e6 + 1}});
  refused(ErrorCode::duplicate_nodes, "too narrow", Grid::equispaced, 6, {{1, 1 + 0x4p-52}});
  CHECK(ascends(fdw::grid_nodes(Grid::equispaced, 5, {{1, 1 + 0x4p-52}})));
  check_refused(ErrorCode::invalid_argument, "legendre-lobatto",
                [] { return fdw::grid_named("gauss"); });
  check_refused(ErrorCode::limit_exceeded, "fewer digits", [] {
    return fdw::grid_nodes(Grid::chebyshev, 1'000'000, Precision::from_digits(100'000));
  });
}
