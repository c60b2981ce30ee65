// Stencil operators behind a handle.
#include <fdweights/operators/stencil_operator.hpp>

#include "c/arguments.hpp"
#include "c/handles.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

std::optional<std::span<const double>> own_points(const double* at, std::size_t points) {
  if (at == nullptr && points == 0) return std::nullopt;
  return array(at, points, "at");
}

StencilOptions stencil_options(const fdw_stencil_options* options, int closure) {
  if (options == nullptr) return {.closure = static_cast<Closure>(closure)};
  return {.width = unless_zero(options->width),
          .accuracy = unless_zero(options->accuracy),
          .bias = options->bias,
          .at = own_points(options->at, options->points),
          .period = unless_zero(options->period),
          .rounding = static_cast<Rounding>(options->rounding),
          .closure = static_cast<Closure>(closure)};
}

template <std::integral Index>
int write_stencil_rows(const fdw_stencil* stencil, const CsrArrays<Index>& arrays,
                       std::size_t first, std::size_t rows) {
  return status_of([&] {
    arrays.fill(pointee(stencil, "stencil").derivative.csr<Index>(first, rows), "rows * width");
  });
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_stencil_create(fdw_stencil** result, const double* nodes, size_t count, int order,
                       const fdw_stencil_options* options) {
  return fdw_stencil_create_with_closure(result, nodes, count, order, FDW_CLOSURE_ONE_SIDED,
                                         options);
}

int fdw_stencil_create_with_closure(fdw_stencil** result, const double* nodes, size_t count,
                                    int order, int closure, const fdw_stencil_options* options) {
  return create_handle(result, [&] {
    return fdw::BasicStencilOperator(array(nodes, count, "nodes"), order,
                                     stencil_options(options, closure));
  });
}

int fdw_stencil_create_uniform(fdw_stencil** result, size_t count, double spacing, int order,
                               int closure, const fdw_stencil_options* options) {
  return create_handle(result, [&] {
    return fdw::BasicStencilOperator(uniform_grid(count, spacing), order,
                                     stencil_options(options, closure));
  });
}

int fdw_stencil_create_diffusion(fdw_stencil** result, const double* nodes, size_t count,
                                 const double* coefficient, const fdw_stencil_options* options) {
  return create_handle(result, [&] {
    return fdw::diffusion(array(nodes, count, "nodes"), array(coefficient, count, "coefficient"),
                          stencil_options(options, FDW_CLOSURE_SBP));
  });
}

int fdw_stencil_create_uniform_diffusion(fdw_stencil** result, size_t count, double spacing,
                                         const double* coefficient,
                                         const fdw_stencil_options* options) {
  return create_handle(result, [&] {
    return fdw::diffusion(uniform_grid(count, spacing), array(coefficient, count, "coefficient"),
                          stencil_options(options, FDW_CLOSURE_SBP));
  });
}

void fdw_stencil_destroy(fdw_stencil* stencil) { delete stencil; }

int fdw_stencil_describe(const fdw_stencil* stencil, fdw_stencil_info* result) {
  return status_of([&] {
    const auto& d = pointee(stencil, "stencil").derivative;
    pointee(result, "result") = {d.rows(), d.columns(), d.width(), d.order(), d.accuracy()};
  });
}

int fdw_stencil_inner_accuracy(const fdw_stencil* stencil, int* result) {
  return status_of(
      [&] { pointee(result, "result") = pointee(stencil, "stencil").derivative.inner_accuracy(); });
}

int fdw_stencil_norm(const fdw_stencil* stencil, double* result, size_t count) {
  return status_of([&] { write_norm(pointee(stencil, "stencil").derivative, result, count); });
}

int fdw_stencil_update(fdw_stencil* stencil, const double* nodes, size_t count, const double* at,
                       size_t points) {
  return status_of([&] {
    auto& d = pointee(stencil, "stencil").derivative;
    if (const auto moved = own_points(at, points)) {
      d.update(array(nodes, count, "nodes"), *moved);
    } else {
      d.update(array(nodes, count, "nodes"));
    }
  });
}

int fdw_stencil_apply(const fdw_stencil* stencil, double* result, const double* values,
                      size_t count) {
  return status_of([&] {
    const auto& d = pointee(stencil, "stencil").derivative;
    d.apply(array(result, d.rows(), "result"), array(values, count, "values"));
  });
}

int fdw_stencil_apply_along(const fdw_stencil* stencil, double* result, const double* values,
                            const size_t extents[3], size_t axis) {
  return status_of(
      [&] { apply_along(pointee(stencil, "stencil").derivative, result, values, extents, axis); });
}

int fdw_stencil_csr(const fdw_stencil* stencil, int32_t* starts, int32_t* columns, double* values,
                    size_t capacity, size_t first, size_t rows) {
  return write_stencil_rows<int32_t>(stencil, {starts, columns, values, capacity}, first, rows);
}

int fdw_stencil_csr64(const fdw_stencil* stencil, int64_t* starts, int64_t* columns, double* values,
                      size_t capacity, size_t first, size_t rows) {
  return write_stencil_rows<int64_t>(stencil, {starts, columns, values, capacity}, first, rows);
}
