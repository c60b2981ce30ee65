// Boundary conditions imposed on dense and sparse matrices, in one to three dimensions.
#pragma once

#include <armadillo>
#include <concepts>
#include <cstddef>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/detail/operators/constraints.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <fdweights/operators/conditions.hpp>
#include <initializer_list>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdw {

/// A dense or sparse matrix, or an expression for one.
template <class A>
concept MatrixExpression = (arma::is_arma_type<A>::value || arma::is_arma_sparse_type<A>::value) &&
                           Sample<typename A::elem_type>;

namespace detail {

template <MatrixExpression A>
using Evaluated = std::conditional_t<arma::is_arma_type<A>::value, arma::Mat<typename A::elem_type>,
                                     arma::SpMat<typename A::elem_type>>;

template <Sample T>
SparseRows<T> sparse_rows(const arma::Mat<T>& a) {
  SparseRows<T> rows;
  for (std::size_t i = 0; i < a.n_rows; ++i) {
    for (std::size_t j = 0; j < a.n_cols; ++j) rows.add(j, a.at(i, j));
    rows.end_row();
  }
  return rows;
}

template <Sample T>
SparseRows<T> sparse_rows(const arma::SpMat<T>& a) {
  const arma::SpMat<T> t = a.st();
  t.sync();
  return {{t.col_ptrs, t.col_ptrs + t.n_cols + 1},
          {t.row_indices, t.row_indices + t.n_nonzero},
          {t.values, t.values + t.n_nonzero}};
}

template <Sample T>
arma::SpMat<T> sparse_matrix(const SparseRows<T>& rows, std::size_t columns) {
  return arma::SpMat<T>(converted<arma::uword>(rows.columns), converted<arma::uword>(rows.starts),
                        converted<T>(rows.values), columns, rows.rows())
      .st();
}

}  // namespace detail

/// The conditions at the first and the last node of one axis.
class Ends {
 public:
  Ends(const Axis& axis, Condition first = {}, Condition last = {})
      : Ends(axis.size(), std::move(first), std::move(last)) {
    axis_.axis = axis;
  }

  /// For conditions that involve no derivative, or for none, as on a periodic axis.
  Ends(std::size_t nodes, Condition first = {}, Condition last = {})
      : axis_{nodes, {std::move(first), {}}, {std::move(last), {}}} {}

  // The rest serve conditions on the end nodes with no derivative but the one given.

  Ends(const BasicCompactOperator& derivative, Condition first = {}, Condition last = {})
      : Ends(Axis(derivative), std::move(first), std::move(last)) {}

  Ends(const BasicStencilOperator& first_derivative, Condition first = {}, Condition last = {})
      : Ends(side(first_derivative.rows(), first_derivative.columns()), std::move(first),
             std::move(last)) {
    if (axis_.first.condition.equations.empty() && axis_.last.condition.equations.empty()) return;
    axis_.first.slope = detail::slope_row(first_derivative, 0);
    axis_.last.slope = detail::slope_row(first_derivative, axis_.nodes - 1);
  }

  template <MatrixExpression A>
    requires std::same_as<typename A::elem_type, double>
  Ends(const A& first_derivative, Condition first = {}, Condition last = {})
      : Ends(0, std::move(first), std::move(last)) {
    const detail::Evaluated<A>& d = first_derivative;
    axis_.nodes = side(d.n_rows, d.n_cols);
    const arma::Mat<typename A::elem_type> top(d.row(0));
    const arma::Mat<typename A::elem_type> bottom(d.row(d.n_rows - 1));
    axis_.first.slope = detail::slope_row(top);
    axis_.last.slope = detail::slope_row(bottom);
  }

 private:
  friend class Boundary;

  static std::size_t side(std::size_t rows, std::size_t columns) {
    if (rows != columns || rows == 0) {
      detail::fail(ErrorCode::shape_mismatch, "the first derivative is ", rows, " x ", columns,
                   "; give the square one, with a row for each node");
    }
    return rows;
  }

  detail::AxisConditions axis_;
};

/// A matrix that Boundary::factor has made ready for many solves. Threads may share one, and copies
/// are cheap.
class Factors {
 private:
  friend class Boundary;
  explicit Factors(std::shared_ptr<const detail::FactoredProblem> problem)
      : problem_(std::move(problem)) {}

  std::shared_ptr<const detail::FactoredProblem> problem_;
};

/// Each equation of a condition takes over one node, counting inwards from its end. The rest are
/// the interior. Nodes are numbered with the first axis fastest, as in TensorGrid.
class Boundary {
 public:
  /// One axis: an Axis, or anything else that Ends takes.
  template <class Nodes>
    requires std::constructible_from<Ends, const Nodes&, Condition, Condition>
  Boundary(const Nodes& axis, Condition first, Condition last)
      : Boundary({Ends(axis, std::move(first), std::move(last))}) {}

  /// One to three axes. Where faces meet, the later axis's condition holds.
  explicit Boundary(std::initializer_list<Ends> axes) : constraints_(conditions(axes)) {}

  /// The indices of the interior nodes, ascending.
  [[nodiscard]] arma::uvec interior() const {
    return detail::converted<arma::uword>(constraints_.interior());
  }

  /// A new right-hand side for one equation of one end's condition, in time proportional to the
  /// face. Factors and matrices made before stay valid. After an Error it is as it was.
  void set_values(std::size_t axis, End end, const BoundaryValues& values,
                  std::size_t equation = 0) {
    constraints_.set_values(axis, end, values, equation);
  }

  /// The u that meets the conditions and a u = f. It is complex if a or f is.
  template <MatrixExpression A, class F, Sample T>
  [[nodiscard]] auto solve(const A& a, const arma::Base<T, F>& f,
                           const SolveOptions& options = {}) const {
    using Result = std::common_type_t<T, typename A::elem_type>;
    const arma::Col<T> given = detail::column(f);
    require_values(given.n_elem, constraints_.nodes(), "node");
    arma::Col<Result> right(given.n_elem, arma::fill::none);
    std::copy(given.begin(), given.end(), right.begin());
    return solve(factor(a), right, options);
  }

  /// An operator, unlike a matrix, is known to take constants to zero, so finer grids can be
  /// solved.
  template <class F, Sample T>
  [[nodiscard]] arma::Col<T> solve(const BasicStencilOperator& d, const arma::Base<T, F>& f,
                                   const SolveOptions& options = {}) const {
    return solve(factor(d), f, options);
  }

  /// With the conditions' present values, and without factoring again.
  template <class F, Sample T>
  [[nodiscard]] arma::Col<T> solve(const Factors& factors, const arma::Base<T, F>& f,
                                   const SolveOptions& options = {}) const {
    arma::Col<T> u = detail::column(f);
    constraints_.solve(node_values(u), *factors.problem_, options);
    return u;
  }

  template <MatrixExpression A>
  [[nodiscard]] Factors factor(const A& a) const {
    const detail::Evaluated<A>& matrix = a;
    require_shape(matrix.n_rows, matrix.n_cols);
    return Factors(constraints_.factor(detail::sparse_rows(matrix), false));
  }

  [[nodiscard]] Factors factor(const BasicStencilOperator& d) const {
    require_shape(d.rows(), d.columns());
    Csr<> rows = d.csr();
    return Factors(constraints_.factor<double>(
        {std::move(rows.starts), std::move(rows.columns), std::move(rows.values)}, d.order() > 0));
  }

  /// Turns the boundary nodes' rows of a u = f into the conditions.
  template <Sample T>
  void replace_rows(arma::Mat<T>& a, arma::Col<T>& f) const {
    const detail::SparseRows<T> rows = replacement(a, f);
    for (const std::size_t i : constraints_.boundary()) {
      a.row(i).zeros();
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
        a(i, rows.columns[k]) = rows.values[k];
      }
    }
  }

  template <Sample T>
  void replace_rows(arma::SpMat<T>& a, arma::Col<T>& f) const {
    const arma::SpMat<T> rows = detail::sparse_matrix(replacement(a, f), a.n_cols);
    const arma::SpMat<T> pick = restriction<T>();
    a = pick.st() * (pick * a) + rows;
  }

  /// The right-hand side's half of replace_rows, for a matrix that is used again.
  template <Sample T>
  void replace_values(arma::Col<T>& f) const {
    constraints_.replace_values(node_values(f));
  }

  /// The matrix that acts on the interior values alone, once the conditions have been solved for
  /// the others. It has no boundary rows, so they add no eigenvalues.
  template <MatrixExpression A>
  [[nodiscard]] detail::Evaluated<A> eliminate(const A& a) const {
    using T = typename A::elem_type;
    const detail::Evaluated<A>& matrix = a;
    require_shape(matrix.n_rows, matrix.n_cols);
    return restriction<T>() * detail::Evaluated<A>(matrix * extension<T>());
  }

  /// What the conditions' values add: (a u)[interior] = eliminate(a) u[interior] + forcing(a).
  template <MatrixExpression A, class T = typename A::elem_type>
  [[nodiscard]] arma::Col<T> forcing(const A& a) const {
    const detail::Evaluated<A>& matrix = a;
    require_shape(matrix.n_rows, matrix.n_cols);
    arma::Col<T> offsets(constraints_.nodes(), arma::fill::zeros);
    impose(offsets);
    const arma::Col<T> everywhere = matrix * offsets;
    return everywhere(interior());
  }

  /// The values at all the nodes, from those at the interior ones and the conditions.
  template <Sample T, class Values>
  [[nodiscard]] arma::Col<T> extend(const arma::Base<T, Values>& interior_values) const {
    const arma::Col<T> v = detail::column(interior_values);
    const std::vector<std::size_t>& inside = constraints_.interior();
    require_values(v.n_elem, inside.size(), "interior node");
    arma::Col<T> u(constraints_.nodes(), arma::fill::none);
    for (std::size_t k = 0; k < inside.size(); ++k) u[inside[k]] = v[k];
    impose(u);
    return u;
  }

  /// The same in place, in time proportional to the faces: u has a value for every node, and those
  /// at the boundary nodes are overwritten.
  template <Sample T>
  void impose(arma::Mat<T>& u) const {
    constraints_.impose(node_values(u));
  }

  template <Sample T>
  void impose(arma::Cube<T>& u) const {
    constraints_.impose(node_values(u));
  }

  /// E, with a column for each interior node: extend(v) = E v + extend(0).
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> extension() const {
    return detail::sparse_matrix(constraints_.extension<T>(), constraints_.interior().size());
  }

  /// R, with a row for each interior node: R u = u[interior], and eliminate(a) = R a E.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> restriction() const {
    detail::SparseRows<T> rows;
    for (const std::size_t node : constraints_.interior()) {
      rows.add(node, 1);
      rows.end_row();
    }
    return detail::sparse_matrix(rows, constraints_.nodes());
  }

  /// P, which takes u to the nearest vector that meets the conditions with zero values, as measured
  /// by sum_i norm[i] |u[i]|^2.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> projector(const arma::vec& norm) const {
    require_values(norm.n_elem, constraints_.nodes(), "node");
    return detail::sparse_matrix(constraints_.projector<T>(norm), constraints_.nodes());
  }

  /// P a P. If u* H a u has no positive real part for any u that meets the conditions, with
  /// H = diag(norm), then it has none for any u at all once a is projected.
  template <MatrixExpression A>
  [[nodiscard]] detail::Evaluated<A> project(const A& a, const arma::vec& norm) const {
    using T = typename A::elem_type;
    const detail::Evaluated<A>& matrix = a;
    require_shape(matrix.n_rows, matrix.n_cols);
    const arma::SpMat<T> p = projector<T>(norm);
    return p * detail::Evaluated<A>(matrix * p);
  }

 private:
  static std::vector<detail::AxisConditions> conditions(std::initializer_list<Ends> axes) {
    std::vector<detail::AxisConditions> result;
    for (const Ends& ends : axes) result.push_back(ends.axis_);
    return result;
  }

  void require_shape(std::size_t rows, std::size_t columns) const {
    if (rows == constraints_.nodes() && columns == constraints_.nodes()) return;
    detail::fail(ErrorCode::shape_mismatch, "the matrix is ", rows, " x ", columns,
                 "; give it a row and a column for each of the ", constraints_.nodes(), " nodes");
  }

  static void require_values(std::size_t count, std::size_t wanted, std::string_view place) {
    if (count == wanted) return;
    detail::fail(ErrorCode::shape_mismatch, "there are ", count, " values; give ", wanted,
                 ", one for each ", place);
  }

  template <class Array>
  [[nodiscard]] std::span<typename Array::elem_type> node_values(Array& u) const {
    require_values(u.n_elem, constraints_.nodes(), "node");
    return {u.memptr(), u.n_elem};
  }

  /// Replaces the values of f, and returns the rows for a. Nothing can be refused after it.
  template <class Matrix, Sample T>
  detail::SparseRows<T> replacement(const Matrix& a, arma::Col<T>& f) const {
    require_shape(a.n_rows, a.n_cols);
    constraints_.require_replaceable(detail::sparse_rows(a));
    detail::SparseRows<T> rows = constraints_.equations<T>();
    replace_values(f);
    return rows;
  }

  detail::Constraints constraints_;
};

}  // namespace fdw
