// The formulas for cell averages, in any real scalar.
//
// The running integral of f is known at the edges, and its derivative of order m + 1 is that of
// order m of f. So with c the point weights of order m + 1 on the edges, which sum to zero, cell j
// has the weight (x_(j+1) - x_j) sum_{i > j} c_i.
#pragma once

#include <cstddef>
#include <fdweights/methods/fornberg.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/matrix.hpp>
#include <span>
#include <vector>

namespace fdw::detail::cells {

/// Turns each row of point weights on the edges into a row of weights for the cells.
template <Real T>
void sum_over_edges(MatrixView<T> weights, MatrixView<const T> on_edges, std::span<const T> edges) {
  const auto width = [&](std::size_t j) { return T(edges[j + 1] - edges[j]); };
  for (std::size_t m = 0; m < weights.rows; ++m) {
    // Sums start from both ends and stop short of the largest term, which would swamp later ones.
    std::size_t peak = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) {
      if (magnitude(on_edges(m, peak)) < magnitude(on_edges(m, i))) peak = i;
    }
    T below = T(0);
    T above = T(0);
    for (std::size_t j = 0; j < peak; ++j) {
      below -= on_edges(m, j);
      weights(m, j) = below * width(j) + T(0);  // Adding zero turns -0 into 0.
    }
    for (std::size_t j = weights.columns; j-- > peak;) {
      above += on_edges(m, j + 1);
      weights(m, j) = above * width(j) + T(0);
    }
  }
}

/// Row m holds the weights of order m at z, for m below `orders`. Meant for a few cells.
template <Real T>
Matrix<T> derivative_weights(std::span<const T> edges, const T& z, std::size_t orders,
                             Memory memory) {
  Scratch<T> storage(orders * edges.size(), T(0), memory);
  const MatrixView<T> on_edges{storage.data(), orders, edges.size()};
  Fornberg<T>(edges, memory)(z, 1, on_edges, memory);
  Matrix<T> weights(orders, edges.size() - 1);
  sum_over_edges<T>(weights.view(), on_edges, edges);
  return weights;
}

/// Jiang and Shu's indicator of a polynomial p of degree below k, on the cell from -1/2 to 1/2:
/// the sum over l >= 1 of the integral of (p^(l))^2. That is a quadratic form in the derivatives of
/// p at 0, and its factors L D L' make it a sum of squares.
template <Real T>
class Smoothness {
 public:
  Smoothness(std::size_t k, const T& like) : lower_(k - 1, k - 1) {
    const Scratch<T> factorial = factorials(k, like, std::pmr::new_delete_resource());
    for (std::size_t n = 0; n + 1 < k; ++n) {
      for (std::size_t m = n; m + 1 < k; m += 2) {  // Odd powers integrate to zero.
        T entry = T(0);
        for (std::size_t l = 0; l <= n; ++l) {
          const std::size_t power = m + n - 2 * l;
          entry += T(1) / (factorial[m - l] * factorial[n - l] * integer<T>((power + 1) << power));
          if (l < n) entry -= lower_(m, l) * lower_(n, l) * factors_[l];
        }
        if (m == n) factors_.push_back(entry);
        lower_(m, n) = entry / factors_[n];
      }
    }
  }

  [[nodiscard]] const std::vector<T>& factors() const { return factors_; }

  /// Row l weighs the averages in the term that factors()[l] multiplies, once it is squared.
  /// `derivatives` holds their weights in p(0), p'(0), and so on.
  [[nodiscard]] Matrix<T> squares(const Matrix<T>& derivatives) const {
    Matrix<T> rows(factors_.size(), derivatives.columns());
    for (std::size_t j = 0; j < rows.columns(); ++j) {
      for (std::size_t l = 0; l < rows.rows(); ++l) {
        for (std::size_t m = l; m < rows.rows(); m += 2) {
          rows(l, j) += lower_(m, l) * derivatives(m + 1, j);
        }
      }
    }
    return rows;
  }

 private:
  Matrix<T> lower_;
  std::vector<T> factors_;
};

/// The weight of cell j in p(t), by Taylor's series about 0.
template <Real T>
T value_weight(const Matrix<T>& derivatives, std::size_t j, const T& t) {
  T sum = T(0);
  for (std::size_t m = derivatives.rows(); m-- > 0;) {
    sum = derivatives(m, j) + sum * t / integer<T>(m + 1);
  }
  return sum;
}

}  // namespace fdw::detail::cells
