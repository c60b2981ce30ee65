// Boundary conditions and their solves, behind handles.
#include <array>
#include <fdweights/operators/boundary.hpp>
#include <iterator>
#include <vector>

#include "c/arguments.hpp"
#include "c/handles.hpp"
#include "c/shapes.hpp"
#include "c/status.hpp"

struct fdw_boundary {
  fdw::BasicBoundary constraints;
};

struct fdw_factors {
  fdw::Factors problem;
};

namespace fdw::c {
namespace {

Condition converted(const fdw_condition& given, const fdw_axis& axis) {
  std::span<const double> coefficients = given.coefficients;
  while (coefficients.size() > 2 && coefficients.back() == 0) {
    coefficients = coefficients.first(coefficients.size() - 1);
  }
  Condition on_node = coefficients.size() == 2
                          ? robin(coefficients[0], coefficients[1], given.value)
                          : equation(coefficients, given.value);
  if (given.offset == 0) return on_node;
  if (axis.nodes == nullptr || axis.count == 0) {
    detail::fail(ErrorCode::invalid_argument, "a condition on axis ", given.axis,
                 " has an offset; give that axis its nodes");
  }
  const auto nodes = array(axis.nodes, axis.count, "nodes");
  return on_node.at((given.end == FDW_END_FIRST ? nodes.front() : nodes.back()) + given.offset);
}

template <std::derived_from<BasicAxisOperator> Kind>
BasicEnds ends_by_operator(const fdw_axis& axis, const Kind& d,
                           const std::array<Condition, 2>& ends) {
  if (d.columns() != axis.count) {
    detail::fail(ErrorCode::shape_mismatch, "an axis has a count of ", axis.count,
                 ", but its operator has ", d.columns(), " nodes");
  }
  if (axis.nodes == nullptr) return {d, ends[0], ends[1]};
  return {Axis(array(axis.nodes, axis.count, "nodes"), d), ends[0], ends[1]};
}

BasicEnds ends_of(const fdw_axis& axis, const std::array<Condition, 2>& ends) {
  // A compact operator has a quicker way to its end rows than other kinds.
  if (const auto* compact = dynamic_cast<const fdw_compact*>(axis.derivative)) {
    return ends_by_operator(axis, compact->derivative, ends);
  }
  if (axis.derivative != nullptr) return ends_by_operator(axis, axis.derivative->any_kind(), ends);
  if (axis.nodes == nullptr) return {array_size(axis.count, 1, "an axis"), ends[0], ends[1]};
  return {Axis(array(axis.nodes, axis.count, "nodes")), ends[0], ends[1]};
}

BasicBoundary on_faces(std::span<const fdw_axis> axes, std::span<const fdw_condition> conditions) {
  std::vector<std::array<Condition, 2>> gathered(axes.size());
  for (const fdw_condition& given : conditions) {
    if (given.axis >= axes.size()) {
      detail::fail(ErrorCode::invalid_argument, "a condition is on axis ", given.axis,
                   ", but the grid has ", axes.size(), ", which count from 0");
    }
    Condition& end = gathered[given.axis][static_cast<std::size_t>(end_numbered(given.end))];
    end = end & converted(given, axes[given.axis]);
  }
  std::vector<BasicEnds> ends;
  std::ranges::transform(axes, gathered, std::back_inserter(ends), ends_of);
  return BasicBoundary(ends);
}

/// The caller's data, once their extents are known to be the grid's.
template <class T>
std::span<T> on_grid(const BasicBoundary& boundary, T* data, const std::size_t* extents,
                     std::string_view name) {
  const Extents shape = given_extents(extents);
  boundary.require_extents(shape);
  return cube(data, shape, name);
}

template <std::floating_point T>
int impose_on(const fdw_boundary* boundary, T* u, const std::size_t* extents) {
  return status_of([&] {
    const BasicBoundary& constraints = pointee(boundary, "boundary").constraints;
    constraints.impose(on_grid(constraints, u, extents, "u"));
  });
}

const Csr<>& entries_with_columns(const fdw_sparse& matrix, std::size_t nodes) {
  if (matrix.columns != nodes) {
    detail::fail(ErrorCode::shape_mismatch, "the matrix has ", matrix.columns,
                 " columns; give it one for each of the ", nodes, " nodes");
  }
  return matrix.entries;
}

}  // namespace
}  // namespace fdw::c

using namespace fdw::c;

int fdw_boundary_create(fdw_boundary** result, const fdw_axis* axes, size_t dimensions,
                        const fdw_condition* conditions, size_t count) {
  return create_handle(result, [&] {
    return on_faces(array(axes, dimensions, "axes"), array(conditions, count, "conditions"));
  });
}

int fdw_boundary_create_rows(fdw_boundary** result, const size_t* nodes, const fdw_sparse* b,
                             const double* g, size_t count, const size_t extents[3]) {
  return create_handle(result, [&] {
    const fdw::Extents shape = given_extents(extents);
    return fdw::BasicBoundary::rows(array(nodes, count, "nodes"),
                                    entries_with_columns(pointee(b, "b"), shape.size()),
                                    array(g, count, "g"), shape);
  });
}

void fdw_boundary_destroy(fdw_boundary* boundary) { delete boundary; }

int fdw_boundary_set_values(fdw_boundary* boundary, size_t axis, int end, size_t equation,
                            const double* values, size_t count) {
  return status_of([&] {
    pointee(boundary, "boundary")
        .constraints.set_values(axis, end_numbered(end), array(values, count, "values"), equation);
  });
}

int fdw_boundary_set_row_values(fdw_boundary* boundary, const double* g, size_t count) {
  return status_of(
      [&] { pointee(boundary, "boundary").constraints.set_values(array(g, count, "g")); });
}

int fdw_boundary_impose(const fdw_boundary* boundary, double* u, const size_t extents[3]) {
  return impose_on(boundary, u, extents);
}

int fdw_boundary_impose_float(const fdw_boundary* boundary, float* u, const size_t extents[3]) {
  return impose_on(boundary, u, extents);
}

int fdw_boundary_factor(const fdw_boundary* boundary, fdw_factors** result, const fdw_operator* op,
                        int solver) {
  return create_handle(result, [&] {
    return pointee(boundary, "boundary")
        .constraints.factor(pointee(op, "op").formula, {static_cast<fdw::Solver>(solver)});
  });
}

int fdw_boundary_factor_sparse(const fdw_boundary* boundary, fdw_factors** result,
                               const fdw_sparse* matrix, int solver) {
  return create_handle(result, [&] {
    const fdw::BasicBoundary& constraints = pointee(boundary, "boundary").constraints;
    return constraints.factor(entries_with_columns(pointee(matrix, "matrix"), constraints.size()),
                              {static_cast<fdw::Solver>(solver)});
  });
}

void fdw_factors_destroy(fdw_factors* factors) { delete factors; }

int fdw_boundary_solve(const fdw_boundary* boundary, double* result, const fdw_factors* factors,
                       const double* f, const size_t extents[3], const fdw_solve_options* options) {
  return status_of([&] {
    const fdw::BasicBoundary& constraints = pointee(boundary, "boundary").constraints;
    const fdw_solve_options given = options == nullptr ? fdw_solve_options{} : *options;
    fdw::SolveReport found;
    fdw::SolveOptions chosen{.imbalance = unless_zero(given.imbalance), .report = &found};
    if (given.mean != nullptr) chosen.mean = *given.mean;
    if (given.tolerance != 0) chosen.tolerance = given.tolerance;
    constraints.solve(on_grid(constraints, result, extents, "result"),
                      pointee(factors, "factors").problem, on_grid(constraints, f, extents, "f"),
                      chosen);
    if (given.report != nullptr) {
      *given.report = {found.error, found.defect.real(), static_cast<int>(found.solver),
                       found.steps};
    }
  });
}
