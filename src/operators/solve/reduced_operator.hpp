// The operator K = R A E on the interior values, and its approximate inverse, without a matrix.
//
// Vectors have a value for each node, which is zero at the boundary ones. If a constant is free, K
// is singular, and stands for K + pull * 1 * mean instead. The solution of that has the mean
// defect / pull, where the defect is what must be taken from f.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "operators/solve/grid_map.hpp"
#include "operators/solve/separable_inverse.hpp"
#include "operators/solve/work_arrays.hpp"

namespace fdw::detail {

template <MatrixEntry T>
class ReducedOperator {
 public:
  /// The constraints must be solvable. Refuses rows that are zero or not finite.
  ReducedOperator(std::shared_ptr<const GridMap<T>> a,
                  std::unique_ptr<const SeparableInverse<T>> inverse, const Constraints& grid);

  [[nodiscard]] const Constraints& grid() const { return grid_; }
  [[nodiscard]] bool has_free_constant() const { return pull_ != 0; }
  /// |R| |A| |E| 1, by which a unit of roundoff in every entry can move a row. 1 at the boundary.
  [[nodiscard]] std::span<const double> row_sizes() const { return sizes_; }
  /// |A| 1.
  [[nodiscard]] std::vector<double> plain_row_sizes() const {
    return a_->magnitudes(std::vector<double>(grid_.nodes(), 1));
  }
  [[nodiscard]] WorkArray<T> borrow() const { return {arrays_, grid_.nodes()}; }

  /// result = R A u, for any u, or A' R' u. Its values at the boundary nodes are left as they come.
  void apply_equations(std::span<T> result, std::span<const T> u, bool transposed) const;
  /// result = K x, or the same with the plain transpose. It changes x at the boundary and back.
  void apply(std::span<T> result, std::span<T> x, bool transposed) const;
  /// The same with the separable inverse in place of K. It may overwrite x.
  void invert(std::span<T> result, std::span<T> x, bool transposed) const;
  /// x = E x, or E' x.
  void extend(std::span<T> x, bool transposed) const;
  void clear_boundary(std::span<T> x) const;
  void add_inside(std::span<T> x, T constant) const;
  /// pull * mean(x).
  [[nodiscard]] T defect(std::span<const T> x) const;

 private:
  void find_row_sizes();
  void find_free_constant();

  std::shared_ptr<const GridMap<T>> a_;
  std::unique_ptr<const SeparableInverse<T>> inverse_;
  const Constraints& grid_;
  std::vector<double> no_values_;
  std::vector<double> sizes_;
  double pull_ = 0;
  std::vector<T> balance_;  ///< the separable operator's left null vector, which sums to 1
  mutable WorkArrays<T> arrays_;
};

}  // namespace fdw::detail
