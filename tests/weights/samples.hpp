// Nodes, and ways to look at a matrix, shared by the tests of this folder.
#pragma once

#include <algorithm>
#include <cmath>
#include <fdweights/grids.hpp>
#include <fdweights/weights.hpp>
#include <numeric>
#include <random>
#include <vector>

#include "support/exact_weights.hpp"

namespace fdw::test {

using Doubles = std::vector<double>;

inline Doubles lobatto_nodes(int n) { return grid_nodes(Grid::chebyshev, n); }

inline Doubles spaced_nodes(int n, double first, double spacing) {
  Doubles x(n);
  for (int j = 0; j < n; ++j) x[j] = first + j * spacing;
  return x;
}

/// Uniform, graded or clustered, by turns, and shuffled.
inline Doubles random_nodes(int n, std::mt19937_64& random) {
  std::uniform_real_distribution<double> uniform(0, 1);
  const auto kind = random() % 3;
  Doubles x(n);
  for (int j = 0; j < n; ++j) {
    if (kind == 0) x[j] = 2 * uniform(random) - 1;
    if (kind == 1) x[j] = std::pow((j + uniform(random)) / n, 2);
    if (kind == 2) x[j] = j % 3 + 0.05 * uniform(random);
  }
  std::shuffle(x.begin(), x.end(), random);
  return x;
}

/// A few clusters, of widths down to 1e-9, ascending.
inline Doubles clustered_nodes(int n, std::mt19937_64& random) {
  std::uniform_real_distribution<double> uniform(0, 1);
  Doubles centres(2 + random() % 4);
  Doubles widths(centres.size());
  for (double& centre : centres) centre = uniform(random);
  for (double& width : widths) width = std::pow(10, -uniform(random) * std::min(9.0, 100.0 / n));
  Doubles x(n);
  for (double& node : x) {
    const std::size_t k = random() % centres.size();
    node = centres[k] + widths[k] * uniform(random);
  }
  std::sort(x.begin(), x.end());
  return x;
}

inline Doubles row_of(const Matrix<double>& matrix, std::size_t i) {
  Doubles row(matrix.columns());
  for (std::size_t j = 0; j < row.size(); ++j) row[j] = matrix(i, j);
  return row;
}

/// The worst row error among the last row and every `step`-th one, in units of roundoff.
inline double worst_row(const Matrix<double>& matrix, const Doubles& x, int order,
                        std::size_t step = 1) {
  const ExactWeights oracle(x);
  double worst = row_error(row_of(matrix, x.size() - 1), oracle.rounded(x.back(), order));
  for (std::size_t i = 0; i < x.size(); i += step) {
    worst = std::max(worst, row_error(row_of(matrix, i), oracle.rounded(x[i], order)));
  }
  return worst;
}

inline bool has_negative_zero(const Doubles& values) {
  return std::any_of(values.begin(), values.end(),
                     [](double value) { return value == 0 && std::signbit(value); });
}

}  // namespace fdw::test
