#include "operators/stencil/sbp_rule.hpp"

#include <algorithm>
#include <cstdlib>
#include <fdweights/support/error.hpp>

namespace fdw::detail {

SbpRule::SbpRule(int order, const StencilOptions& options)
    : order_(order), accuracy_(options.accuracy.value_or(2)), bias_(options.bias) {
  if (order != 1 && order != 2) {
    fail(ErrorCode::invalid_argument, "summation by parts has no closure for order ", order,
         "; give order 1 or 2, and apply those in turn for a higher one");
  }
  if (options.degree) {
    fail(ErrorCode::invalid_argument, "summation by parts takes no degree (", *options.degree,
         "); leave it out, and smooth with a filter");
  }
  if (options.width) {
    fail(ErrorCode::invalid_argument, "summation by parts takes no width (", *options.width,
         "), since its rows differ in width; give an accuracy of 2, 4, 6 or 8");
  }
  if (accuracy_ < 2 || accuracy_ > 8 || accuracy_ % 2 != 0) {
    fail(ErrorCode::invalid_argument, "summation by parts has no closure for accuracy ", accuracy_,
         "; give 2, 4, 6 or 8");
  }
  if (options.at) {
    fail(ErrorCode::invalid_argument,
         "summation by parts needs one row for each node; leave out the evaluation points, or for "
         "the midpoints use staggered() with this closure");
  }
  if (bias_ != 0 && (order != 1 || bias_ < -1 || bias_ > 1)) {
    fail(ErrorCode::invalid_argument, "summation by parts has no bias of ", bias_, " at order ",
         order, "; its upwind pair is the first derivative with a bias of -1 and of 1");
  }
}

void SbpRule::require_nodes(std::size_t count, bool periodic) const {
  const NodeIndex both_ends = std::max(3, 2 * sbp_closure_rows(accuracy_));
  const auto least = static_cast<std::size_t>(periodic ? 2 * radius() + 1 : both_ends);
  if (count >= least) return;
  fail(ErrorCode::too_few_nodes, "summation by parts at accuracy ", accuracy_, " needs at least ",
       least, " nodes, but there ", count == 1 ? "is " : "are ", count, "; add nodes",
       accuracy_ > 2 ? " or lower the accuracy" : "");
}

NodeIndex SbpRule::radius() const { return accuracy_ / 2 + std::abs(bias_); }

NodeIndex SbpRule::corner() const { return sbp_closure_rows(accuracy_) + accuracy_ / 2; }

NodeIndex SbpRule::edge(const Mesh& mesh) const {
  if (mesh.periodic()) return radius();
  return order_ == 2 ? corner() : std::max<NodeIndex>(sbp_closure_rows(accuracy_), radius());
}

Footprint SbpRule::footprint(const Mesh& mesh, NodeIndex row) const {
  NodeIndex first = row - radius();
  NodeIndex end = row + radius() + 1;
  if (!mesh.periodic()) {
    const bool near_first = row < edge(mesh);
    const bool near_last = row >= mesh.size() - edge(mesh);
    if (near_first) end = std::max(end, corner());
    if (near_last) first = std::min(first, mesh.size() - corner());
    if (near_first) first = 0;
    if (near_last) end = mesh.size();
  }
  return {first, static_cast<std::size_t>(end - first)};
}

Layout SbpRule::layout(const Mesh& mesh) const {
  Layout layout;
  layout.rows = layout.columns = mesh.nodes().size();
  layout.inner_accuracy = accuracy_;
  layout.accuracy = mesh.periodic() ? accuracy_ : accuracy_ / 2 + 1 - order_;
  const NodeIndex inner = std::max<NodeIndex>(0, mesh.size() - 2 * edge(mesh));
  place_rows_around(layout,
                    [&](std::size_t row) { return footprint(mesh, static_cast<NodeIndex>(row)); },
                    {static_cast<std::size_t>(edge(mesh)), static_cast<std::size_t>(inner)});
  return layout;
}

}  // namespace fdw::detail
