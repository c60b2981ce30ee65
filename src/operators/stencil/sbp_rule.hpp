// The options of an operator that sums by parts, and which nodes each of its rows uses.
#pragma once

#include <cstddef>
#include <fdweights/operators/stencil_operator.hpp>

#include "operators/stencil/layout.hpp"

namespace fdw::detail {

/// The rows at each end in which the first derivative and the norm differ from those inside.
constexpr int sbp_closure_rows(int accuracy) { return accuracy == 2 ? 1 : accuracy; }

class SbpRule {
 public:
  /// Refuses options for which there is no closure.
  SbpRule(int order, const StencilOptions& options);

  [[nodiscard]] int order() const { return order_; }
  /// The accuracy inside.
  [[nodiscard]] int accuracy() const { return accuracy_; }
  [[nodiscard]] int bias() const { return bias_; }

  void require_nodes(std::size_t count, bool periodic) const;
  [[nodiscard]] Layout layout(const Mesh& mesh) const;

 private:
  /// The nodes on each side of an inner row's own.
  [[nodiscard]] NodeIndex radius() const;
  /// The nodes at each end that the closure couples.
  [[nodiscard]] NodeIndex corner() const;
  /// The rows at each end that are not the inner stencil, or that wrap round.
  [[nodiscard]] NodeIndex edge(const Mesh& mesh) const;
  [[nodiscard]] Footprint footprint(const Mesh& mesh, NodeIndex row) const;

  int order_;
  int accuracy_;
  int bias_;
};

}  // namespace fdw::detail
