// Row k of a Cholesky factor is the union of the paths, in the elimination tree, that lead up to k
// from the entries of row k of the matrix. Taken in the tree's postorder, each path is new as far
// as its common ancestor with the one before (Gilbert, Ng and Peyton, "An efficient algorithm to
// compute row and column counts for sparse Cholesky factorization"). So the count takes about as
// long as reading the matrix, however large it comes out.
#include "operators/factor/fill.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "operators/boundary/tied_sets.hpp"

namespace fdw::detail {
namespace {

/// For each vertex, a list of others.
struct VertexLists {
  /// `each_pair(use)` calls use(vertex, other) for every pair, and can do so again.
  template <class EachPair>
  VertexLists(std::size_t count, const EachPair& each_pair) : starts(count + 2) {
    each_pair([&](std::size_t vertex, std::size_t) { ++starts[vertex + 2]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    others.resize(starts.back());
    each_pair([&](std::size_t vertex, std::size_t other) { others[starts[vertex + 1]++] = other; });
  }

  std::span<const std::size_t> operator[](std::size_t vertex) const {
    return std::span(others).subspan(starts[vertex], starts[vertex + 1] - starts[vertex]);
  }

  std::vector<std::size_t> starts;
  std::vector<std::size_t> others;
};

/// Each vertex's parent. That of a root is the number of vertices.
std::vector<std::size_t> elimination_tree(const VertexLists& earlier, std::size_t count) {
  std::vector<std::size_t> parents(count, count);
  TiedSets subtrees(count);
  for (std::size_t k = 0; k < count; ++k) {
    for (const std::size_t i : earlier[k]) {
      const std::size_t root = subtrees.set_of(i);
      if (root == k) continue;
      parents[root] = k;
      subtrees.tie(k, root);
    }
  }
  return parents;
}

std::vector<std::size_t> tree_postorder(std::span<const std::size_t> parents) {
  const std::size_t count = parents.size();
  std::vector<std::size_t> sizes(count + 1, 1);
  for (std::size_t k = 0; k < count; ++k) sizes[parents[k]] += sizes[k];
  // Each subtree takes the last free places of its parent's range, with its own root at their end.
  std::vector<std::size_t> free_end(count + 1, count);
  std::vector<std::size_t> order(count);
  for (std::size_t k = count; k-- > 0;) {
    free_end[k] = free_end[parents[k]] - 1;
    order[free_end[k]] = k;
    free_end[parents[k]] -= sizes[k];
  }
  return order;
}

}  // namespace

std::size_t factor_entries(std::span<const std::size_t> starts,
                           std::span<const std::size_t> columns, std::span<const int> places,
                           Pivots pivots) {
  const std::size_t count = places.size();
  const auto place = [&](std::size_t j) { return static_cast<std::size_t>(places[j]); };
  const auto each_edge = [&](const auto& use) {
    for (std::size_t i = 0; i < count; ++i) {
      const auto row = columns.subspan(starts[i], starts[i + 1] - starts[i]);
      // In A' A the columns of a row are all joined, and joining them to the first fills the same.
      std::size_t own = place(i);
      for (std::size_t k = 0; k < row.size() && pivots == Pivots::anywhere; ++k) {
        own = std::min(own, place(row[k]));
      }
      if (own != place(i)) use(own, place(i));
      for (const std::size_t j : row) {
        if (place(j) != own) use(std::min(own, place(j)), std::max(own, place(j)));
      }
    }
  };
  const auto each_reversed = [&](const auto& use) {
    each_edge([&](std::size_t low, std::size_t high) { use(high, low); });
  };
  const std::vector<std::size_t> parents = elimination_tree({count, each_reversed}, count);
  std::vector<std::size_t> depths(count + 1);
  for (std::size_t k = count; k-- > 0;) depths[k] = depths[parents[k]] + 1;

  const VertexLists later(count, each_edge);
  std::vector<std::size_t> last_start(count);
  std::iota(last_start.begin(), last_start.end(), 0);
  TiedSets finished(count + 1);
  std::size_t entries = count;
  for (const std::size_t j : tree_postorder(parents)) {
    for (const std::size_t k : later[j]) {
      entries += depths[j] - depths[finished.set_of(std::exchange(last_start[k], j))];
    }
    finished.tie(parents[j], j);
  }
  return entries;
}

}  // namespace fdw::detail
