// Stencil operators behind a handle.
#include <fdweights/cells.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/waves/filter.hpp>
#include <fdweights/waves/staggered.hpp>
#include <memory>

#include "c/arguments.hpp"
#include "c/axis_verbs.hpp"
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

StencilOptions designed_options(const fdw_stencil_options* options,
                                const fdw_stencil_design* design) {
  if (design == nullptr) return stencil_options(options, FDW_CLOSURE_ONE_SIDED);
  StencilOptions chosen = stencil_options(options, design->closure);
  if (design->degree != nullptr) chosen.degree = *design->degree;
  chosen.band = unless_zero(design->band);
  chosen.tolerance = unless_zero(design->tolerance);
  chosen.speed = static_cast<Speed>(design->speed);
  return chosen;
}

FilterOptions filter_options(const fdw_filter_options* options, double strength,
                             std::size_t nodes) {
  FilterOptions chosen{.strength = strength};
  if (options == nullptr) return chosen;
  if (options->accuracy != 0) chosen.accuracy = options->accuracy;
  chosen.period = unless_zero(options->period);
  if (options->norm != nullptr) chosen.norm = array(options->norm, nodes, "norm");
  return chosen;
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

int fdw_stencil_create_diffusion_on(fdw_stencil** result, const fdw_line* line,
                                    const double* coefficient, size_t count,
                                    const fdw_stencil_options* options) {
  return create_handle(result, [&] {
    return on_line(line, [&](const auto& grid) {
      return fdw::diffusion(grid, array(coefficient, count, "coefficient"),
                            stencil_options(options, FDW_CLOSURE_SBP));
    });
  });
}

int fdw_stencil_create_on(fdw_stencil** result, const fdw_line* line, int order,
                          const fdw_stencil_options* options, const fdw_stencil_design* design) {
  return create_handle(result, [&] {
    return on_line(line, [&](const auto& grid) {
      return fdw::BasicStencilOperator(grid, order, designed_options(options, design));
    });
  });
}

int fdw_stencil_create_staggered(fdw_stencil** up, fdw_stencil** down, const fdw_line* line,
                                 const fdw_stencil_options* options,
                                 const fdw_stencil_design* design) {
  return status_of([&] {
    pointee(up, "up") = pointee(down, "down") = nullptr;
    const auto [forth, back] = on_line(line, [&](const auto& grid) {
      return fdw::basic_staggered(grid, designed_options(options, design));
    });
    auto first = std::make_unique<fdw_stencil>(forth);
    *down = new fdw_stencil(back);
    *up = first.release();
  });
}

int fdw_midpoints(double* result, const double* nodes, size_t count,
                  const fdw_stencil_options* options) {
  return status_of([&] {
    const auto found = fdw::midpoints(array(nodes, count, "nodes"),
                                      stencil_options(options, FDW_CLOSURE_ONE_SIDED));
    std::ranges::copy(found, array(result, found.size(), "result").begin());
  });
}

int fdw_stencil_create_filter(fdw_stencil** result, const fdw_line* line, double strength,
                              const fdw_filter_options* options) {
  return create_handle(result, [&] {
    return on_line(line, [&](const auto& grid) {
      return fdw::basic_filter(grid, filter_options(options, strength, line->count));
    });
  });
}

int fdw_stencil_create_cells(fdw_stencil** result, const fdw_line* edges, int order,
                             const fdw_stencil_options* options) {
  return create_handle(result, [&] {
    return on_line(edges, [&](const auto& grid) {
      return fdw::cell_operator(grid, order, stencil_options(options, FDW_CLOSURE_ONE_SIDED));
    });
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
  return write_norm(stencil, "stencil", result, count);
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

int fdw_stencil_update_coefficient(fdw_stencil* stencil, const double* coefficient, size_t count) {
  return status_of([&] {
    pointee(stencil, "stencil")
        .derivative.update_coefficient(array(coefficient, count, "coefficient"));
  });
}

int fdw_stencil_apply(const fdw_stencil* stencil, double* result, const double* values,
                      size_t count) {
  return apply_to_line(stencil, "stencil", result, values, count);
}

int fdw_stencil_apply_along(const fdw_stencil* stencil, double* result, const double* values,
                            const size_t extents[3], size_t axis) {
  return apply_along(stencil, "stencil", result, values, extents, axis);
}

int fdw_stencil_csr(const fdw_stencil* stencil, int32_t* starts, int32_t* columns, double* values,
                    size_t capacity, size_t first, size_t rows) {
  return write_rows<int32_t>(stencil, "stencil", {starts, columns, values, capacity}, first, rows);
}

int fdw_stencil_csr64(const fdw_stencil* stencil, int64_t* starts, int64_t* columns, double* values,
                      size_t capacity, size_t first, size_t rows) {
  return write_rows<int64_t>(stencil, "stencil", {starts, columns, values, capacity}, first, rows);
}
