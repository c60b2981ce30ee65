// WENO reconstruction behind a handle.
#include <fdweights/cells/weno.hpp>

#include "c/arguments.hpp"
#include "c/handles.hpp"
#include "c/shapes.hpp"
#include "c/status.hpp"

struct fdw_weno {
  fdw::BasicWeno reconstruction;
};

namespace fdw::c {
namespace {

WenoOptions weno_options(const fdw_weno_options* options) {
  if (options == nullptr) return {};
  return {.accuracy = unless_zero(options->accuracy).value_or(WenoOptions{}.accuracy),
          .period = unless_zero(options->period),
          .blend = static_cast<Blend>(options->blend),
          .epsilon = unless_zero(options->epsilon)};
}

template <std::floating_point T>
int reconstruct(const fdw_weno* weno, T* result, const T* averages, const std::size_t* extents,
                std::size_t axis, int edge) {
  return status_of([&] {
    const Extents shape = given_extents(extents);
    pointee(weno, "weno")
        .reconstruction.apply(cube(result, shape, "result"), cube(averages, shape, "averages"),
                              shape, axis, {.edge = end_numbered(edge)});
  });
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_weno_create(fdw_weno** result, const fdw_line* edges, const fdw_weno_options* options) {
  return create_handle(result, [&] {
    return on_line(edges,
                   [&](const auto& grid) { return fdw::BasicWeno(grid, weno_options(options)); });
  });
}

void fdw_weno_destroy(fdw_weno* weno) { delete weno; }

int fdw_weno_cells(const fdw_weno* weno, size_t* result) {
  return status_of(
      [&] { pointee(result, "result") = pointee(weno, "weno").reconstruction.cells(); });
}

int fdw_weno_apply(const fdw_weno* weno, double* result, const double* averages,
                   const size_t extents[3], size_t axis, int edge) {
  return reconstruct(weno, result, averages, extents, axis, edge);
}

int fdw_weno_apply_float(const fdw_weno* weno, float* result, const float* averages,
                         const size_t extents[3], size_t axis, int edge) {
  return reconstruct(weno, result, averages, extents, axis, edge);
}
