// Compact operators behind a handle.
#include <fdweights/operators/compact_operator.hpp>

#include "c/arguments.hpp"
#include "c/axis_verbs.hpp"
#include "c/handles.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

CompactOptions compact_options(const fdw_compact_options* options) {
  if (options == nullptr) return {};
  return {.width = unless_zero(options->width),
          .accuracy = unless_zero(options->accuracy),
          .coupling = unless_zero(options->coupling).value_or(CompactOptions{}.coupling),
          .period = unless_zero(options->period),
          .closure_width = unless_zero(options->closure_width),
          .closure_coupling = options->closure_coupling,
          .closure = static_cast<Closure>(options->closure)};
}

template <std::integral Index>
int write_compact_side(const fdw_compact* compact, const CsrArrays<Index>& arrays, int side) {
  return status_of([&] {
    const auto& d = pointee(compact, "compact").derivative;
    if (side == FDW_SIDE_LEFT) {
      arrays.fill(d.left_csr(), "left_entries");
    } else if (side == FDW_SIDE_RIGHT) {
      arrays.fill(d.right_csr(), "right_entries");
    } else {
      detail::fail(ErrorCode::invalid_argument, "the side is ", side,
                   "; it must be FDW_SIDE_LEFT or FDW_SIDE_RIGHT");
    }
  });
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_compact_create(fdw_compact** result, const double* nodes, size_t count, int order,
                       const fdw_compact_options* options) {
  return create_handle(result, [&] {
    return fdw::BasicCompactOperator(array(nodes, count, "nodes"), order, compact_options(options));
  });
}

int fdw_compact_create_uniform(fdw_compact** result, size_t count, double spacing, int order,
                               const fdw_compact_options* options) {
  return create_handle(result, [&] {
    return fdw::BasicCompactOperator(uniform_grid(count, spacing), order, compact_options(options));
  });
}

void fdw_compact_destroy(fdw_compact* compact) { delete compact; }

int fdw_compact_describe(const fdw_compact* compact, fdw_compact_info* result) {
  return status_of([&] {
    const auto& d = pointee(compact, "compact").derivative;
    pointee(result, "result") = {.size = d.size(),
                                 .left_entries = d.left_csr().values.size(),
                                 .right_entries = d.right_csr().values.size(),
                                 .order = d.order(),
                                 .accuracy = d.accuracy(),
                                 .inner_accuracy = d.inner_accuracy()};
  });
}

int fdw_compact_norm(const fdw_compact* compact, double* result, size_t count) {
  return write_norm(compact, "compact", result, count);
}

int fdw_compact_apply(const fdw_compact* compact, double* result, const double* values,
                      size_t count) {
  return apply_to_line(compact, "compact", result, values, count);
}

int fdw_compact_apply_along(const fdw_compact* compact, double* result, const double* values,
                            const size_t extents[3], size_t axis) {
  return apply_along(compact, "compact", result, values, extents, axis);
}

int fdw_compact_csr(const fdw_compact* compact, int32_t* starts, int32_t* columns, double* values,
                    size_t capacity, int side) {
  return write_compact_side<int32_t>(compact, {starts, columns, values, capacity}, side);
}

int fdw_compact_csr64(const fdw_compact* compact, int64_t* starts, int64_t* columns, double* values,
                      size_t capacity, int side) {
  return write_compact_side<int64_t>(compact, {starts, columns, values, capacity}, side);
}
