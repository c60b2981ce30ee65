// A square linear system that is solved to the precision of its entries, and knows what that is.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "operators/factor/lu.hpp"
#include "operators/solve/estimate.hpp"

namespace fdw::detail {

/// What a row's entries would add up to, had they not been rounded. The error of that sum acts on
/// u, and the other errors only on its differences, so on a fine grid it is by far the worst.
template <MatrixEntry T>
struct RowSum {
  enum Kind { unknown, presumed, known };
  Kind kind = unknown;
  T value = 0;
};

template <MatrixEntry T>
struct SquareSystem {
  EntryRows<T> rows = {};
  std::vector<RowSum<T>> sums = {};

  /// Whether a constant solves it with zero on the right.
  [[nodiscard]] bool has_free_constant() const;
  /// Removes a free constant by doubling the largest entry of row i, and returns that entry's
  /// column. A solution that vanishes there solves the old system too.
  std::size_t pin(std::size_t i);
};

template <MatrixEntry T>
class RefinedSystem {
 public:
  /// Rows that are zero or not finite make it singular.
  explicit RefinedSystem(SquareSystem<T> system);

  /// Estimates the relative error that rounded entries can cause in any solution: about the unit
  /// roundoff times Skeel's condition number. Infinite if the system is singular.
  [[nodiscard]] double general_error() const { return general_error_; }

  /// Turns the right-hand side into the solution, and returns its estimated error over its largest
  /// entry. An estimate below `good_enough` is not worth the solves that would sharpen it.
  Estimate solve(std::span<T> x, double good_enough) const;
  /// The plain, unrefined solve with the transpose. The system must not be singular.
  void solve_transposed(std::span<T> x) const;

 private:
  struct Row {
    double scale;
    std::size_t anchor;  ///< the column of the largest entry
    T excess;            ///< of the stored sum over the true one; it is taken from the anchor
    RowSum<T> sum;
  };

  /// Returns what may remain of the error of the elimination, over the largest entry of x.
  Estimate refine(std::span<T> x, std::span<const T> right) const;
  /// How far the rounding of the entries may move each row of A x.
  [[nodiscard]] std::vector<double> uncertainties(std::span<const T> x) const;

  EntryRows<T> scaled_;
  std::vector<Row> rows_;
  std::unique_ptr<const LuFactors<T>> lu_;
  double general_error_ = HUGE_VAL;
};

}  // namespace fdw::detail
