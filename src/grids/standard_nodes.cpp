#include "grids/standard_nodes.hpp"

#include <bit>
#include <cmath>
#include <numbers>

#include "grids/root_walk.hpp"

namespace fdw::detail {
namespace {

using std::numbers::pi;

/// sin(j pi / (2 divisions)) for j = points - 1, points - 3, ..., taken upwards from 0 or 1, by
/// sin(a + b) = 2 cos(b) sin(a) - sin(a - b).
void visit_sines(std::size_t points, std::size_t divisions, Precision precision,
                 const NodeVisitor& visit) {
  const Mpfr unit = Mpfr::pi(precision) / Mpfr(static_cast<int>(2 * divisions));
  const Mpfr twice_cosine = cos(unit * 2) * 2;
  const int first = points % 2 == 0 ? 1 : 0;
  Mpfr below = sin(unit * (first - 2));
  Mpfr sine = sin(unit * first);
  for (std::size_t j = first; j < points; j += 2) {
    // These and 0 are the only rational sines of such angles (Niven's theorem).
    if (3 * j == divisions) {
      visit(Mpfr(0.5, precision));
    } else if (j == divisions) {
      visit(Mpfr(1, precision));
    } else {
      visit(sine);
    }
    mpfr_fms(below.get(), twice_cosine.get(), sine.get(), below.get(), MPFR_RNDN);
    std::swap(below, sine);
  }
}

/// cos(T / 2), where T - sin T = phase: Tricomi's estimate for Hermite and Laguerre roots.
double tricomi_cosine(double phase) {
  double angle = std::cbrt(6 * phase);
  for (int step = 0; step < 6; ++step) {
    angle -= (angle - std::sin(angle) - phase) / (1 - std::cos(angle));
  }
  return std::cos(angle / 2);
}

/// The roots from 0 up, of a polynomial that is even or odd. estimate(k) is near the k-th largest.
template <std::invocable<int> Estimate>
void visit_symmetric_roots(const ClassicalPolynomial& polynomial, Precision precision,
                           Estimate estimate, const RootVisitor& visit) {
  const bool odd = polynomial.degree % 2 == 1;
  RootWalk walk(polynomial, precision, odd ? 0 : 1, odd ? 1 : 0);
  if (odd) visit(Mpfr(0, precision), Mpfr(1, precision));
  for (int k = polynomial.degree / 2; k > 0; --k) {
    const Mpfr& root = walk.root_near(estimate(k));
    visit(root, walk.slope());
    walk.move_to_root();
  }
}

/// The Jacobi polynomial with both parameters alpha: P_n for 0, and P'_(n+1) for 1.
void visit_jacobi_roots(int degree, int alpha, Precision precision, const RootVisitor& visit) {
  const auto estimate = [&](int k) {
    return std::cos(pi * (k + alpha / 2.0 - 0.25) / (degree + alpha + 0.5));
  };
  visit_symmetric_roots({degree, {1, 0, -1}, {0, -2 * alpha - 2}}, precision, estimate, visit);
}

void visit_hermite_roots(int degree, Precision precision, const RootVisitor& visit) {
  const double edge = 2 * degree + 1;
  const auto estimate = [&](int k) {
    return std::sqrt(edge) * tricomi_cosine(pi * (4 * k - 1) / edge);
  };
  visit_symmetric_roots({degree, {1, 0, 0}, {0, -2}}, precision, estimate, visit);
}

/// The roots of a polynomial whose equation is singular at 0. estimate(k) is near the k-th least.
template <std::invocable<int> Estimate>
void visit_roots_from_end(const ClassicalPolynomial& polynomial, Precision precision,
                          Estimate estimate, const RootVisitor& visit) {
  // At 0 the equation is tau y' + lambda y = 0.
  const double n = polynomial.degree;
  RootWalk walk(polynomial, precision, polynomial.tau[0],
                n * (polynomial.tau[1] + (n - 1) * polynomial.sigma[2]));
  for (int k = 1; k <= polynomial.degree; ++k) {
    const Mpfr& root = walk.root_near(estimate(k));
    visit(root, walk.slope());
    // The first roots lie nearer the singular point than the next root.
    if (k >= 4) walk.move_to_root();
  }
}

void visit_laguerre_roots(int degree, Precision precision, const RootVisitor& visit) {
  const double edge = 4 * degree + 2;
  const auto estimate = [&](int k) {
    const double cosine = tricomi_cosine(pi * (4 * (degree - k) + 3) / edge);
    return edge * cosine * cosine;
  };
  visit_roots_from_end({degree, {0, 1, 0}, {1, -1}}, precision, estimate, visit);
}

/// The Jacobi polynomial with parameters 0 and 1, in the variable 1 + x.
void visit_radau_roots(int degree, Precision precision, const RootVisitor& visit) {
  const auto estimate = [&](int k) {
    const double sine = std::sin(pi * (k + 0.25) / (2 * degree + 2));
    return 2 * sine * sine;
  };
  visit_roots_from_end({degree, {0, 2, -1}, {4, -3}}, precision, estimate,
                       [&](const Mpfr& root, const Mpfr& slope) { visit(root - 1, slope); });
}

}  // namespace

void visit_roots(Grid grid, std::size_t points, Precision precision, const RootVisitor& visit) {
  const int n = static_cast<int>(points);
  if (grid == Grid::legendre) {
    visit_jacobi_roots(n, 0, precision, visit);
  } else if (grid == Grid::legendre_lobatto) {
    visit_jacobi_roots(n - 2, 1, precision, visit);
  } else if (grid == Grid::legendre_radau) {
    visit_radau_roots(n - 1, precision, visit);
  } else if (grid == Grid::hermite) {
    visit_hermite_roots(n, precision, visit);
  } else {
    visit_laguerre_roots(n - 1, precision, visit);
  }
}

void visit_standard_nodes(Grid grid, std::size_t points, Precision precision,
                          const NodeVisitor& visit) {
  // Both recurrences magnify rounding errors by less than points^2.
  const Precision working =
      Precision::from_bits(precision.bits() + 2 * static_cast<long>(std::bit_width(points)) + 32);
  if (grid == Grid::chebyshev) return visit_sines(points, points - 1, working, visit);
  if (grid == Grid::chebyshev_gauss) return visit_sines(points, points, working, visit);
  if (grid == Grid::laguerre) visit(Mpfr(0, working));
  if (grid == Grid::legendre_radau) visit(Mpfr(-1, working));
  visit_roots(grid, points, working, [&](const Mpfr& root, const Mpfr&) { visit(root); });
  if (grid == Grid::legendre_lobatto) visit(Mpfr(1, working));
}

}  // namespace fdw::detail
