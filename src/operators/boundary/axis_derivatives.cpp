#include "operators/boundary/axis_derivatives.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <fdweights/weights.hpp>
#include <functional>
#include <utility>

#include "operators/axis_kind.hpp"
#include "operators/factor/lu.hpp"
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

Csr<> slope_row(std::span<const double> row) {
  Csr<> kept;
  for (std::size_t j = 0; j < row.size(); ++j) kept.add(j, row[j]);
  kept.end_row();
  return kept;
}

/// For the orders that an operator does not give. None stands for the whole polynomial.
std::optional<StencilOptions> stencils_beside(const BasicAxisOperator& d) {
  if (facts_of(d).local && d.closure() == Closure::sbp) {
    return StencilOptions{.accuracy = d.inner_accuracy(), .closure = Closure::sbp};
  }
  if (!facts_of(d).local &&
      (d.accuracy() < 1 || std::cmp_greater_equal(d.accuracy() + d.order(), d.columns()))) {
    return std::nullopt;
  }
  return StencilOptions{.accuracy = std::max(d.accuracy(), 1)};
}

}  // namespace

int stated_order(const BasicAxisOperator& d) {
  return d.order() == 0 && !facts_of(d).local ? 1 : d.order();
}

void require_square_derivative(std::size_t rows, std::size_t columns) {
  if (rows == columns && rows > 0) return;
  fail(ErrorCode::shape_mismatch, "the first derivative is ", rows, " x ", columns,
       "; give the square one, with a row for each node");
}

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
  take_closure(BasicStencilOperator(nodes, 1, *stencils_));
}

AxisDerivatives::AxisDerivatives(std::span<const double> nodes, const BasicAxisOperator& given)
    : size_(given.columns()),
      nodes_(nodes.begin(), nodes.end()),
      stencils_(stencils_beside(given)),
      given_(given) {
  require_square_derivative(given.rows(), given.columns());
  take_closure(given);
  if (nodes.empty()) return;
  if (nodes.size() != size_) {
    fail(ErrorCode::shape_mismatch, "there are ", nodes.size(), " nodes; give the ", size_,
         " that the operator was built on");
  }
  [[maybe_unused]] const AxisDerivatives distinct(nodes, std::nullopt);
  if (stencils_) [[maybe_unused]]
    const Mesh ordered(nodes, given.period());
}

AxisDerivatives::AxisDerivatives(std::span<const double> nodes, const BasicCompactOperator& compact)
    : AxisDerivatives(nodes, static_cast<const BasicAxisOperator&>(compact)) {
  stencils_ = StencilOptions{.accuracy = compact.accuracy()};
  compact_ = compact;
}

void AxisDerivatives::take_closure(const BasicAxisOperator& d) {
  periodic_ = d.period().has_value();
  if (d.closure() != Closure::sbp) return;
  norm_ = d.norm();
  end_accuracy_ = std::max(d.inner_accuracy() / 2, 1);
}

Csr<> AxisDerivatives::row(int order, End end, std::optional<double> position) const {
  const std::size_t node = end == End::first ? 0 : size_ - 1;
  const bool on_node = !position || (!nodes_.empty() && *position == nodes_[node]);
  if (on_node && order == 0) return {{0, 1}, {node}, {1}};
  if (on_node && given_ && order == stated_order(*given_)) {
    return compact_ ? compact_row(node) : given_->csr(node, 1);
  }
  if (given_ && nodes_.empty()) {
    fail(ErrorCode::invalid_argument, "the operator gives only the derivative of order ",
         stated_order(*given_), " on the nodes; give an Axis of the nodes and the operator");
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
  lu_factors<double>(left)->solve(y, true);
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

}  // namespace detail

Axis::Axis(const KeptValues<double>& nodes)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, std::nullopt)) {}

Axis::Axis(const KeptValues<double>& nodes, const StencilOptions& options)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, options)) {}

Axis::Axis(const KeptValues<double>& nodes, const BasicAxisOperator& derivative)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, derivative)) {}

Axis::Axis(const BasicAxisOperator& derivative) : Axis(KeptValues<double>(), derivative) {}

Axis::Axis(const KeptValues<double>& nodes, const BasicCompactOperator& derivative)
    : derivatives_(std::make_shared<const detail::AxisDerivatives>(nodes, derivative)) {}

Axis::Axis(const BasicCompactOperator& derivative) : Axis(KeptValues<double>(), derivative) {}

std::size_t Axis::size() const { return derivatives_->size(); }

}  // namespace fdw
