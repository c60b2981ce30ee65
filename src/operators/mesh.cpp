#include "operators/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/error.hpp>
#include <limits>

#include "kernels/stencil/band.hpp"

namespace fdw::detail {

void require_period(double period) {
  if (!std::isfinite(period)) {
    fail(ErrorCode::not_finite, "the period is ", period, "; it must be finite");
  }
  if (period <= 0) {
    fail(ErrorCode::invalid_argument, "the period is ", period, "; it must be positive");
  }
}

void require_spacing_in_range(double spacing, int order) {
  if (std::isnormal(std::pow(spacing, -order))) return;
  fail(ErrorCode::out_of_range, "at a spacing of ", spacing, " the weights of order ", order,
       std::abs(spacing) < 1 ? " overflow" : " underflow", "; rescale the grid");
}

Mesh::Mesh(std::span<const double> nodes, std::optional<double> period)
    : nodes_(nodes), period_(period.value_or(0)), direction_(nodes.back() < nodes[0] ? -1 : 1) {
  const double extent = std::abs(nodes.back() - nodes[0]);
  if (!std::isfinite(extent)) refuse_nodes();
  if (nodes.size() > 1) {
    const Gaps gaps = measure_gaps(nodes, direction_);
    if (gaps.least <= 0) refuse_nodes();
    least_gap_ = gaps.least;
    greatest_gap_ = gaps.greatest;
  }
  rounding_ = 4 * std::numeric_limits<double>::epsilon() *
              std::max({std::abs(nodes[0]), std::abs(nodes.back()), period_});
  uniform_ = alike(least_gap_, greatest_gap_);
  if (!period) return;

  require_period(period_);
  // A repeated end that rounding has moved just inside the period is still a repeated end.
  if (period_ - extent <= std::min(rounding_, 1e-6 * least_gap_)) {
    fail(ErrorCode::invalid_argument, "the period ", period_, " is no longer than the nodes' span ",
         extent, "; leave out the node that repeats the first, or give a longer period");
  }
  uniform_ = uniform_ && alike(least_gap_, period_ - extent);
}

void Mesh::refuse_nodes() const {
  require_finite(nodes_, "node");
  const bool rising = nodes_[1] > nodes_[0];
  for (std::size_t j = 1; j < nodes_.size(); ++j) {
    if (nodes_[j] == nodes_[j - 1]) {
      fail(ErrorCode::duplicate_nodes, "the nodes at indices ", j - 1, " and ", j, " are both ",
           nodes_[j], "; remove one, since nodes must be distinct");
    }
    if ((nodes_[j] > nodes_[j - 1]) != rising) {
      fail(ErrorCode::invalid_argument, "the nodes are not monotone: they ",
           rising ? "ascend" : "descend", " to ", nodes_[j - 1], ", but the node at index ", j,
           " is ", nodes_[j], "; sort them");
    }
  }
  fail(ErrorCode::out_of_range, "the distance from ", nodes_[0], " to ", nodes_.back(),
       " overflows; rescale the nodes");
}

// Far from zero, rounding can be a good part of a gap. Symmetry then gains nothing.
bool Mesh::alike(double gap, double other) const {
  return std::abs(gap - other) <= std::min(rounding_, 1e-6 * gap);
}

double Mesh::gap_after(NodeIndex node) const {
  return direction_ * (node + 1 < size() ? nodes_[node + 1] - nodes_[node]
                                         : (nodes_[0] - nodes_[node]) + turn());
}

Location Mesh::locate(double point, NodeIndex guess) const {
  NodeIndex skipped = 0;
  if (periodic()) {
    const double periods = std::floor((point - nodes_[0]) / turn());
    if (std::abs(periods) > 1e6) {
      fail(ErrorCode::limit_exceeded, "the evaluation point ", point,
           " is more than a million periods from the nodes; reduce it by the period");
    }
    if (periods != 0) point = std::fma(-periods, turn(), point);
    skipped = static_cast<NodeIndex>(periods) * size();
  }

  const auto reached = [&](double node) { return direction_ * node <= direction_ * point; };
  NodeIndex node = guess;
  if (node < 0 || node + 1 >= size() || !reached(nodes_[node]) || reached(nodes_[node + 1])) {
    node = std::partition_point(nodes_.begin(), nodes_.end(), reached) - nodes_.begin() - 1;
  }
  if (node < 0) return {skipped - 1, Location::second_half};

  const double behind = direction_ * (point - nodes_[node]);
  if (behind == 0) return {skipped + node, Location::on_node};
  if (node + 1 == size() && !periodic()) return {node, Location::first_half};
  const double ahead = gap_after(node) - behind;
  if (alike(behind, ahead)) return {skipped + node, Location::midway};
  return {skipped + node, behind < ahead ? Location::first_half : Location::second_half};
}

}  // namespace fdw::detail
