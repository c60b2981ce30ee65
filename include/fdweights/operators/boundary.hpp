// Boundary conditions, as linear constraints B u = g that displace some of a problem's equations.
// This header takes spans and compressed rows; fdw::Boundary adds Armadillo's types.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/operators/axis_operator.hpp>
#include <fdweights/operators/conditions.hpp>
#include <fdweights/operators/solve_options.hpp>
#include <fdweights/support/csr.hpp>
#include <fdweights/support/extents.hpp>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

namespace fdw {

class GridOperator;

/// The entry of a matrix in a boundary problem.
template <class T>
concept BoundaryEntry = std::same_as<T, double> || std::same_as<T, std::complex<double>>;
/// The value at a node. Single precision is widened for the arithmetic.
template <class T>
concept BoundarySample =
    BoundaryEntry<T> || std::same_as<T, float> || std::same_as<T, std::complex<float>>;

namespace detail {

struct AxisConditions;
class Constraints;
class FactoredProblem;

/// Messages may number the axes from the slowest, as NumPy does.
enum class AxisLabels { from_fastest, from_slowest };

/// The right-hand sides of the constraints, by ascending node.
struct ConstraintValues {
  std::vector<double> real;
  std::vector<std::complex<double>> complex;  ///< empty unless one has an imaginary part
};

}  // namespace detail

/// Refers to the operator of an equation, for the length of one call. It must take the values at
/// all the nodes to as many others.
class OperatorView {
 public:
  /// The operators that it can refer to.
  using Target = std::variant<const Csr<>*, const Csr<std::size_t, std::complex<double>>*,
                              const BasicAxisOperator*, const GridOperator*>;

  /// A real or complex matrix.
  template <BoundaryEntry T>
  OperatorView(const Csr<std::size_t, T>& matrix) : target_(&matrix) {}
  /// A stencil, compact, dense or Fourier operator, on a grid of one axis.
  OperatorView(const BasicAxisOperator& d) : target_(&d) {}
  /// A formula, which is applied to an array of the grid's extents.
  template <std::same_as<GridOperator> Formula>
  OperatorView(const Formula& formula) : target_(&formula) {}

  /// The operator referred to.
  [[nodiscard]] const Target& target() const { return target_; }

 private:
  Target target_;
};

/// The conditions at the first and the last node of one axis.
class FDW_API BasicEnds {
 public:
  /// Conditions of any order, on or off the nodes.
  BasicEnds(const Axis& axis, Condition first = {}, Condition last = {});
  /// For conditions that involve no derivative, or for none, as on a periodic axis.
  BasicEnds(std::size_t nodes, Condition first = {}, Condition last = {});
  /// For conditions on the end nodes that hold no other derivative than this square operator's.
  BasicEnds(const BasicAxisOperator& derivative, Condition first = {}, Condition last = {});
  /// The same, in linear time for a compact operator.
  BasicEnds(const BasicCompactOperator& derivative, Condition first = {}, Condition last = {});
  /// The same, from the square matrix of a first derivative.
  explicit BasicEnds(const Csr<>& first_derivative, Condition first = {}, Condition last = {});

 private:
  friend class BasicBoundary;
  std::shared_ptr<const detail::AxisConditions> axis_;
};

/// An operator that Boundary::factor has made ready for many solves. Threads may share one, and
/// copies are cheap.
class FDW_API Factors {
 public:
  /// The solver that was chosen, which is never Solver::automatic.
  [[nodiscard]] Solver solver() const;
  /// Whether the operator or a condition's coefficient is complex, so that the data must be.
  [[nodiscard]] bool complex() const;

 private:
  friend class BasicBoundary;
  explicit Factors(std::shared_ptr<const detail::FactoredProblem> problem)
      : problem_(std::move(problem)) {}

  std::shared_ptr<const detail::FactoredProblem> problem_;
};

/// Constraints B u = g on the values at a grid's nodes. Each takes over one node, and displaces its
/// equation; the other nodes are the interior. Nodes are numbered with the first axis fastest.
///
/// A span has one value for each node unless its comment says otherwise. Every call throws an Error
/// for a wrong size, and where a real T would lose an imaginary part; it then has changed nothing.
/// Copies share all but g, and threads may share one as long as none of them sets its values.
class FDW_API BasicBoundary {
 public:
  /// Conditions on the faces of a grid of one to three axes. Each equation of a condition takes
  /// over one node, counting inwards from its end. Where faces meet, the later axis's holds.
  explicit BasicBoundary(std::span<const BasicEnds> axes,
                         detail::AxisLabels labels = detail::AxisLabels::from_fastest);

  /// The general form: row k of b u = g displaces the equation of nodes[k]. The nodes are distinct
  /// and in any order, b has a column for each of the extents' entries, and g is one number or one
  /// for each row.
  template <BoundaryEntry T>
  [[nodiscard]] static BasicBoundary rows(std::span<const std::size_t> nodes,
                                          const Csr<std::size_t, T>& b, const BoundaryValues& g,
                                          const Extents& extents);

  /// The number of nodes on each axis.
  [[nodiscard]] const Extents& extents() const;
  /// The number of nodes.
  [[nodiscard]] std::size_t size() const;
  /// The indices of the interior nodes, ascending.
  [[nodiscard]] std::span<const std::size_t> interior() const;
  /// Whether any entry of B has an imaginary part.
  [[nodiscard]] bool has_complex_coefficients() const;
  /// Throws an Error unless an array of these extents has one value for each node, in their order.
  /// It may run neighbouring axes together, as a vector does.
  void require_extents(const Extents& extents) const;

  /// A new right-hand side for one equation of one end's condition, in time proportional to the
  /// face. Factors and matrices made before stay valid.
  void set_values(std::size_t axis, End end, const BoundaryValues& values,
                  std::size_t equation = 0);
  /// A new g for a boundary made by rows().
  void set_values(const BoundaryValues& g);

  /// Does the costly part of a solve once. Throws an Error if the conditions do not suit the
  /// equation, or if no solver fits in memory.
  [[nodiscard]] Factors factor(OperatorView a, const FactorOptions& options = {}) const;
  /// Finds the u that meets the conditions, with their present values, and a u = f. The result may
  /// be f itself. Throws an Error if the estimated error is above options.tolerance.
  template <BoundarySample T>
  void solve(std::span<T> result, const Factors& factors, std::span<const T> f,
             const SolveOptions& options = {}) const;

  /// Overwrites u at the boundary nodes so that it meets the conditions, in time proportional to
  /// the faces. Throws an Error if the conditions do not fix the values at those nodes.
  template <BoundarySample T>
  void impose(std::span<T> u) const;
  /// The values at all the nodes, from one for each interior node and the conditions.
  template <BoundarySample T>
  void extend(std::span<T> result, std::span<const T> interior_values) const;
  /// result = restriction() values, with one result for each interior node.
  template <BoundaryEntry T>
  void to_interior(std::span<T> result, std::span<const T> values) const;

  /// The matrix a, with the conditions in the boundary nodes' rows. Throws an Error if the equation
  /// cannot spare those rows.
  template <BoundaryEntry T = double>
  [[nodiscard]] Csr<std::size_t, T> replaced_rows(OperatorView a) const;
  /// Writes the conditions' values into f at the boundary nodes.
  template <BoundarySample T>
  void replace_values(std::span<T> f) const;

  /// R a E: the matrix that acts on the interior values alone, once the conditions have been solved
  /// for the others. It has no boundary rows, so they add no eigenvalues.
  template <BoundaryEntry T = double>
  [[nodiscard]] Csr<std::size_t, T> eliminate(OperatorView a) const;
  /// What the conditions' values add, one for each interior node:
  /// R a u = eliminate(a) u[interior] + forcing.
  template <BoundaryEntry T>
  void forcing(std::span<T> result, OperatorView a) const;
  /// E, with a column for each interior node: extend(v) = E v + extend(0).
  template <BoundaryEntry T = double>
  [[nodiscard]] Csr<std::size_t, T> extension() const;
  /// R, with a row for each interior node, which picks out their equations. A Neumann or Robin end
  /// of an axis that sums by parts keeps its own equation, which R shares among its neighbours; R u
  /// is then u[interior] only to the accuracy of the closure.
  template <BoundaryEntry T = double>
  [[nodiscard]] Csr<std::size_t, T> restriction() const;

  /// P, which takes u to the nearest vector that meets the conditions with zero values, as measured
  /// by sum_i norm[i] |u[i]|^2. The norm must be positive.
  template <BoundaryEntry T = double>
  [[nodiscard]] Csr<std::size_t, T> projector(std::span<const double> norm) const;
  /// P a P. If u* H a u has no positive real part for any u that meets the conditions, with
  /// H = diag(norm), then it has none for any u at all once a is projected.
  template <BoundaryEntry T = double>
  [[nodiscard]] Csr<std::size_t, T> project(OperatorView a, std::span<const double> norm) const;

 private:
  explicit BasicBoundary(std::shared_ptr<const detail::Constraints> constraints);

  std::shared_ptr<const detail::Constraints> constraints_;
  detail::ConstraintValues values_;
};

}  // namespace fdw
