#include <algorithm>
#include <array>
#include <fdweights/cells/weno.hpp>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include "cells/edges.hpp"
#include "cells/weno/weno_coefficients.hpp"
#include "cells/weno/weno_sweep.hpp"
#include "support/floating_point_scope.hpp"

namespace fdw {
namespace detail::cells {
namespace {

static_assert(2 * max_weno_stencils - 1 == max_weno_accuracy);

/// The number of stencils, once the options are checked against a grid of this many cells.
std::size_t stencil_count(const WenoOptions& options, std::size_t cells) {
  const int accuracy = options.accuracy;
  if (accuracy < 3 || accuracy % 2 == 0 || accuracy > max_weno_accuracy) {
    fail(accuracy > max_weno_accuracy ? ErrorCode::limit_exceeded : ErrorCode::invalid_argument,
         "the accuracy is ", accuracy, "; WENO's must be odd, and from 3 to ", max_weno_accuracy);
  }
  if (std::cmp_less(cells, accuracy)) {
    fail(ErrorCode::too_few_nodes, "WENO of accuracy ", accuracy, " needs at least ", accuracy,
         " cells, but the edges bound ", cells, "; add edges or lower the accuracy");
  }
  name(options.blend);  // Refuses a number that is no blend.
  if (const double epsilon = options.epsilon.value_or(1); epsilon <= 0 || !is_finite(epsilon)) {
    fail(is_finite(epsilon) ? ErrorCode::invalid_argument : ErrorCode::not_finite, "epsilon is ",
         epsilon, "; give a positive number, or leave it out for a result free of units");
  }
  return static_cast<std::size_t>(accuracy + 1) / 2;
}

/// The number of entries before the axis, once the arrays are checked against their extents.
std::size_t inner_size(std::size_t results, std::size_t averages, const Extents& extents,
                       std::size_t axis, std::size_t cells) {
  if (axis < 3 && extents[axis] != cells) {
    fail(ErrorCode::shape_mismatch, "the data have ", extents[axis], " averages along axis ", axis,
         ", but the edges bound ", cells, " cells; give one average for each cell");
  }
  require_entry_count("result", results, applied_extents(extents, axis, cells, cells));
  require_entry_count("averages", averages, extents);
  return std::array{std::size_t{1}, extents.rows, extents.rows * extents.columns}[axis];
}

template <std::floating_point T>
void reconstruct(std::span<T> result, std::span<const T> averages, const Extents& extents,
                 std::size_t axis, End edge, const WenoCoefficients& coefficients,
                 const WenoOptions& options) {
  const std::size_t inner =
      inner_size(result.size(), averages.size(), extents, axis, coefficients.cells());
  if (edge != End::first && edge != End::last) {
    fail(ErrorCode::invalid_argument, "there is no edge number ", static_cast<int>(edge),
         "; give End::first or End::last");
  }
  if (result.empty()) return;
  std::vector<T> copy;
  if (const std::less<const T*> before; before(result.data(), averages.data() + averages.size()) &&
                                        before(averages.data(), result.data() + result.size())) {
    copy.assign(averages.begin(), averages.end());
    averages = copy;
  }
  const FloatingPointScope scope;
  const double epsilon =
      std::min<double>(options.epsilon.value_or(0), std::numeric_limits<T>::max());
  const WenoRule<T> rule{coefficients.k(), coefficients.stride(), edge == End::last,
                         options.blend == Blend::z, static_cast<T>(epsilon)};
  WenoSweep<T>(result, averages.data(), inner, coefficients, rule).run();
}

}  // namespace
}  // namespace detail::cells

BasicWeno::BasicWeno(std::span<const double> edges, const WenoOptions& options)
    : options_(options) {
  const detail::FloatingPointScope scope;
  const detail::Mesh mesh = detail::cells::edge_mesh(edges, options.period);
  const std::size_t cells = detail::cells::cell_count(mesh);
  const std::size_t k = detail::cells::stencil_count(options, cells);
  coefficients_ = mesh.uniform()
                      ? std::make_shared<detail::WenoCoefficients>(k, cells, mesh.periodic())
                      : std::make_shared<detail::WenoCoefficients>(k, mesh);
}

BasicWeno::BasicWeno(const Uniform& edges, const WenoOptions& options) : options_(options) {
  const detail::FloatingPointScope scope;
  const std::size_t cells = detail::cells::cell_count(edges, options.period);
  coefficients_ = std::make_shared<detail::WenoCoefficients>(
      detail::cells::stencil_count(options, cells), cells, options.period.has_value());
}

std::size_t BasicWeno::cells() const { return coefficients_->cells(); }

void BasicWeno::apply(std::span<double> result, std::span<const double> averages,
                      const WenoApplyOptions& options) const {
  apply(result, averages, {averages.size()}, 0, options);
}

void BasicWeno::apply(std::span<float> result, std::span<const float> averages,
                      const WenoApplyOptions& options) const {
  apply(result, averages, {averages.size()}, 0, options);
}

void BasicWeno::apply(std::span<double> result, std::span<const double> averages,
                      const Extents& extents, std::size_t axis,
                      const WenoApplyOptions& options) const {
  detail::cells::reconstruct(result, averages, extents, axis, options.edge, *coefficients_,
                             options_);
}

void BasicWeno::apply(std::span<float> result, std::span<const float> averages,
                      const Extents& extents, std::size_t axis,
                      const WenoApplyOptions& options) const {
  detail::cells::reconstruct(result, averages, extents, axis, options.edge, *coefficients_,
                             options_);
}

}  // namespace fdw
