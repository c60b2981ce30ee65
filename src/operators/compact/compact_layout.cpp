#include "operators/compact/compact_layout.hpp"

#include <algorithm>
#include <fdweights/support/error.hpp>

namespace fdw::detail {
namespace {

void require_compact_option(const char* noun, int value, int lowest, int highest) {
  if (value < lowest || value > highest) {
    fail(value < lowest ? ErrorCode::invalid_argument : ErrorCode::limit_exceeded, "the ", noun,
         " is ", value, "; this compact operator needs it to be from ", lowest, " to ", highest);
  }
}

}  // namespace

CompactLayout::CompactLayout(const Mesh& mesh, int order, const CompactOptions& options)
    : size_(mesh.size()), uniform_(mesh.uniform()), order_(order), options_(options) {
  require_compact_option("order", order, 1, max_compact_width - 1);
  require_compact_option("coupling", options.coupling, 1, max_coupling);
  if (options.width && options.accuracy) {
    fail(ErrorCode::invalid_argument,
         "a width and an accuracy cannot be combined; leave out one of them");
  }
  const int least_width = (order + 1) | 1;
  const int derivatives = 2 * options.coupling + 1;
  width_ = options.width.value_or(least_width);
  require_compact_option("width", width_, least_width, max_compact_width);
  if (width_ % 2 == 0) {
    fail(ErrorCode::invalid_argument, "the width is ", width_,
         "; rows of a compact operator are centred, so it must be odd");
  }
  if (options.accuracy) {
    require_compact_option("accuracy", *options.accuracy, 1,
                           accuracy_of(max_compact_width, derivatives, true));
    while (accuracy_of(width_, derivatives, true) < *options.accuracy) width_ += 2;
  }
  require_closures();

  NodeIndex needed = std::max(width_, derivatives);
  for (NodeIndex node = 0; node < closures() && needed <= size_; ++node) {
    needed = std::max(needed, row(node).values.count);
  }
  if (needed > size_) {
    fail(ErrorCode::too_few_nodes, "this compact operator needs at least ", needed,
         " nodes, but has ", size_, "; add nodes, or lower the accuracy");
  }
}

void CompactLayout::require_closures() const {
  if (options_.period && (options_.closure_width || options_.closure_coupling != 0)) {
    fail(ErrorCode::invalid_argument,
         "a period and closures cannot be combined, since a periodic grid has no ends");
  }
  require_compact_option("closure coupling", options_.closure_coupling, 0, options_.coupling);
  if (options_.closure_width) {
    require_compact_option("closure width", *options_.closure_width, order_ + 1,
                           2 * max_compact_width);
  }
}

NodeIndex CompactLayout::closures() const {
  return options_.period ? 0 : std::max(width_ / 2, options_.coupling);
}

// Each value and each coupled derivative buys one degree. Symmetry makes the order even.
int CompactLayout::accuracy_of(NodeIndex values, NodeIndex derivatives, bool centred) const {
  const int by_count = static_cast<int>(values + derivatives) - 1 - order_;
  return by_count + (centred && uniform_ ? by_count % 2 : 0);
}

CompactRow CompactLayout::row(NodeIndex node) const {
  const NodeIndex coupling = options_.coupling;
  if (options_.period || (node >= closures() && node < size_ - closures())) {
    return {node, {node - width_ / 2, width_}, {node - coupling, 2 * coupling + 1}};
  }
  // Laid out for the first end, and reflected for the other.
  const NodeIndex depth = std::min(node, size_ - 1 - node);
  const NodeIndex outward = std::min<NodeIndex>(depth, options_.closure_coupling);
  NodeRun derivatives{depth - outward, outward + 1 + options_.closure_coupling};
  const NodeIndex shortfall = inner_accuracy() - accuracy_of(0, derivatives.count, false);
  const NodeIndex count =
      options_.closure_width.value_or(std::max<NodeIndex>(shortfall, order_ + 1));
  NodeRun values{std::max<NodeIndex>(0, depth - count / 2), count};
  if (depth != node) {
    values.first = size_ - values.end();
    derivatives.first = size_ - derivatives.end();
  }
  return {node, values, derivatives};
}

int CompactLayout::inner_accuracy() const {
  return accuracy_of(width_, 2 * options_.coupling + 1, true);
}

int CompactLayout::accuracy() const {
  int least = inner_accuracy();
  for (NodeIndex node = 0; node < closures(); ++node) {
    const auto [_, values, derivatives] = row(node);
    const auto is_centred = [&](NodeRun run) { return run.first + run.end() == 2 * node + 1; };
    least = std::min(least, accuracy_of(values.count, derivatives.count,
                                        is_centred(values) && is_centred(derivatives)));
  }
  return least;
}

}  // namespace fdw::detail
