// Which nodes each row of a compact operator uses.
#pragma once

#include <fdweights/operators/compact_operator.hpp>
#include <optional>

#include "operators/mesh.hpp"

namespace fdw::detail {

struct NodeRun {
  NodeIndex first = 0;
  NodeIndex count = 0;

  [[nodiscard]] NodeIndex end() const { return first + count; }
};

struct CompactRow {
  NodeIndex node = 0;
  NodeRun values;
  NodeRun derivatives;  ///< holds the row's own node
};

class CompactLayout {
 public:
  /// Refuses options that have no meaning, or that the mesh is too short for.
  CompactLayout(const Mesh& mesh, int order, const CompactOptions& options);

  [[nodiscard]] CompactRow row(NodeIndex node) const;
  [[nodiscard]] int accuracy() const;
  [[nodiscard]] int inner_accuracy() const;
  /// The number of closure rows at each end.
  [[nodiscard]] NodeIndex closures() const;

 private:
  [[nodiscard]] int accuracy_of(NodeIndex values, NodeIndex derivatives, bool centred) const;
  void require_closures() const;

  NodeIndex size_;
  bool uniform_;
  int order_;
  CompactOptions options_;
  int width_ = 0;
};

}  // namespace fdw::detail
