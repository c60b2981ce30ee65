// The textbook route to any scheme: one exact equation for each power of x.
#pragma once

#include <algorithm>
#include <fdweights/numbers/mpfr.hpp>
#include <fdweights/support/matrix.hpp>
#include <random>
#include <vector>

#include "support/testing.hpp"

namespace fdw::test {

using Fractions = std::vector<Rational>;

/// A derivative, or a value if the order is 0, at a point.
struct Datum {
  Rational point;
  int order = 0;

  /// What it is for x^power.
  [[nodiscard]] Rational of_power(int power) const {
    Rational value = 1;
    for (int k = 0; k < order; ++k) value *= power - k;
    for (int k = order; k < power; ++k) value *= point;
    return value;
  }
};

/// The combination of the data that gives `wanted` on the lowest powers. Empty if not unique.
inline Fractions confluent_solve(const std::vector<Datum>& data, const Datum& wanted) {
  std::vector<Fractions> rows(data.size());
  for (int power = 0; Fractions & row : rows) {
    for (const Datum& datum : data) row.push_back(datum.of_power(power));
    row.push_back(wanted.of_power(power++));
  }
  for (std::size_t k = 0; k < rows.size(); ++k) {
    std::size_t pivot = k;
    while (pivot < rows.size() && rows[pivot][k] == 0) ++pivot;
    if (pivot == rows.size()) return {};
    std::swap(rows[k], rows[pivot]);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Rational factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j <= rows.size() && i != k; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  Fractions solution(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) solution[k] = rows[k].back() / rows[k][k];
  return solution;
}

inline Rational fraction(int numerator, int denominator) {
  return Rational(numerator) / denominator;
}

/// Distinct multiples of 1 / denominator, in no order.
inline Fractions random_points(std::mt19937& random, std::size_t count, int denominator) {
  Fractions points;
  while (points.size() < count) {
    const Rational point = fraction(static_cast<int>(random() % 13) - 6, denominator);
    if (std::find(points.begin(), points.end(), point) == points.end()) points.push_back(point);
  }
  return points;
}

inline std::vector<double> doubles(const Fractions& values) {
  std::vector<double> result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) result[k] = to_double(values[k]);
  return result;
}

template <class T>
std::vector<T> row_of(const Matrix<T>& matrix, std::size_t i) {
  std::vector<T> row(matrix.columns());
  for (std::size_t j = 0; j < row.size(); ++j) row[j] = matrix(i, j);
  return row;
}

}  // namespace fdw::test
