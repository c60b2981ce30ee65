// Boundary conditions, and the axes at whose ends they hold.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/solve_options.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/extents.hpp>
#include <fdweights/support/kept_values.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace fdw {

class BasicCompactOperator;

/// The most nodes in a TensorGrid or a Boundary.
inline constexpr std::size_t max_grid_nodes = 100'000'000;

namespace detail {

class AxisDerivatives;
class LineConditions;

template <class List, class... Numbers>
concept ListOfAny = (std::convertible_to<List, std::span<const Numbers>> || ...);

/// Contiguous numbers, real or complex.
template <class List>
concept NumberList = ListOfAny<List, double, float, std::complex<double>, std::complex<float>>;

/// face * axis, unless that is past max_grid_nodes.
FDW_API std::size_t grid_size(std::size_t face, std::size_t axis);
/// Refuses a derivative that has not one row for each of its nodes.
FDW_API void require_square_derivative(std::size_t rows, std::size_t columns);
/// Refuses an equation's operator that has not a row and a column for each node.
FDW_API void require_square_operator(std::size_t rows, std::size_t columns, std::size_t nodes);

}  // namespace detail

/// A coefficient or the right-hand side of a condition, real or complex. It is one number; or one
/// for each node of the face, first axis fastest; or one for each node of the whole grid, of which
/// the face's are read. A matrix or a cube must have the shape of the face or of the grid.
class BoundaryValues {
 public:
  /// The same number all over the face.
  BoundaryValues(double value = 0) : real_{value} {}
  /// The same complex number all over the face.
  BoundaryValues(std::complex<double> value) : real_{value.real()}, imaginary_{value.imag()} {}
  /// A copy of a list, or of an Armadillo array, in single or double precision.
  template <detail::NumberList Values>
  BoundaryValues(const Values& values) {
    if constexpr (requires { values.n_cols; }) extents_ = Extents{values.n_rows, values.n_cols};
    if constexpr (requires { values.n_slices; }) extents_->slices = values.n_slices;
    if constexpr (detail::ListOfAny<Values, double, float>) {
      real_.assign(std::begin(values), std::end(values));
    } else {
      for (const auto& value : values) {
        real_.push_back(value.real());
        imaginary_.push_back(value.imag());
      }
    }
  }
  /// An Armadillo expression.
  template <class Expression>
    requires(!detail::NumberList<Expression> &&
             requires(const Expression& expression) { expression.eval(); })
  BoundaryValues(const Expression& expression) : BoundaryValues(expression.eval()) {}

  /// The real parts.
  [[nodiscard]] std::span<const double> values() const { return real_; }
  /// Empty if the numbers were given as real ones.
  [[nodiscard]] std::span<const double> imaginary_parts() const { return imaginary_; }
  /// The shape of the array that they came from, if it had one.
  [[nodiscard]] const std::optional<Extents>& extents() const { return extents_; }

 private:
  std::vector<double> real_;
  std::vector<double> imaginary_;
  std::optional<Extents> extents_;
};

/// What holds at one end of an axis. The default is nothing.
struct Condition {
  /// a u + b du/dx + sum_k coefficients[k] d^k u/dx^k = values. Derivatives are along the axis at
  /// both ends, not along the normal.
  struct Equation {
    double a;                                       ///< the coefficient of u
    double b;                                       ///< the coefficient of du/dx
    BoundaryValues values;                          ///< the right-hand side
    std::vector<BoundaryValues> coefficients = {};  ///< of u, u', u'', ..., added to a and b
    std::optional<double> position = std::nullopt;  ///< where it holds; the end node if left out
  };
  /// Each takes over one node, counting inwards from the end.
  std::vector<Equation> equations = {};

  /// The same at a wall that is not on the end node. It needs an Axis.
  [[nodiscard]] Condition at(double position) const {
    Condition moved = *this;
    for (Equation& each : moved.equations) each.position = position;
    return moved;
  }
};

/// Both, at the same end.
inline Condition operator&(Condition one, const Condition& other) {
  one.equations.insert(one.equations.end(), other.equations.begin(), other.equations.end());
  return one;
}

/// {a0, a1, a2, ...} stands for a0 u + a1 u' + a2 u'' + ... = values.
inline Condition equation(std::vector<BoundaryValues> coefficients, BoundaryValues values = {}) {
  return {{{0, 0, std::move(values), std::move(coefficients)}}};
}
/// The same, from a list of numbers.
template <detail::NumberList Numbers>
Condition equation(const Numbers& coefficients, BoundaryValues values = {}) {
  return equation(std::vector<BoundaryValues>(std::begin(coefficients), std::end(coefficients)),
                  std::move(values));
}

/// a u + b u' = values.
inline Condition robin(double a, double b, BoundaryValues values = {}) {
  return {{{a, b, std::move(values)}}};
}
/// With coefficients that are complex, or that vary along the face.
template <std::convertible_to<BoundaryValues> A, std::convertible_to<BoundaryValues> B>
  requires(!std::convertible_to<A, double> || !std::convertible_to<B, double>)
Condition robin(const A& a, const B& b, BoundaryValues values = {}) {
  return equation({BoundaryValues(a), BoundaryValues(b)}, std::move(values));
}
/// u = values.
inline Condition dirichlet(BoundaryValues values = {}) { return robin(1, 0, std::move(values)); }
/// u' = slopes.
inline Condition neumann(BoundaryValues slopes = {}) { return robin(0, 1, std::move(slopes)); }

/// u and u'.
inline Condition clamped(BoundaryValues values = {}, BoundaryValues slopes = {}) {
  return dirichlet(std::move(values)) & neumann(std::move(slopes));
}
/// u and u''.
inline Condition simply_supported(BoundaryValues values = {}, BoundaryValues moments = {}) {
  return dirichlet(std::move(values)) & equation({0, 0, 1}, std::move(moments));
}
/// u'' and u'''.
inline Condition free_end(BoundaryValues moments = {}, BoundaryValues shears = {}) {
  return equation({0, 0, 1}, std::move(moments)) & equation({0, 0, 0, 1}, std::move(shears));
}

/// The end of an axis at which its nodes begin, and the other.
enum class End {
  first,  ///< at node 0
  last,   ///< at the node of the highest index
};

/// The nodes of one axis, and how its conditions take derivatives. It keeps its own copy of both.
class FDW_API Axis {
 public:
  /// By the polynomial through every node, as diffmat does.
  explicit Axis(const KeptValues<double>& nodes);
  /// By the end rows of the stencil operators with these options.
  Axis(const KeptValues<double>& nodes, const StencilOptions& options);
  /// By this square operator for its own order. Other orders come from stencils of its accuracy,
  /// or from the polynomial through every node if it is as accurate as that.
  Axis(const KeptValues<double>& nodes, const BasicAxisOperator& derivative);
  /// The same, in linear time for a compact operator.
  Axis(const KeptValues<double>& nodes, const BasicCompactOperator& derivative);
  /// For conditions on the end nodes that hold no other derivative than this one.
  explicit Axis(const BasicAxisOperator& derivative);
  /// The same, in linear time for a compact operator.
  explicit Axis(const BasicCompactOperator& derivative);

  /// The number of nodes.
  [[nodiscard]] std::size_t size() const;

 private:
  friend class detail::LineConditions;
  std::shared_ptr<const detail::AxisDerivatives> derivatives_;
};

}  // namespace fdw
