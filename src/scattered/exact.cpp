// Least-squares weights in fractions, and the degree to which any formula is exact.
#include "scattered/exact.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/detail/support/interruption.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/scattered/cloud.hpp>
#include <fdweights/support/error.hpp>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "scattered/checks.hpp"
#include "support/arithmetic_scope.hpp"

namespace fdw {
namespace detail::scattered {
namespace {

using ExactPoint = std::array<Rational, 3>;

/// The most work in an elimination, in products of two words.
constexpr double max_exact_work = 4e10;

template <class T>
ExactPoint exact_point(std::span<const T> coordinates, std::size_t dimensions) {
  if (!coordinates.empty()) require_point_shape(coordinates.size(), dimensions);
  ExactPoint point;
  std::ranges::copy(coordinates, point.begin());
  return point;
}

template <class T>
std::vector<ExactPoint> exact_points(MatrixView<const T> nodes) {
  std::vector<ExactPoint> points(nodes.rows);
  for (std::size_t i = 0; i < nodes.rows; ++i) {
    for (std::size_t a = 0; a < nodes.columns; ++a) points[i].at(a) = nodes(i, a);
  }
  return points;
}

std::string describe_exact(const ExactPoint& point, std::size_t dimensions) {
  std::string text = "(";
  for (std::size_t a = 0; a < dimensions; ++a) text.append(a > 0 ? ", " : "") += point[a].get_str();
  return text + ")";
}

Rational monomial(const ExactPoint& x, const Powers& e) {
  Rational product = 1, factor;
  for (std::size_t a = 0; a < 3; ++a) {
    mpz_pow_ui(factor.get_num_mpz_t(), x[a].get_num_mpz_t(), e[a]);
    mpz_pow_ui(factor.get_den_mpz_t(), x[a].get_den_mpz_t(), e[a]);
    product *= factor;
  }
  return product;
}

/// The derivative of x^e at a point.
Rational differentiated(const Partials& derivative, const ExactPoint& at, const Powers& e) {
  Rational sum = 0;
  for (const auto& [orders, coefficient] : derivative.terms()) {
    Rational term = coefficient;
    Powers rest = e;
    for (std::size_t a = 0; a < 3; ++a) {
      for (int k = 0; k < orders[a] && term != 0; ++k) term *= rest[a]--;
    }
    if (term != 0) sum += term * monomial(at, rest);
  }
  return sum;
}

/// Takes the nodes from the point, and stretches each axis until they are integers. Returns the
/// factors. The space of polynomials stays the same, and so do the weights.
ExactPoint make_integers(std::vector<ExactPoint>& nodes, const ExactPoint& at) {
  ExactPoint stretch;
  for (std::size_t a = 0; a < 3; ++a) {
    mpz_class common = 1, shared = 0;
    for (ExactPoint& node : nodes) {
      node[a] -= at[a];
      common = lcm(common, node[a].get_den());
      shared = gcd(shared, node[a].get_num());
    }
    stretch[a] = shared == 0 ? Rational(1) : Rational(Rational(common) / shared);
    for (ExactPoint& node : nodes) node[a] *= stretch[a];
  }
  return stretch;
}

void require_exact_work(const std::vector<ExactPoint>& nodes, const std::vector<Powers>& monomials,
                        std::size_t rows) {
  std::size_t bits = 1;
  for (const ExactPoint& node : nodes) {
    for (const Rational& x : node) bits = std::max(bits, mpz_sizeinbase(x.get_num_mpz_t(), 2));
  }
  // Step k of the elimination makes determinants of order k.
  const auto m = static_cast<double>(monomials.size()), n = static_cast<double>(nodes.size());
  double words = 1, work = 0, step = 0;
  for (const Powers& e : monomials) {
    const double entry = static_cast<double>(bits) * (e[0] + e[1] + e[2]) / 32;
    if (++step <= n) words += entry;
    work += (m - step) * (m - step) * 8 * std::pow(words, 1.6);
    work += n * step * std::pow(1 + entry, 1.6);
  }
  work += 200 * n * (std::pow(words, 1.6) + m);
  if (work * static_cast<double>(rows) <= max_exact_work) return;
  fail(ErrorCode::limit_exceeded, "exact weights for ", monomials.size(),
       " polynomials on coordinates of ", bits,
       " bits would take too long; lower the degree, take fewer or rounder nodes, or work in "
       "double");
}

/// Solves G y = b, for a Gram matrix of integers given by its upper triangle, by Bareiss's
/// elimination. A zero pivot means a dependent equation, which must then hold of itself. Returns
/// the index of the first that does not, or the number of equations. Then b has become y times
/// `determinant`.
std::size_t solve_gram(std::vector<std::vector<mpz_class>>& g, std::vector<Rational>& b,
                       mpz_class& determinant) {
  const std::size_t m = b.size();
  determinant = 1;
  for (std::size_t k = 0; k < m; ++k) {
    if (g[k][k] == 0) {
      if (b[k] != 0) return k;
      continue;
    }
    for (std::size_t i = k + 1; i < m; ++i) {
      interruption_point();
      for (std::size_t j = i; j < m; ++j) {
        g[i][j] = g[i][j] * g[k][k] - g[k][i] * g[k][j];
        mpz_divexact(g[i][j].get_mpz_t(), g[i][j].get_mpz_t(), determinant.get_mpz_t());
      }
      b[i] = (b[i] * g[k][k] - b[k] * g[k][i]) / determinant;
    }
    determinant = g[k][k];
  }
  // Times the determinant, the solution has no more denominators than b had.
  for (std::size_t k = m; k-- > 0;) {
    if (g[k][k] == 0) continue;
    b[k] *= determinant;
    for (std::size_t j = k + 1; j < m; ++j) b[k] -= b[j] * g[k][j];
    b[k] /= g[k][k];
  }
  return m;
}

/// An error counts as zero up to the share `tolerance` of the terms, and up to what moving the
/// nodes by the share `rounding` of their coordinates would make.
int degree_of(std::vector<ExactPoint> nodes, const std::vector<Rational>& weights,
              const Partials& derivative, ExactPoint at, std::size_t dimensions, double tolerance,
              double rounding) {
  derivative.require_dimensions(dimensions);
  if (weights.size() != nodes.size()) {
    fail(ErrorCode::shape_mismatch, "there are ", weights.size(), " weights; give ", nodes.size(),
         ", one for each node");
  }
  ExactPoint half;
  Rational largest = 0, size = 0, share = tolerance;
  for (std::size_t a = 0; a < 3; ++a) {
    const auto [low, high] = std::ranges::minmax(
        nodes, {}, [a](const ExactPoint& x) -> const Rational& { return x[a]; });
    const Rational middle = (low[a] + high[a]) / 2;
    for (ExactPoint& node : nodes) node[a] -= middle;
    at[a] -= middle;
    half[a] = high[a] - middle;
    largest = std::max<Rational>(largest, abs(middle) + half[a]);
  }
  const Rational radius = std::ranges::max(half), blur = largest * rounding;
  for (Rational& extent : half) {
    if (extent <= blur) extent = radius;
    if (extent > 0) share = std::max<Rational>(share, blur / extent);
  }
  for (const Rational& weight : weights) size += abs(weight);

  for (int degree = 0; degree <= max_reported_degree; ++degree) {
    for (const Powers& e : monomials_of(degree, dimensions)) {
      const Rational wanted = differentiated(derivative, at, e);
      Rational error = -wanted;
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (weights[i] != 0) error += weights[i] * monomial(nodes[i], e);
      }
      if (abs(error) > share * (size * monomial(half, e) + abs(wanted))) return degree - 1;
    }
  }
  return max_reported_degree;
}

/// Leaves the nearest nodes, and of equals the first. Returns where they were.
std::vector<std::size_t> keep_nearest(std::vector<ExactPoint>& nodes, const ExactPoint& at,
                                      std::size_t width) {
  std::multimap<Rational, std::size_t> by_distance;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Rational square = 0;
    for (std::size_t a = 0; a < 3; ++a) square += (nodes[i][a] - at[a]) * (nodes[i][a] - at[a]);
    by_distance.emplace(square, i);
  }
  std::vector<std::size_t> chosen;
  std::vector<ExactPoint> kept;
  for (auto next = by_distance.begin(); chosen.size() < width; ++next) {
    chosen.push_back(next->second);
    kept.push_back(nodes[next->second]);
  }
  nodes = std::move(kept);
  return chosen;
}

}  // namespace

std::vector<Rational> exact_row(MatrixView<const Rational> nodes, const Partials& derivative,
                                const ScatteredOptions<Rational>& options,
                                std::optional<std::size_t> width, std::size_t rows) {
  require_node_shape(nodes.rows, nodes.columns, width ? max_cloud_nodes : max_scattered_width);
  require_width(width.value_or(1), nodes.rows);
  if (options.fit == Fit::spline) {
    fail(ErrorCode::invalid_argument,
         "the spline's weights hold square roots, and are not fractions; fit by least squares");
  }
  const int degree = checked_degree(options.degree, derivative, nodes.columns, options.fit);
  const ExactPoint at = exact_point<Rational>(options.at, nodes.columns);
  std::vector<ExactPoint> x = exact_points(nodes);
  std::map<ExactPoint, std::size_t> seen;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (seen.try_emplace(x[i], i).second) continue;
    fail(ErrorCode::duplicate_nodes, "the nodes at indices ", seen[x[i]], " and ", i, " are both ",
         describe_exact(x[i], nodes.columns), "; remove one, or average their data");
  }
  const std::vector<std::size_t> chosen = keep_nearest(x, at, width.value_or(x.size()));
  const ExactPoint stretch = make_integers(x, at);
  const std::vector<Powers> monomials = monomials_up_to(degree, nodes.columns);
  require_exact_work(x, monomials, rows);

  // The least weights are P y, where P^T P y = b.
  const std::size_t m = monomials.size();
  std::vector p(m, std::vector<mpz_class>(x.size())), gram(m, std::vector<mpz_class>(m));
  std::vector<Rational> y;
  for (std::size_t j = 0; j < m; ++j) {
    interruption_point();
    for (std::size_t i = 0; i < x.size(); ++i) {
      p[j][i] = monomial(x[i], monomials[j]).get_num();
      for (std::size_t k = 0; k <= j; ++k) gram[k][j] += p[k][i] * p[j][i];
    }
    y.emplace_back(differentiated(derivative, {}, monomials[j]) * monomial(stretch, monomials[j]));
  }
  mpz_class determinant;
  if (const std::size_t unmet = solve_gram(gram, y, determinant); unmet < m) {
    const Powers& e = monomials[unmet];
    refuse_degree(
        "at " + describe_exact(at, nodes.columns) + ", the " + as_text(x.size()) + " nodes",
        derivative, degree, e[0] + e[1] + e[2] - 1, "add nodes");
  }
  std::vector<Rational> weights(nodes.rows);
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < m; ++j) weights[chosen[i]] += y[j] * p[j][i];
    weights[chosen[i]] /= determinant;
  }
  return weights;
}

}  // namespace detail::scattered

std::vector<Rational> scattered_weights(MatrixView<const Rational> nodes,
                                        const Partials& derivative,
                                        const ScatteredOptions<Rational>& options) {
  return detail::scattered::exact_row(nodes, derivative, options, std::nullopt, 1);
}

int scattered_degree(MatrixView<const double> nodes, std::span<const double> weights,
                     const Partials& derivative, const KeptValues<double>& at) {
  using namespace detail::scattered;
  const detail::ArithmeticScope scope;
  require_node_shape(nodes.rows, nodes.columns, max_scattered_width);
  require_finite_points(nodes, "node");
  detail::require_finite<double>(at, "point's coordinate");
  detail::require_finite(weights, "weight");
  return degree_of(exact_points(nodes), {weights.begin(), weights.end()}, derivative,
                   exact_point<double>(at, nodes.columns), nodes.columns, 1e-12, 0x1p-50);
}

int scattered_degree(MatrixView<const Rational> nodes, std::span<const Rational> weights,
                     const Partials& derivative, const KeptValues<Rational>& at) {
  using namespace detail::scattered;
  require_node_shape(nodes.rows, nodes.columns, max_scattered_width);
  return degree_of(exact_points(nodes), {weights.begin(), weights.end()}, derivative,
                   exact_point<Rational>(at, nodes.columns), nodes.columns, 0, 0);
}

}  // namespace fdw
