// Any kind of operator along one axis, behind one handle.
#include <fdweights/operators/dense_operator.hpp>
#include <fdweights/operators/fourier_operator.hpp>

#include "c/arguments.hpp"
#include "c/axis_verbs.hpp"
#include "c/handles.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

/// For the kinds that have no functions, and so no handle, of their own.
template <std::invocable Make>
int create_axis_operator(fdw_axis_operator** result, const Make& make) {
  return create_handle<fdw_axis_operator, AxisHandle<BasicAxisOperator>>(result, make);
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

const fdw_axis_operator* fdw_stencil_as_axis_operator(const fdw_stencil* stencil) {
  return stencil;
}

const fdw_axis_operator* fdw_compact_as_axis_operator(const fdw_compact* compact) {
  return compact;
}

int fdw_axis_operator_create_matrix(fdw_axis_operator** result, const double* matrix, int layout,
                                    size_t leading, size_t rows, size_t columns) {
  return create_axis_operator(result, [&] {
    return fdw::BasicDenseOperator(
        strided_matrix(matrix, layout, leading, rows, columns, "matrix"));
  });
}

int fdw_axis_operator_create_fourier(fdw_axis_operator** result, size_t count, int order,
                                     double period) {
  return create_axis_operator(result, [&] {
    return fdw::BasicFourierOperator(array_size(count, 1, "the grid"), order,
                                     {.period = unless_zero(period)});
  });
}

void fdw_axis_operator_destroy(fdw_axis_operator* d) { delete d; }

int fdw_axis_operator_describe(const fdw_axis_operator* d, fdw_axis_operator_info* result) {
  return status_of([&] {
    const fdw::BasicAxisOperator& any = pointee(d, "d").any_kind();
    pointee(result, "result") = {.rows = any.rows(),
                                 .columns = any.columns(),
                                 .width = any.width(),
                                 .order = any.order(),
                                 .accuracy = any.accuracy(),
                                 .inner_accuracy = any.inner_accuracy(),
                                 .closure = static_cast<int>(any.closure()),
                                 .period = any.period().value_or(0)};
  });
}

int fdw_axis_operator_norm(const fdw_axis_operator* d, double* result, size_t count) {
  return write_norm(d, "d", result, count);
}

int fdw_axis_operator_apply(const fdw_axis_operator* d, double* result, const double* values,
                            const size_t extents[3], size_t axis) {
  return apply_along(d, "d", result, values, extents, axis);
}

int fdw_axis_operator_apply_complex(const fdw_axis_operator* d, double* result,
                                    const double* values, const size_t extents[3], size_t axis) {
  return apply_along(d, "d", as_complex(result), as_complex(values), extents, axis);
}

int fdw_axis_operator_csr(const fdw_axis_operator* d, int32_t* starts, int32_t* columns,
                          double* values, size_t capacity, size_t first, size_t rows) {
  return write_rows<int32_t>(d, "d", {starts, columns, values, capacity}, first, rows);
}

int fdw_axis_operator_csr64(const fdw_axis_operator* d, int64_t* starts, int64_t* columns,
                            double* values, size_t capacity, size_t first, size_t rows) {
  return write_rows<int64_t>(d, "d", {starts, columns, values, capacity}, first, rows);
}
