#include "operators/compact/unit_scheme.hpp"

#include <algorithm>

namespace fdw::detail {

CompactEquation UnitScheme::equation(NodeIndex node, NodeIndex size) const {
  const NodeIndex depth = std::min(node, size - 1 - node);
  const bool inside = depth >= std::ssize(closure);
  CompactEquation result = inside ? inner : closure[static_cast<std::size_t>(depth)];
  const bool mirrored = !inside && depth != node;
  for (NodeRun* run : {&result.row.values, &result.row.derivatives}) {
    run->first = mirrored ? size - run->end() : run->first + node - result.row.node;
  }
  result.row.node = node;
  if (mirrored) {
    std::ranges::reverse(result.left);
    std::ranges::reverse(result.right);
    for (double& weight : result.right) weight = order % 2 == 0 ? weight : -weight;
  }
  return result;
}

double UnitScheme::norm_at(std::size_t node, std::size_t size) const {
  const std::size_t depth = std::min(node, size - 1 - node);
  return depth < norm.size() ? norm[depth] : 1;
}

UnitScheme one_sided_scheme(const Mesh& mesh, const CompactLayout& layout, std::size_t order) {
  const auto equation = [&](NodeIndex node) {
    return rounded_compact_equation(mesh, layout.row(node), order);
  };
  UnitScheme scheme{order, equation(layout.closures()), {}, {}};
  for (NodeIndex node = 0; node < layout.closures(); ++node) {
    scheme.closure.push_back(equation(node));
  }
  return scheme;
}

}  // namespace fdw::detail
