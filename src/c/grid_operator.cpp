// Operators on whole grids, built term by term behind a handle.
#include <complex>
#include <fdweights/operators/grid_operator.hpp>

#include "c/arguments.hpp"
#include "c/csr_arrays.hpp"
#include "c/handles.hpp"
#include "c/shapes.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

template <std::invocable Term>
int add_term(fdw_operator* op, double factor, const Term& term) {
  return status_of([&] { pointee(op, "op").formula += factor * term(); });
}

template <std::floating_point T>
int multiply_formula(fdw_operator* op, const T* values, const std::size_t* extents) {
  return status_of([&] {
    GridOperator& formula = pointee(op, "op").formula;
    const Extents shape = given_extents(extents);
    formula = coefficient(cube(values, shape, "coefficient"), shape) * formula;
  });
}

template <class T>
void apply_to_cube(const fdw_operator* op, T* result, const T* values, const std::size_t* extents,
                   std::complex<double> scale, std::complex<double> keep) {
  const GridOperator& formula = pointee(op, "op").formula;
  const Extents before = given_extents(extents);
  formula.apply(cube(result, formula.result_extents(before), "result"),
                cube(values, before, "values"), before, {.scale = scale, .keep = keep});
}

std::complex<double> complex_number(const double* parts, std::string_view name) {
  const auto given = array(parts, 2, name);
  return {given[0], given[1]};
}

Csr<> formula_matrix(const fdw_operator* op, const std::size_t* extents) {
  return pointee(op, "op").formula.csr(given_extents(extents));
}

template <std::integral Index>
int write_formula_matrix(const fdw_operator* op, const CsrArrays<Index>& arrays,
                         const std::size_t* extents) {
  return status_of(
      [&] { arrays.fill(formula_matrix(op, extents), "as many as fdw_operator_entries counts"); });
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_operator_create(fdw_operator** result) {
  return create_handle(result, [] { return fdw::GridOperator(); });
}

void fdw_operator_destroy(fdw_operator* op) { delete op; }

int fdw_operator_add_along(fdw_operator* op, double factor, const fdw_axis_operator* d,
                           size_t axis) {
  return add_term(op, factor, [&] { return fdw::along(axis, pointee(d, "d").any_kind()); });
}

int fdw_operator_add_stencil(fdw_operator* op, double factor, const fdw_stencil* stencil,
                             size_t axis) {
  return add_term(op, factor,
                  [&] { return fdw::along(axis, pointee(stencil, "stencil").derivative); });
}

int fdw_operator_add_compact(fdw_operator* op, double factor, const fdw_compact* compact,
                             size_t axis) {
  return add_term(op, factor,
                  [&] { return fdw::along(axis, pointee(compact, "compact").derivative); });
}

int fdw_operator_add_matrix(fdw_operator* op, double factor, const double* matrix, int layout,
                            size_t leading, size_t rows, size_t columns, size_t axis) {
  return add_term(op, factor, [&] {
    return fdw::along(axis, fdw::BasicDenseOperator(
                                strided_matrix(matrix, layout, leading, rows, columns, "matrix")));
  });
}

int fdw_operator_add_identity(fdw_operator* op, double factor) {
  return status_of([&] { pointee(op, "op").formula += factor; });
}

int fdw_operator_add(fdw_operator* op, double factor, const fdw_operator* a) {
  return add_term(op, factor, [&] { return pointee(a, "a").formula; });
}

int fdw_operator_add_product(fdw_operator* op, double factor, const fdw_operator* a,
                             const fdw_operator* b) {
  return add_term(op, factor, [&] { return pointee(a, "a").formula * pointee(b, "b").formula; });
}

int fdw_operator_multiply(fdw_operator* op, const double* coefficient, const size_t extents[3]) {
  return multiply_formula(op, coefficient, extents);
}

int fdw_operator_multiply_float(fdw_operator* op, const float* coefficient,
                                const size_t extents[3]) {
  return multiply_formula(op, coefficient, extents);
}

int fdw_operator_result_extents(const fdw_operator* op, size_t result[3], const size_t extents[3]) {
  return status_of([&] {
    const fdw::Extents after = pointee(op, "op").formula.result_extents(given_extents(extents));
    std::ranges::copy(std::array{after.rows, after.columns, after.slices},
                      &pointee(result, "result"));
  });
}

int fdw_operator_apply(const fdw_operator* op, double* result, const double* values,
                       const size_t extents[3], double scale, double keep) {
  return status_of([&] { apply_to_cube(op, result, values, extents, scale, keep); });
}

int fdw_operator_apply_float(const fdw_operator* op, float* result, const float* values,
                             const size_t extents[3], double scale, double keep) {
  return status_of([&] { apply_to_cube(op, result, values, extents, scale, keep); });
}

int fdw_operator_apply_complex(const fdw_operator* op, double* result, const double* values,
                               const size_t extents[3], const double scale[2],
                               const double keep[2]) {
  return status_of([&] {
    apply_to_cube(op, as_complex(result), as_complex(values), extents,
                  complex_number(scale, "scale"), complex_number(keep, "keep"));
  });
}

int fdw_operator_entries(const fdw_operator* op, size_t* result, const size_t extents[3]) {
  return status_of([&] { pointee(result, "result") = formula_matrix(op, extents).values.size(); });
}

int fdw_operator_csr(const fdw_operator* op, int32_t* starts, int32_t* columns, double* values,
                     size_t capacity, const size_t extents[3]) {
  return write_formula_matrix<int32_t>(op, {starts, columns, values, capacity}, extents);
}

int fdw_operator_csr64(const fdw_operator* op, int64_t* starts, int64_t* columns, double* values,
                       size_t capacity, const size_t extents[3]) {
  return write_formula_matrix<int64_t>(op, {starts, columns, values, capacity}, extents);
}
