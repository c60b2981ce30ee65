// The edges of cells: what is refused, and how a period continues them.
#pragma once

#include <cstddef>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/operators/stencil_operator.hpp>
#include <fdweights/support/error.hpp>
#include <optional>
#include <span>

#include "operators/mesh.hpp"

namespace fdw::detail::cells {

/// Refuses edges that bound no cell, are not finite, repeat or turn back.
template <Real T>
void require_edges(std::span<const T> edges) {
  if (edges.size() < 2) {
    fail(ErrorCode::too_few_nodes, "a cell needs 2 edges, but there ",
         edges.empty() ? "are none" : "is 1", "; give n + 1 edges for n cells");
  }
  require_finite(edges, "edge");
  const bool rising = edges[0] < edges[1];
  for (std::size_t j = 1; j < edges.size(); ++j) {
    if (edges[j] == edges[j - 1]) {
      fail(ErrorCode::duplicate_nodes, "the edges at indices ", j - 1, " and ", j, " are both ",
           describe(edges[j]), "; remove one, since every cell must have a width");
    }
    if ((edges[j - 1] < edges[j]) != rising) {
      fail(ErrorCode::invalid_argument, "the edges turn back: they ", rising ? "ascend" : "descend",
           " to ", describe(edges[j - 1]), ", but the edge at index ", j, " is ",
           describe(edges[j]), "; sort them");
    }
  }
}

/// Refuses a negative order, and one that this many cells cannot give.
void require_cell_order(int order, std::size_t cells);

/// The checked edges, without a last one that the period makes a copy of the first.
Mesh edge_mesh(std::span<const double> edges, std::optional<double> period);

inline std::size_t cell_count(const Mesh& edges) {
  return edges.nodes().size() - (edges.periodic() ? 0 : 1);
}

/// Refuses a grid that is none, and a period that its cells do not fill.
std::size_t cell_count(const Uniform& edges, std::optional<double> period);

/// How far an edge lies beyond `origin`. On a periodic mesh the index may be past either end.
double edge_offset(const Mesh& edges, NodeIndex edge, double origin);

}  // namespace fdw::detail::cells
