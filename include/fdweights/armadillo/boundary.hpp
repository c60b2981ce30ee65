// Boundary conditions in Armadillo's types. The meanings are those of
// <fdweights/operators/boundary.hpp>.
#pragma once

#include <armadillo>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/operators/boundary.hpp>
#include <fdweights/operators/compact_operator.hpp>
#include <initializer_list>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace fdw {

/// A dense or sparse matrix, or an expression for one.
template <class A>
concept MatrixExpression = (arma::is_arma_type<A>::value || arma::is_arma_sparse_type<A>::value) &&
                           Sample<typename A::elem_type>;

/// The operator of an equation: a matrix, an operator along one axis, or a GridOperator.
template <class A>
concept EquationOperator = MatrixExpression<A> || std::convertible_to<const A&, OperatorView>;

namespace detail {

template <MatrixExpression A>
using Evaluated = std::conditional_t<arma::is_arma_type<A>::value, arma::Mat<typename A::elem_type>,
                                     arma::SpMat<typename A::elem_type>>;

/// A vector, matrix or cube, or an expression for one, with a value at each node.
template <class F>
concept NodeValues =
    BoundarySample<typename F::elem_type> && requires(const F& f) { f.get_ref().eval().memptr(); };

/// The array that holds results of type T for data of type F. Any vector gives a column.
template <class F, class T>
struct ShapedLike {
  using Type = arma::Cube<T>;
};
template <class F, class T>
  requires arma::is_arma_type<F>::value
struct ShapedLike<F, T> {
  using Type = std::conditional_t<F::is_col || F::is_row || F::is_xvec, arma::Col<T>, arma::Mat<T>>;
};

template <class T>
Extents array_extents(const arma::Mat<T>& a) {
  return {a.n_rows, a.n_cols};
}

template <class T>
Extents array_extents(const arma::Cube<T>& a) {
  return {a.n_rows, a.n_cols, a.n_slices};
}

template <class Array>
auto entries_of(Array& a) {
  return std::span(a.memptr(), a.n_elem);
}

template <Sample T>
Csr<std::size_t, T> compressed_rows(const arma::Mat<T>& a) {
  Csr<std::size_t, T> rows;
  for (std::size_t i = 0; i < a.n_rows; ++i) {
    for (std::size_t j = 0; j < a.n_cols; ++j) rows.add(j, a.at(i, j));
    rows.end_row();
  }
  return rows;
}

template <Sample T>
Csr<std::size_t, T> compressed_rows(const arma::SpMat<T>& a) {
  const arma::SpMat<T> t = a.st();
  t.sync();
  return {{t.col_ptrs, t.col_ptrs + t.n_cols + 1},
          {t.row_indices, t.row_indices + t.n_nonzero},
          {t.values, t.values + t.n_nonzero}};
}

}  // namespace detail

/// BasicEnds, with Armadillo's types.
class Ends : public BasicEnds {
 public:
  using BasicEnds::BasicEnds;

  /// For conditions on the end nodes that go no higher than this square first derivative.
  template <MatrixExpression A>
    requires std::same_as<typename A::elem_type, double>
  Ends(const A& first_derivative, Condition first = {}, Condition last = {})
      : BasicEnds(square<detail::Evaluated<A>>(first_derivative), std::move(first),
                  std::move(last)) {}

 private:
  template <class Matrix>
  static Csr<> square(const Matrix& d) {
    detail::require_square_derivative(d.n_rows, d.n_cols);
    return detail::compressed_rows(d);
  }
};

/// BasicBoundary, with Armadillo's types. Data are a vector, or have the grid's own shape. A dense
/// matrix gives a dense one, and any other operator a sparse one.
class Boundary : public BasicBoundary {
 public:
  using BasicBoundary::extend;
  using BasicBoundary::factor;
  using BasicBoundary::forcing;
  using BasicBoundary::impose;
  using BasicBoundary::replace_values;
  using BasicBoundary::solve;

  /// One axis: an Axis, or anything else that Ends takes.
  template <class Nodes>
    requires std::constructible_from<Ends, const Nodes&, Condition, Condition>
  Boundary(const Nodes& axis, Condition first, Condition last)
      : Boundary({Ends(axis, std::move(first), std::move(last))}) {}

  /// One to three axes. Where faces meet, the later axis's condition holds.
  explicit Boundary(std::initializer_list<Ends> axes)
      : BasicBoundary(std::vector<BasicEnds>(axes.begin(), axes.end())) {}

  /// The same constraints.
  template <std::same_as<BasicBoundary> Basic>
  explicit Boundary(Basic basic) : BasicBoundary(std::move(basic)) {}

  /// The general form: row k of b u = g displaces the equation of nodes[k]. The matrix has a column
  /// for each node, and g is one number or one for each row. A GridOperator needs the extents.
  template <MatrixExpression B>
  [[nodiscard]] static Boundary rows(const arma::uvec& nodes, const B& b,
                                     const BoundaryValues& g = {},
                                     const std::optional<Extents>& extents = std::nullopt) {
    const detail::Evaluated<B>& matrix = b;
    if (extents) detail::require_entry_count("the rows of b", matrix.n_cols, *extents);
    return Boundary(BasicBoundary::rows(std::vector<std::size_t>(nodes.begin(), nodes.end()),
                                        detail::compressed_rows(matrix), g,
                                        extents.value_or(Extents{matrix.n_cols})));
  }

  /// The indices of the interior nodes, ascending.
  [[nodiscard]] arma::uvec interior() const {
    arma::uvec result(unknowns(), arma::fill::none);
    std::ranges::copy(BasicBoundary::interior(), result.begin());
    return result;
  }

  /// Does the costly part of a solve once.
  template <MatrixExpression A>
  [[nodiscard]] Factors factor(const A& a, const FactorOptions& options = {}) const {
    return BasicBoundary::factor(compiled(a), options);
  }

  /// The u that meets the conditions and a u = f, in the shape of f. It is complex if f is, or if a
  /// is a complex matrix.
  template <EquationOperator A, detail::NodeValues F>
  [[nodiscard]] auto solve(const A& a, const F& f, const SolveOptions& options = {}) const {
    using T = typename F::elem_type;
    using Complex = std::complex<typename arma::get_pod_type<T>::result>;
    const auto& values = f.eval();
    require_extents(detail::array_extents(values));
    const Factors factors = factor(a, {options.solver});
    if constexpr (std::same_as<EntryOf<A>, double>) {
      return solved<F, T>(factors, values, detail::entries_of(values), options);
    } else {
      const std::vector<Complex> widened(values.begin(), values.end());
      return solved<F, Complex>(factors, values, widened, options);
    }
  }

  /// With the conditions' present values, and without factoring again.
  template <detail::NodeValues F>
  [[nodiscard]] auto solve(const Factors& factors, const F& f,
                           const SolveOptions& options = {}) const {
    const auto& values = f.eval();
    require_extents(detail::array_extents(values));
    return solved<F, typename F::elem_type>(factors, values, detail::entries_of(values), options);
  }

  /// Turns the boundary nodes' rows of a u = f into the conditions.
  template <MatrixExpression A>
    requires std::same_as<A, detail::Evaluated<A>>
  void replace_rows(A& a, arma::Col<typename A::elem_type>& f) const {
    const auto rows = replaced_rows<typename A::elem_type>(compiled(a));
    replace_values(f);
    a = like<A>(rows);
  }

  /// The right-hand side's half of replace_rows, for a matrix that is used again.
  template <detail::NodeValues F>
  void replace_values(F& f) const {
    require_extents(detail::array_extents(f));
    replace_values(detail::entries_of(f));
  }

  /// R a E, the matrix that acts on the interior values alone. For an operator that is complex, or
  /// whose conditions are, write eliminate<arma::cx_double>(a).
  template <class T = void, EquationOperator A>
  [[nodiscard]] auto eliminate(const A& a) const {
    return like<A>(BasicBoundary::eliminate<EntryOf<A, T>>(compiled(a)));
  }

  /// What the conditions' values add: R a u = eliminate(a) u[interior] + forcing(a). T is as there.
  template <class T = void, EquationOperator A>
  [[nodiscard]] auto forcing(const A& a) const {
    using Entry = EntryOf<A, T>;
    arma::Col<Entry> result(unknowns(), arma::fill::zeros);
    if constexpr (MatrixExpression<A>) {
      // One product costs less than compressing the rows would.
      const detail::Evaluated<A>& matrix = a;
      detail::require_square_operator(matrix.n_rows, matrix.n_cols, size());
      const arma::Col<Entry> everywhere = matrix * extend(result);
      to_interior(detail::entries_of(result), detail::entries_of(everywhere));
    } else {
      forcing(detail::entries_of(result), a);
    }
    return result;
  }

  /// The values at all the nodes, from a vector of those at the interior ones and the conditions.
  template <BoundarySample T, class Values>
  [[nodiscard]] arma::Col<T> extend(const arma::Base<T, Values>& interior_values) const {
    const arma::Col<T> v = detail::column(interior_values);
    arma::Col<T> u(size(), arma::fill::none);
    extend(detail::entries_of(u), detail::entries_of(v));
    return u;
  }

  /// The same in place, in time proportional to the faces: u has a value for every node, and those
  /// at the boundary nodes are overwritten.
  template <detail::NodeValues U>
  void impose(U& u) const {
    require_extents(detail::array_extents(u));
    impose(detail::entries_of(u));
  }

  /// E, with a column for each interior node: extend(v) = E v + extend(0).
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> extension() const {
    return detail::sparse_matrix<T>(BasicBoundary::extension<T>(), unknowns());
  }

  /// R, with a row for each interior node, which picks out their equations.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> restriction() const {
    return detail::sparse_matrix<T>(BasicBoundary::restriction<T>(), size());
  }

  /// P, which takes u to the nearest vector that meets the conditions with zero values, as measured
  /// by sum_i norm[i] |u[i]|^2.
  template <Sample T = double>
  [[nodiscard]] arma::SpMat<T> projector(const arma::vec& norm) const {
    return detail::sparse_matrix<T>(BasicBoundary::projector<T>(norm), size());
  }

  /// P a P, which keeps an energy estimate in that norm. T is as in eliminate.
  template <class T = void, EquationOperator A>
  [[nodiscard]] auto project(const A& a, const arma::vec& norm) const {
    return like<A>(BasicBoundary::project<EntryOf<A, T>>(compiled(a), norm));
  }

 private:
  template <class A, class Chosen>
  static auto entry_of() {
    if constexpr (MatrixExpression<A>) {
      return typename A::elem_type();
    } else {
      return std::conditional_t<std::is_void_v<Chosen>, double, Chosen>();
    }
  }
  /// A matrix's own entries, or else those chosen.
  template <class A, class Chosen = void>
  using EntryOf = decltype(entry_of<A, Chosen>());

  [[nodiscard]] std::size_t unknowns() const { return BasicBoundary::interior().size(); }

  /// Something that converts to an OperatorView.
  template <EquationOperator A>
  [[nodiscard]] auto compiled(const A& a) const {
    if constexpr (MatrixExpression<A>) {
      const detail::Evaluated<A>& matrix = a;
      detail::require_square_operator(matrix.n_rows, matrix.n_cols, size());
      return detail::compressed_rows(matrix);
    } else {
      return OperatorView(a);
    }
  }

  /// A square matrix, dense if A is.
  template <class A, Sample T>
  static auto like(const Csr<std::size_t, T>& rows) {
    using Matrix = std::conditional_t<arma::is_arma_type<A>::value, arma::Mat<T>, arma::SpMat<T>>;
    return Matrix(detail::sparse_matrix<T>(rows, rows.rows()));
  }

  template <class F, class T, class Array>
  auto solved(const Factors& factors, const Array& shape, std::span<const T> f,
              const SolveOptions& options) const {
    typename detail::ShapedLike<F, T>::Type u;
    if constexpr (std::same_as<decltype(u), arma::Col<T>>) {
      u.set_size(shape.n_elem);
    } else {
      u.set_size(arma::size(shape));
    }
    solve(detail::entries_of(u), factors, f, options);
    return u;
  }
};

}  // namespace fdw
