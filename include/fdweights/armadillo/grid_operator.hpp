// Grid operators and systems, on Armadillo's types.
#pragma once

#include <armadillo>
#include <complex>
#include <concepts>
#include <cstddef>
#include <fdweights/armadillo/operators.hpp>
#include <fdweights/armadillo/views.hpp>
#include <fdweights/operators/grid_operator.hpp>
#include <fdweights/operators/grid_system.hpp>
#include <fdweights/support/error.hpp>
#include <span>
#include <type_traits>
#include <vector>

namespace fdw {
namespace detail {

template <class T>
struct ArmadilloGrid {
  template <class Values>
  static GridOperator coefficient(const Values& values) {
    const Array<Values>& array = values;
    return fdw::coefficient(std::span(array.memptr(), array.n_elem), extents_of(array));
  }

  template <class Values>
  static GridOperator profile(std::size_t axis, const Values& values) {
    const Array<Values>& array = values;
    return GridAccess::profile(axis, view(array));
  }

  template <class Stored>
  static ArrayView view(const Stored& array) {
    return view_of_array(array.memptr(), extents_of(array));
  }

  template <class Result, class Values>
  static void apply(const GridOperator& op, Result& result, const Values& values,
                    const ApplyOptions& options) {
    const Array<Values>& array = values;
    const Extents extents = extents_of(array);
    const Extents wanted =
        GridAccess::check(op, extents, options, std::same_as<Real, float>, !std::same_as<T, Real>);
    const Extents given = extents_of(result);
    const std::span<const T> entries(array.memptr(), array.n_elem);
    if (given == wanted) {
      return op.apply(std::span(result.memptr(), result.n_elem), entries, extents, options);
    }
    if (options.keep != 0.0 || !can_become(result, wanted)) {
      fail(ErrorCode::shape_mismatch, "the result is ", given.rows, " x ", given.columns, " x ",
           given.slices, options.keep != 0.0 ? " and is to be kept" : " and cannot be resized",
           "; make it ", wanted.rows, " x ", wanted.columns, " x ", wanted.slices);
    }
    // The values may lie in the result's old storage.
    auto fresh = like(result, wanted);
    op.apply(std::span(fresh.memptr(), fresh.n_elem), entries, extents, options);
    result = std::move(fresh);
  }

  template <class Values>
  static auto applied(const GridOperator& op, const Values& values) {
    std::conditional_t<arma::resolves_to_colvector<Values>::value, arma::Col<T>, Array<Values>>
        result;
    apply(op, result, values, {});
    return result;
  }

  static arma::SpMat<T> sparse(const GridOperator& op, const Extents& extents) {
    return sparse(GridSystem{{op}}, {extents});
  }

  static arma::SpMat<T> sparse(const GridSystem& system, const std::vector<Extents>& extents) {
    static_assert(Sample<T>, "sparse<T>() takes double or std::complex<double>");
    std::size_t columns = 0;
    for (const Extents& field : extents) columns += field.size();
    if constexpr (std::same_as<T, double>) {
      return sparse_matrix<T>(system.csr(extents), columns);
    } else {
      const auto [real, imaginary] = SystemAccess::matrix(system, extents);
      return arma::SpMat<T>(sparse_matrix<double>(real, columns),
                            sparse_matrix<double>(imaginary, columns));
    }
  }

  // States 2 and 3 are borrowed memory that must stay, and fixed sizes.
  static bool can_become(const arma::Mat<T>& a, const Extents& extents) {
    return a.mem_state < 2 && extents.slices == 1 && (a.vec_state != 1 || extents.columns == 1) &&
           (a.vec_state != 2 || extents.rows == 1);
  }
  static bool can_become(const arma::Cube<T>& a, const Extents& /*extents*/) {
    return a.mem_state < 2;
  }

  static void resize(arma::Mat<T>& a, const Extents& e) { a.set_size(e.rows, e.columns); }
  static void resize(arma::Cube<T>& a, const Extents& e) {
    a.set_size(e.rows, e.columns, e.slices);
  }

 private:
  using Real = typename arma::get_pod_type<T>::result;
  /// What an expression evaluates to.
  template <class Values>
  using Array =
      std::conditional_t<arma::is_arma_cube_type<Values>::value, arma::Cube<T>, arma::Mat<T>>;

  static Extents extents_of(const arma::Mat<T>& a) { return {a.n_rows, a.n_cols}; }
  static Extents extents_of(const arma::Cube<T>& a) { return {a.n_rows, a.n_cols, a.n_slices}; }

  static arma::Mat<T> like(const arma::Mat<T>& /*kind*/, const Extents& extents) {
    return {extents.rows, extents.columns, arma::fill::none};
  }
  static arma::Cube<T> like(const arma::Cube<T>& /*kind*/, const Extents& extents) {
    return {extents.rows, extents.columns, extents.slices, arma::fill::none};
  }
};

}  // namespace detail

/// A dense matrix, acting along one axis.
template <Sample T, class Entries>
GridOperator along(std::size_t axis, const arma::Base<T, Entries>& d) {
  const arma::Mat<T>& matrix = d.get_ref();
  if constexpr (std::same_as<T, double>) {
    return along(axis, BasicDenseOperator(view(matrix)));
  } else {
    return along(axis, arma::real(matrix)) + T(0, 1) * along(axis, arma::imag(matrix));
  }
}

/// A sparse matrix, which acts as a stencil operator does.
template <Sample T, class Entries>
GridOperator along(std::size_t axis, const arma::SpBase<T, Entries>& d) {
  // The compressed columns of the transpose are compressed rows.
  const arma::SpMat<T> t = d.get_ref().st();
  if constexpr (std::same_as<T, double>) {
    t.sync();
    const Csr<> rows{{t.col_ptrs, t.col_ptrs + t.n_cols + 1},
                     {t.row_indices, t.row_indices + t.n_nonzero},
                     {t.values, t.values + t.n_nonzero}};
    return along(axis, rows, t.n_rows);
  } else {
    return along(axis, arma::sp_mat(arma::real(t)).t()) +
           T(0, 1) * along(axis, arma::sp_mat(arma::imag(t)).t());
  }
}

}  // namespace fdw
