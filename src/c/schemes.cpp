// Matrices for unbounded domains; Hermite, compact and least-squares weights; integrals.
#include <algorithm>
#include <fdweights/schemes/antiderivative.hpp>
#include <fdweights/schemes/compact.hpp>
#include <fdweights/schemes/hermite_data.hpp>
#include <fdweights/schemes/least_squares.hpp>
#include <fdweights/schemes/quadrature.hpp>
#include <fdweights/schemes/sinc_matrix.hpp>
#include <fdweights/schemes/weighted_matrix.hpp>
#include <vector>

#include "c/arguments.hpp"
#include "c/status.hpp"

namespace fdw::c {
namespace {

template <class T>
std::vector<T> copied(const T* data, std::size_t count, std::string_view name) {
  const std::span<const T> values = array(data, count, name);
  return {values.begin(), values.end()};
}

void copy_out(const std::vector<double>& values, double* result, std::string_view name) {
  std::ranges::copy(values, array(result, values.size(), name).begin());
}

/// C asks for the square matrix by passing the nodes twice, and C++ by leaving the points out.
std::optional<std::span<const double>> unless_nodes(const double* at, std::size_t points,
                                                    const double* nodes, std::size_t count) {
  if (at == nodes && points == count) return std::nullopt;
  return array(at, points, "at");
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_sinc_diffmat(double* result, int layout, size_t leading, const double* nodes, size_t count,
                     int order, const double* at, size_t points) {
  return status_of([&] {
    fdw::sinc_diffmat(result_matrix(result, layout, leading, points, count),
                      array(nodes, count, "nodes"), order,
                      {.at = unless_nodes(at, points, nodes, count)});
  });
}

int fdw_weighted_diffmat(double* result, int layout, size_t leading, const double* nodes,
                         size_t count, int order, const double* at, size_t points, int weight,
                         double scale) {
  return status_of([&] {
    fdw::weighted_diffmat(result_matrix(result, layout, leading, points, count),
                          array(nodes, count, "nodes"), order,
                          {.at = unless_nodes(at, points, nodes, count),
                           .weight = static_cast<fdw::Weight>(weight),
                           .scale = unless_zero(scale).value_or(1)});
  });
}

int fdw_hermite_weights(double* result, int layout, size_t leading, const double* nodes,
                        const int* multiplicities, size_t count, int order, double at) {
  return status_of([&] {
    const fdw::SchemeOptions<> options{
        .at = at, .multiplicities = copied(multiplicities, count, "multiplicities")};
    const size_t rows = fdw::detail::highest_multiplicity(options.multiplicities, count);
    fdw::hermite_weights(result_matrix(result, layout, leading, rows, count),
                         array(nodes, count, "nodes"), order, options);
  });
}

int fdw_compact_weights(double* result, double* implicit_weights, const double* nodes, size_t count,
                        const double* implicit_points, size_t implicit_count, int order,
                        double at) {
  return status_of([&] {
    const auto found = fdw::compact_weights(
        copied(nodes, count, "nodes"), order,
        {.at = at, .implicit = copied(implicit_points, implicit_count, "implicit_points")});
    copy_out(found.weights, result, "result");
    copy_out(found.implicit, implicit_weights, "implicit_weights");
  });
}

int fdw_least_squares_weights(double* result, const double* nodes, size_t count, int order,
                              int degree, double at) {
  return status_of([&] {
    copy_out(fdw::least_squares_weights(copied(nodes, count, "nodes"), order, degree, {.at = at}),
             result, "result");
  });
}

int fdw_quadrature(double* result, const double* nodes, size_t count, const double* interval) {
  return status_of([&] {
    fdw::detail::quadrature_row(array(result, count, "result"), array(nodes, count, "nodes"),
                                interval_or_none(interval));
  });
}

int fdw_grid_weights(double* result, size_t count, int grid, const double* interval,
                     int integrand) {
  return status_of([&] {
    copy_out(fdw::grid_weights(static_cast<fdw::Grid>(grid), count, interval_or_none(interval),
                               static_cast<fdw::Integrand>(integrand)),
             result, "result");
  });
}

int fdw_antiderivative(double* result, int layout, size_t leading, const double* nodes,
                       size_t count, const double* at, size_t points,
                       const fdw_antiderivative_options* options) {
  return status_of([&] {
    fdw::AntiderivativeOptions<> chosen{.at = unless_nodes(at, points, nodes, count)};
    if (options != nullptr) {
      if (options->from != nullptr) chosen.from = *options->from;
      chosen.interpolant = static_cast<fdw::Interpolant>(options->interpolant);
      chosen.scale = unless_zero(options->scale).value_or(1);
    }
    fdw::antiderivative(result_matrix(result, layout, leading, points, count),
                        array(nodes, count, "nodes"), chosen);
  });
}
