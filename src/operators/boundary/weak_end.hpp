// A Neumann or Robin end of an axis that sums by parts, which keeps its own equation.
//
// Its slope S u has only half the inner accuracy, and as a row in place of the end's equation it
// limits the solution to that order. Projection gains one: it lets the residual r = a u - f lie
// along H^-1 S', where dropping a row lets it lie along the end node. The equations that remain are
// r_i + c_i r_0 = 0, with c_i = -(h_0 S_i) / (h_i S_0). Here they are combined once more, into
//
//   r_i + c_i (r_0 - l r) / (1 + l c) = 0,
//
// where l extrapolates from the interior to the end. A smooth f then passes through unchanged to
// the closure's accuracy, so the caller of eliminate() can still use f at the interior nodes.
#pragma once

#include <cstddef>
#include <fdweights/operators/conditions.hpp>
#include <span>
#include <vector>

#include "operators/boundary/entries.hpp"

namespace fdw::detail {

struct AxisLayout;

class WeakEnd {
 public:
  enum class Form { plain, transposed, magnitudes };

  /// `slope` is S, `accuracy` its order, and `inside` the number of interior nodes on the axis.
  WeakEnd(End end, const Csr<>& slope, std::span<const double> norm, int accuracy,
          std::size_t inside);

  [[nodiscard]] End end() const { return end_; }

  /// Shares the end's residual among its neighbours, on every line of the axis.
  template <MatrixEntry T>
  void fold(std::span<T> r, const AxisLayout& layout, Form form) const;
  /// The same, as a square matrix on the grid.
  [[nodiscard]] Csr<> matrix(const AxisLayout& layout) const;

 private:
  /// The index at this depth, and also the reverse.
  [[nodiscard]] std::size_t at_depth(std::size_t depth, std::size_t size) const {
    return end_ == End::first ? depth : size - 1 - depth;
  }

  End end_;
  // The fold is I + shares_ miss_', and both count inwards from the end node.
  std::vector<double> miss_;
  std::vector<double> shares_;
};

}  // namespace fdw::detail
