// Grids, weights and dense matrices.
#include <fdweights/grids.hpp>
#include <fdweights/operators/fourier.hpp>
#include <fdweights/weights.hpp>

#include "c/arguments.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

// Zeroed options must be as safe as none. The library refuses values outside its enumerations.
Method method_numbered(int method) {
  if (method == 0) return PlanOptions{}.method;
  if (method == FDW_METHOD_PARTIAL_PRODUCTS_UNCHECKED) return Method::partial_products;
  return static_cast<Method>(method);
}

PlanOptions plan_options(const fdw_options* options) {
  if (options == nullptr) return {};
  return {method_numbered(options->method), static_cast<Rounding>(options->rounding)};
}

WeightOptions<> weight_options(double at, const fdw_options* options) {
  const auto [method, rounding] = plan_options(options);
  return {at, method, rounding};
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_grid_nodes(double* result, size_t count, int grid, const double* interval) {
  return status_of([&] {
    fdw::grid_nodes(array(result, count, "result"), static_cast<fdw::Grid>(grid),
                    interval_or_none(interval));
  });
}

int fdw_weights(double* result, const double* nodes, size_t count, int order, double at,
                const fdw_options* options) {
  return status_of([&] {
    fdw::weights(array(result, count, "result"), array(nodes, count, "nodes"), order,
                 weight_options(at, options));
  });
}

int fdw_weights_up_to(double* result, int layout, size_t leading, const double* nodes, size_t count,
                      int order, double at, const fdw_options* options) {
  return status_of([&] {
    fdw::detail::require_order(order, count);
    const size_t rows = static_cast<size_t>(order) + 1;
    fdw::weights_up_to(result_matrix(result, layout, leading, rows, count),
                       array(nodes, count, "nodes"), order, weight_options(at, options));
  });
}

int fdw_diffmat(double* result, int layout, size_t leading, const double* nodes, size_t count,
                int order, const double* at, size_t points, const fdw_options* options) {
  return status_of([&] {
    const auto [method, rounding] = plan_options(options);
    fdw::diffmat(result_matrix(result, layout, leading, points, count),
                 array(nodes, count, "nodes"), order, {array(at, points, "at"), method, rounding});
  });
}

int fdw_fourier_diffmat(double* result, int layout, size_t leading, size_t count, int order,
                        double period) {
  return status_of([&] {
    fdw::fourier_diffmat(result_matrix(result, layout, leading, count, count), order,
                         {.period = unless_zero(period)});
  });
}
