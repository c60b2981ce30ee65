#include "operators/boundary/axis_derivatives.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <fdweights/weights.hpp>
#include <functional>
#include <utility>

#include "operators/boundary/lu.hpp"
#include "operators/mesh.hpp"

namespace fdw {
namespace detail {
namespace {

/// Adds a multiple of row i of `matrix`.
void add_weights(std::span<double> result, double times, const Csr<>& matrix, std::size_t i) {
  for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k) {
    result[matrix.columns[k]] += times * matrix.values[k];
  }
}

}  // namespace

AxisDerivatives::AxisDerivatives(std::span<const double> nodes,
                                 std::optional<StencilOptions> options)
    : size_(nodes.size()), nodes_(nodes.begin(), nodes.end()), stencils_(std::move(options)) {
  if (nodes.empty()) fail(ErrorCode::too_few_nodes, "the axis has no nodes; give at least 2");
  if (!stencils_) {
    require_finite(nodes, "node");
    std::vector<double> sorted = nodes_;
    std::ranges::sort(sorted);
    if (const auto twin = std::ranges::adjacent_find(sorted); twin != sorted.end()) {
      fail(ErrorCode::duplicate_nodes, "two nodes of the axis are both ", *twin, "; remove one");
    }
    return;
  }
  if (stencils_->at) {
    fail(ErrorCode::invalid_argument, "an axis has no evaluation points; leave out `at`, and put ",
         "a wall off the nodes with its condition's at(position)");
  }
  periodic_ = BasicStencilOperator(nodes, 1, *stencils_).period().has_value();
}

AxisDerivatives::AxisDerivatives(std::span<const double> nodes, const BasicCompactOperator& compact)
    : size_(compact.size()),
      nodes_(nodes.begin(), nodes.end()),
      stencils_(StencilOptions{.accuracy = compact.accuracy()}),
      compact_(compact),
      periodic_(compact.period().has_value()) {
  if (nodes.empty()) return;
  if (nodes.size() != size_) {
    fail(ErrorCode::shape_mismatch, "there are ", nodes.size(), " nodes; give the ", size_,
         " that the compact operator was built on");
  }
  [[maybe_unused]] const Mesh checked(nodes, compact.period());
}

Csr<> AxisDerivatives::row(int order, End end, std::optional<double> position) const {
  const std::size_t node = end == End::first ? 0 : size_ - 1;
  const bool on_node = !position || (!nodes_.empty() && *position == nodes_[node]);
  if (on_node && order == 0) return {{0, 1}, {node}, {1}};
  if (on_node && compact_ && order == compact_->order()) return compact_row(node);
  if (nodes_.empty()) {
    fail(ErrorCode::invalid_argument, "the compact operator gives only the derivative of order ",
         compact_->order(), " on the nodes; make an Axis of the nodes and the operator");
  }
  if (on_node && stencils_) return stencil_row(order, node);
  return polynomial_row(order, position.value_or(nodes_[node]));
}

// The operator's own row, bias and closure included: an energy estimate holds for no other. Past
// the second, the derivatives that sum by parts are products.
Csr<> AxisDerivatives::stencil_row(int order, std::size_t node) const {
  if (order == 1 || stencils_->closure != Closure::sbp) {
    return BasicStencilOperator(nodes_, order, *stencils_).csr(node, 1);
  }
  const BasicStencilOperator second(nodes_, 2, *stencils_);
  if (second.accuracy() < 1) {
    fail(ErrorCode::invalid_argument, "the second derivative that sums by parts has no accuracy ",
         "left at the end node; raise the axis's accuracy to 4");
  }
  if (order == 2) return second.csr(node, 1);
  const Csr<> outer = stencil_row(order - 2, node);
  std::vector<double> result(size_);
  for (std::size_t k = 0; k < outer.values.size(); ++k) {
    add_weights(result, outer.values[k], second.csr(outer.columns[k], 1), 0);
  }
  return slope_row(result);
}

// Row i of A^-1 B is y' B, where A' y = e_i.
Csr<> AxisDerivatives::compact_row(std::size_t node) const {
  const Csr<>& left = compact_->left_csr();
  const Csr<>& right = compact_->right_csr();
  std::vector<double> y(size_);
  y[node] = 1;
  lu_factors<double>({left.starts, left.columns, left.values})->solve(y, true);
  std::vector<double> result(size_);
  for (std::size_t i = 0; i < size_; ++i) {
    // The shares decay geometrically. Without the negligible ones a band stays a band.
    if (std::abs(y[i]) >= 0x1p-70 * std::abs(y[node])) add_weights(result, y[i], right, i);
  }
  return slope_row(result);
}

Csr<> AxisDerivatives::polynomial_row(int order, double position) const {
  require_within_reach(position);
  std::size_t width = size_;
  std::size_t first = 0;
  if (stencils_) {
    // A value takes as many nodes as a slope, so that it is exact wherever the equation is.
    const int by_accuracy = std::max(order, 1) + stencils_->accuracy.value_or(2);
    width = static_cast<std::size_t>(std::max(stencils_->width.value_or(by_accuracy), order + 1));
    if (width > size_) {
      fail(ErrorCode::too_few_nodes, "the derivative of order ", order, " needs ", width,
           " nodes, but there are ", size_, "; add nodes or lower the accuracy");
    }
    const auto next = nodes_.front() < nodes_.back()
                          ? std::ranges::lower_bound(nodes_, position)
                          : std::ranges::lower_bound(nodes_, position, std::greater());
    const auto before = static_cast<std::size_t>(next - nodes_.begin());
    first = std::min(before - std::min(before, width / 2), size_ - width);
  }
  std::vector<double> found(width);
  weights(std::span(found), nodes().subspan(first, width), order,
          {.at = position, .rounding = stencils_.value_or(StencilOptions{}).rounding});
  Csr<> result = slope_row(found);
  for (std::size_t& column : result.columns) column += first;
  return result;
}

void AxisDerivatives::require_within_reach(double position) const {
  // Extrapolation loses accuracy as a power of the distance.
  constexpr double most_gaps = 4;
  std::vector<double> sorted = nodes_;
  std::ranges::sort(sorted);
  const double low = sorted.front();
  const double high = sorted.back();
  if (position < low - most_gaps * (sorted[1] - low) ||
      position > high + most_gaps * (high - sorted[size_ - 2])) {
    fail(ErrorCode::invalid_argument, "the wall at ", position, " is more than ", most_gaps,
         " gaps beyond the nodes, which run from ", low, " to ", high,
         "; bring the nodes up to it");
  }
}

Csr<> slope_row(const BasicStencilOperator& derivative, std::size_t i) {
  if (derivative.order() != 1) {
    fail(ErrorCode::invalid_argument, "boundary conditions take a first derivative, but this ",
         "operator has order ", derivative.order());
  }
  if (derivative.period()) {
    fail(ErrorCode::invalid_argument, "a periodic axis has no ends; leave out its conditions");
  }
  return derivative.csr(i, 1);
}

Csr<> slope_row(std::span<const double> row) {
  SparseRows<double> kept;
  for (std::size_t j = 0; j < row.size(); ++j) kept.add(j, row[j]);
  kept.end_row();
  return {std::move(kept.starts), std::move(kept.columns), std::move(kept.values)};
}

}  // namespace detail

Axis::Axis(const KeptValues<double>& nodes)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, std::nullopt)) {}

Axis::Axis(const KeptValues<double>& nodes, const StencilOptions& options)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, options)) {}

Axis::Axis(const KeptValues<double>& nodes, const BasicCompactOperator& derivative)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, derivative)) {}

Axis::Axis(const BasicCompactOperator& derivative) : Axis(KeptValues<double>(), derivative) {}

std::size_t Axis::size() const { return derivatives_->size(); }

}  // namespace fdw
