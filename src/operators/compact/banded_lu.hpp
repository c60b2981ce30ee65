// Gaussian elimination with partial pivoting, for a band that may wrap round the corners.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <span>
#include <utility>
#include <vector>

#include "kernels/compact/line_solve.hpp"

namespace fdw::detail {

class BandedLu {
 public:
  /// Entries lie within `reach` of the diagonal, counting round the corners if `cyclic`.
  BandedLu(const Csr<>& matrix, std::size_t reach, bool cyclic);

  /// Where unknown i is kept. Taking a cycle as 0, n - 1, 1, n - 2, ... folds it into a plain band
  /// of twice the reach.
  [[nodiscard]] std::size_t position(std::size_t i) const {
    if (!cyclic_) return i;
    return 2 * i < size_ ? 2 * i : 2 * (size_ - i) - 1;
  }

  /// Solves in place, with entry i at position(i). A singular matrix gives infinities or NaN.
  template <Scalar T>
  void solve(std::span<T> x) const {
    for (std::size_t k = 0; k < size_; ++k) {
      if (exchanges_[k] != 0) std::swap(x[k], x[k + exchanges_[k]]);
      for (std::size_t i = k + 1; i < end_after(k, lower_); ++i) x[i] -= at(i, k) * x[k];
    }
    for (std::size_t k = size_; k-- > 0;) {
      T sum = x[k];
      for (std::size_t j = end_after(k, upper_); --j > k;) sum -= at(k, j) * x[j];
      x[k] = sum * at(k, k);
    }
  }

  /// The same solve, of the right-hand side `right` * f, as the kernel takes it.
  [[nodiscard]] LineSolve line_solve(const Csr<>& right) const;

 private:
  void eliminate_column(std::size_t k);

  [[nodiscard]] std::size_t end_after(std::size_t k, std::size_t reach) const {
    return std::min(size_, k + reach + 1);
  }
  [[nodiscard]] std::size_t index(std::size_t i, std::size_t j) const {
    return 3 * lower_ * i + lower_ + j;
  }
  [[nodiscard]] double at(std::size_t i, std::size_t j) const { return band_[index(i, j)]; }
  double& at(std::size_t i, std::size_t j) { return band_[index(i, j)]; }

  std::size_t size_;
  bool cyclic_;
  std::size_t lower_;
  std::size_t upper_;  ///< grows with row exchanges, to twice lower_ at most
  /// By rows: the multipliers, the pivot's reciprocal, and the rest of the upper factor.
  std::vector<double> band_;
  std::vector<std::uint8_t> exchanges_;  ///< how far below row k its pivot was found
};

}  // namespace fdw::detail
