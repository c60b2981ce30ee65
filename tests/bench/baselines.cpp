#include "baselines.hpp"

#include <algorithm>
#include <cstddef>

namespace fdw::bench {

namespace {

/// A row's distance from a column's node, or 1 on the diagonal. It takes no branch.
double gap_or_one(double row, double column) {
  return row - column + static_cast<double>(row == column);
}

}  // namespace

// Every inner loop runs down a column without a branch, and a column stays in cache through all its
// orders. Each gap is inverted once, and waits in the matrix.
void welfert_matrix(double* matrix, std::span<const double> nodes, int order, double* workspace) {
  const std::size_t n = nodes.size();
  const double* __restrict x = nodes.data();
  double* __restrict products = workspace;
  const auto diagonal = [&](int m) { return workspace + (3 + m) * n; };

  const double to_unit_capacity = 4 / (x[n - 1] - x[0]);
  std::fill_n(products, n, 1.0);
  std::fill_n(diagonal(0), n, 1.0);
  std::fill_n(diagonal(1), order * n, 0.0);
  // A stride coprime to n spreads the factors, which keeps the products in range.
  const std::size_t stride = 30011 % n;
  for (std::size_t step = 0, j = 0; step < n; ++step, j += j + stride < n ? stride : stride - n) {
    const double node = x[j];
    double* __restrict reciprocals = matrix + j * n;
    for (std::size_t i = 0; i < n; ++i) {
      const double gap = gap_or_one(x[i], node);
      products[i] *= gap * to_unit_capacity;
      reciprocals[i] = x[i] == node ? 0 : 1 / gap;
    }
    for (int m = order; m > 0; --m) {
      double* __restrict higher = diagonal(m);
      const double* __restrict lower = diagonal(m - 1);
      for (std::size_t i = 0; i < n; ++i) higher[i] += m * lower[i] * reciprocals[i];
    }
  }

  for (std::size_t j = 0; j < n; ++j) {
    double* __restrict column = matrix + j * n;
    const double weight = 1 / products[j];
    double* __restrict reciprocals = workspace + n;
    for (std::size_t i = 0; i < n; ++i) {
      reciprocals[i] = column[i];
      column[i] *= products[i] * weight;
    }
    for (int m = 2; m <= order; ++m) {
      const double* __restrict lower = diagonal(m - 1);
      for (std::size_t i = 0; i < n; ++i) {
        column[i] = m * reciprocals[i] * (products[i] * weight * lower[i] - column[i]);
      }
    }
    column[j] = diagonal(order)[j];
  }
}

void welfert_matrix_by_sums(double* matrix, std::span<const double> nodes, int order,
                            double* workspace) {
  const std::size_t n = nodes.size();
  const double* __restrict x = nodes.data();
  double* __restrict products = workspace;
  double* __restrict ratios = workspace + n;
  double* __restrict sums = workspace + 2 * n;
  const double to_unit_capacity = 4 / (x[n - 1] - x[0]);
  std::fill_n(products, n, 1.0);
  const std::size_t stride = 30011 % n;
  for (std::size_t step = 0, j = 0; step < n; ++step, j += j + stride < n ? stride : stride - n) {
    const double node = x[j];
    for (std::size_t i = 0; i < n; ++i) products[i] *= gap_or_one(x[i], node) * to_unit_capacity;
  }

  std::copy_n(products, n, ratios);
  for (int m = 1; m <= order; ++m) {
    std::fill_n(sums, n, 0.0);
    for (std::size_t j = 0; j < n; ++j) {
      double* __restrict column = matrix + j * n;
      const double node = x[j];
      const double weight = 1 / products[j];
      for (std::size_t i = 0; i < n; ++i) {
        const double entry =
            m * (ratios[i] * weight - (m > 1 ? column[i] : 0)) / gap_or_one(x[i], node);
        column[i] = entry;
        sums[i] += x[i] == node ? 0 : entry;
      }
    }
    for (std::size_t i = 0; i < n; ++i) {
      matrix[i * n + i] = -sums[i];
      ratios[i] = -sums[i] * products[i];
    }
  }
}

void fill_matrix(double* matrix, std::size_t n) { std::fill_n(matrix, n * n, 1.5); }

void fornberg_stencil(double* table, std::span<const double> nodes, int order, double at) {
  const int n = static_cast<int>(nodes.size());
  const auto weight = [&](int m, int j) -> double& { return table[m * n + j]; };
  std::fill_n(table, (order + 1) * n, 0.0);
  weight(0, 0) = 1;
  double previous_product = 1;
  for (int i = 1; i < n; ++i) {
    const int top = std::min(i, order);
    const double offset = nodes[i] - at;
    double product = 1;
    for (int j = 0; j < i; ++j) {
      const double gap = nodes[i] - nodes[j];
      product *= gap;
      if (j == i - 1) {
        const double previous_offset = nodes[j] - at;
        for (int m = top; m > 0; --m) {
          weight(m, i) =
              previous_product * (m * weight(m - 1, j) - previous_offset * weight(m, j)) / product;
        }
        weight(0, i) = -previous_product * previous_offset * weight(0, j) / product;
      }
      for (int m = top; m > 0; --m) {
        weight(m, j) = (offset * weight(m, j) - m * weight(m - 1, j)) / gap;
      }
      weight(0, j) = offset * weight(0, j) / gap;
    }
    previous_product = product;
  }
}

}  // namespace fdw::bench
