// Boundary conditions, and the axes at whose ends they hold.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>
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

/// Contiguous doubles, real or complex.
template <class List>
concept NumberList = std::convertible_to<List, std::span<const double>> ||
                     std::convertible_to<List, std::span<const std::complex<double>>>;

/// face * axis, unless that is past max_grid_nodes.
FDW_API std::size_t grid_size(std::size_t face, std::size_t axis);

}  // namespace detail

/// A coefficient or the right-hand side of a condition, real or complex. It is one number; or one
/// for each node of the face, first axis fastest; or one for each node of the whole grid, of which
/// the face's are read.
class BoundaryValues {
 public:
  BoundaryValues(double value = 0) : real_{value} {}
  BoundaryValues(std::complex<double> value) : real_{value.real()}, imaginary_{value.imag()} {}
  template <detail::NumberList Values>
  BoundaryValues(const Values& values) {
    if constexpr (std::convertible_to<Values, std::span<const double>>) {
      real_.assign(std::begin(values), std::end(values));
    } else {
      for (const std::complex<double>& value : values) {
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

 private:
  std::vector<double> real_;
  std::vector<double> imaginary_;
};

/// What holds at one end of an axis. The default is nothing.
struct Condition {
  /// a u + b du/dx + sum_k coefficients[k] d^k u/dx^k = values. Derivatives are along the axis at
  /// both ends, not along the normal.
  struct Equation {
    double a;
    double b;
    BoundaryValues values;
    std::vector<BoundaryValues> coefficients = {};
    std::optional<double> position = std::nullopt;  ///< where it holds; the end node if left out
  };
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
template <detail::NumberList Numbers>
Condition equation(const Numbers& coefficients, BoundaryValues values = {}) {
  return equation(std::vector<BoundaryValues>(std::begin(coefficients), std::end(coefficients)),
                  std::move(values));
}

inline Condition robin(double a, double b, BoundaryValues values = {}) {
  return {{{a, b, std::move(values)}}};
}
/// With coefficients that are complex, or that vary along the face.
template <std::convertible_to<BoundaryValues> A, std::convertible_to<BoundaryValues> B>
  requires(!std::convertible_to<A, double> || !std::convertible_to<B, double>)
Condition robin(const A& a, const B& b, BoundaryValues values = {}) {
  return equation({BoundaryValues(a), BoundaryValues(b)}, std::move(values));
}
inline Condition dirichlet(BoundaryValues values = {}) { return robin(1, 0, std::move(values)); }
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
enum class End { first, last };

/// The nodes of one axis, and how its conditions take derivatives. It keeps its own copy of both.
class FDW_API Axis {
 public:
  /// By the polynomial through every node, as diffmat does.
  explicit Axis(const KeptValues<double>& nodes);
  /// By the end rows of the stencil operators with these options.
  Axis(const KeptValues<double>& nodes, const StencilOptions& options);
  /// By this operator for its own order, and otherwise by one-sided stencils of its accuracy.
  Axis(const KeptValues<double>& nodes, const BasicCompactOperator& derivative);
  /// For conditions on the end nodes that hold no other derivative than this one.
  explicit Axis(const BasicCompactOperator& derivative);

  /// The number of nodes.
  [[nodiscard]] std::size_t size() const;

 private:
  friend class detail::LineConditions;
  std::shared_ptr<const detail::AxisDerivatives> derivatives_;
};

struct SolveReport {
  /// An estimate of the largest error that rounding can have caused, that of the matrix's own
  /// entries included, over the largest |u|. It leaves out the error of the discretisation.
  double error = 0;
  /// In a problem with a free constant, the constant taken from f to make the data fit exactly.
  std::complex<double> defect = 0;
};

struct SolveOptions {
  /// Fixes the free constant of a problem that has one: the mean of the solution's entries.
  std::optional<std::complex<double>> mean = std::nullopt;
  /// A solution whose estimated error is larger than this is refused.
  double tolerance = 0.1;
  /// With a mean, the fraction of the data by which sources and fluxes may fail to balance; 1
  /// accepts anything. By default, what the error of the discretisation can explain.
  std::optional<double> imbalance = std::nullopt;
  /// Filled in, unless it is null.
  SolveReport* report = nullptr;
};

}  // namespace fdw
