// Scattered weights straight from their defining equations, and nodes to try them on.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/armadillo/scattered.hpp>
#include <random>
#include <utility>
#include <vector>

namespace fdw::test::scattered {

/// With 512 bits, and so exact as far as a double can tell.
struct Long : mpf_class {
  Long() : mpf_class(0, 512) {}
  template <class Value>
  Long(const Value& value) : mpf_class(value, 512) {}
};
using LongPoint = std::array<Long, 3>;

inline std::vector<std::array<int, 3>> exponents(arma::uword dimensions, int degree) {
  std::vector<std::array<int, 3>> all;
  for (int k = 0; k <= (dimensions > 2 ? degree : 0); ++k) {
    for (int j = 0; j <= (dimensions > 1 ? degree - k : 0); ++j) {
      for (int i = 0; i + j + k <= degree; ++i) all.push_back({i, j, k});
    }
  }
  return all;
}

/// Gauss's elimination with partial pivoting. The last column is the right-hand side.
inline std::vector<Long> eliminate(std::vector<std::vector<Long>> rows) {
  const std::size_t n = rows.size();
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t i = k + 1; i < n; ++i) {
      if (abs(rows[i][k]) > abs(rows[k][k])) std::swap(rows[i], rows[k]);
    }
    for (std::size_t i = k + 1; i < n; ++i) {
      const Long factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j <= n; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  std::vector<Long> x(n);
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) rows[k][n] -= rows[k][j] * x[j];
    x[k] = rows[k][n] / rows[k][k];
  }
  return x;
}

/// A derivative of |d|^power, by central differences with a step of 2^-90.
inline Long radial(LongPoint d, int power, std::array<int, 3> orders = {}) {
  for (std::size_t a = 0; a < 3; ++a) {
    if (orders[a] == 0) continue;
    --orders[a];
    LongPoint behind = d;
    d[a] += 0x1p-91;
    behind[a] -= 0x1p-91;
    return (radial(d, power, orders) - radial(behind, power, orders)) * 0x1p90;
  }
  const Long square = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
  return sqrt(square) * square * (power == 5 ? square : Long(1));
}

/// Solves [A P; P^T 0] [w; c] = [f; b]. For least squares A is the identity and f is zero.
inline arma::vec reference(const arma::mat& nodes, const Partials& derivative,
                           const arma::rowvec& at, int degree, Fit fit) {
  const auto powers = exponents(nodes.n_cols, degree);
  const std::size_t n = nodes.n_rows, size = n + powers.size();
  const int power = derivative.order() < 3 ? 3 : 5;
  const auto offset = [&](const arma::rowvec& from, std::size_t i) {
    LongPoint d;
    for (arma::uword a = 0; a < nodes.n_cols; ++a) d[a] = Long(from[a]) - nodes(i, a);
    return d;
  };
  std::vector rows(size, std::vector<Long>(size + 1));
  for (std::size_t i = 0; i < n; ++i) {
    const LongPoint d = offset(at, i);
    if (fit == Fit::least_squares) {
      rows[i][i] = 1;
    } else {
      for (std::size_t j = 0; j < i; ++j) {
        rows[i][j] = rows[j][i] = radial(offset(nodes.row(j), i), power);
      }
      for (const auto& [orders, c] : derivative.terms()) {
        rows[i][size] += Long(c) * radial(d, power, orders);
      }
    }
    for (std::size_t k = 0; k < powers.size(); ++k) {
      Long product = 1;
      for (std::size_t a = 0; a < 3; ++a) {
        for (int e = 0; e < powers[k][a]; ++e) product *= -d[a];
      }
      rows[i][n + k] = rows[n + k][i] = product;
    }
  }
  for (std::size_t k = 0; k < powers.size(); ++k) {
    if (!derivative.terms().contains(powers[k])) continue;
    rows[n + k][size] = derivative.terms().at(powers[k]);
    for (const int e : powers[k]) rows[n + k][size] *= std::round(std::tgamma(e + 1));
  }
  const std::vector<Long> solution = eliminate(std::move(rows));
  arma::vec weights(n);
  for (std::size_t i = 0; i < n; ++i) weights[i] = solution[i].get_d();
  return weights;
}

/// In units of roundoff.
inline double row_units(const arma::vec& found, const arma::vec& exact) {
  return abs(found - exact).max() / abs(exact).max() * 0x1p53;
}

/// In the unit box, and multiples of 2^-24, so that they can be moved far without rounding.
inline arma::mat random_nodes(arma::uword count, arma::uword dimensions, unsigned seed) {
  std::mt19937 random(seed);
  arma::mat nodes(count, dimensions);
  for (double& x : nodes) x = static_cast<double>(random() >> 8) * 0x1p-24;
  return nodes;
}

/// The points with whole coordinates from 0, with x running fastest.
inline arma::mat lattice(const std::vector<arma::uword>& sides) {
  arma::uword count = 1;
  for (const arma::uword side : sides) count *= side;
  arma::mat nodes(count, sides.size());
  for (arma::uword i = 0; i < count; ++i) {
    for (arma::uword a = 0, rest = i; a < sides.size(); rest /= sides[a++]) {
      nodes(i, a) = static_cast<double>(rest % sides[a]);
    }
  }
  return nodes;
}

/// The columns and the values of one row.
inline std::pair<arma::uvec, arma::vec> row_of(const Csr<>& matrix, std::size_t row) {
  const std::size_t start = matrix.starts[row], count = matrix.starts[row + 1] - start;
  arma::uvec columns(count);
  std::copy_n(&matrix.columns[start], count, columns.begin());
  return {columns, arma::vec(&matrix.values[start], count)};
}

inline bool same_bits(const arma::sp_mat& a, const arma::sp_mat& b) {
  return size(a) == size(b) && arma::sp_mat(a - b).n_nonzero == 0;
}

}  // namespace fdw::test::scattered
