// The linear constraints that boundary conditions put on a grid's values: all that fdw::Boundary
// does, on spans and compressed rows.
#pragma once

#include <fdweights/export.h>

#include <complex>
#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/operators/conditions.hpp>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace fdw::detail {

class GridConditions;
struct FactoredProblem;

/// As Csr, for real or complex entries.
template <Scalar T>
struct SparseRows {
  std::vector<std::size_t> starts = {0};
  std::vector<std::size_t> columns = {};
  std::vector<T> values = {};

  [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }

  /// Appends an entry to the row that is being written, unless it is zero.
  void add(std::size_t column, const T& value) {
    if (value == T(0)) return;
    columns.push_back(column);
    values.push_back(value);
  }
  void end_row() { starts.push_back(values.size()); }
};

struct AxisEnd {
  Condition condition;
  Csr<> slope;  ///< the first derivative's row at this end, where that stands in for an Axis
};

struct AxisConditions {
  std::size_t nodes = 0;
  AxisEnd first;
  AxisEnd last;
  std::optional<Axis> axis = std::nullopt;
};

/// Row i of an operator, which must be a first derivative and not periodic.
FDW_API Csr<> slope_row(const BasicStencilOperator& derivative, std::size_t i);
FDW_API Csr<> slope_row(std::span<const double> row);

/// The k-th equation of a condition takes over the k-th node from its end. A node that several axes
/// claim goes to the last of them. T is double or std::complex<double>, and double is refused where
/// it would lose an imaginary part. Copies share everything but the conditions' values.
class FDW_API Constraints {
 public:
  explicit Constraints(std::span<const AxisConditions> axes);

  [[nodiscard]] std::size_t nodes() const;
  /// The nodes that nothing took over.
  [[nodiscard]] const std::vector<std::size_t>& interior() const;
  /// The others.
  [[nodiscard]] const std::vector<std::size_t>& boundary() const;

  void set_values(std::size_t axis, End end, const BoundaryValues& values, std::size_t equation);

  /// The conditions, as a row for every node, empty at the interior ones.
  template <Scalar T>
  [[nodiscard]] SparseRows<T> equations() const;
  /// Writes their right-hand sides into f.
  template <Scalar T>
  void replace_values(std::span<T> f) const;
  /// Refuses a matrix that cannot do without its boundary nodes' rows.
  template <Scalar T>
  void require_replaceable(const SparseRows<T>& a) const;

  /// E, such that E u[interior] is u for every u that meets the conditions with zero values.
  template <Scalar T>
  [[nodiscard]] SparseRows<T> extension() const;
  /// Sets u at the boundary nodes from u at the interior ones.
  template <Scalar T>
  void impose(std::span<T> u) const;
  /// I - H^-1 L* (L H^-1 L*)^-1 L, for the conditions L and H = diag(norm).
  template <Scalar T>
  [[nodiscard]] SparseRows<T> projector(std::span<const double> norm) const;

  /// `derivative` promises that the rows of a would sum to zero but for rounding.
  template <Scalar T>
  [[nodiscard]] std::shared_ptr<const FactoredProblem> factor(const SparseRows<T>& a,
                                                              bool derivative) const;
  /// Turns f into u.
  template <Scalar T>
  void solve(std::span<T> f, const FactoredProblem& problem, const SolveOptions& options) const;

 private:
  std::shared_ptr<const GridConditions> grid_;
  std::vector<std::complex<double>> values_;  ///< of the equation at each boundary node
};

}  // namespace fdw::detail
