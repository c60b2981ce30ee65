// Rows of one stage that hold each other's nodes form a block, and are solved together. On a face
// a block is one end of one line. Nodes of earlier stages are then replaced by their own solutions.
#include "operators/boundary/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <fdweights/support/error.hpp>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "operators/boundary/row_algebra.hpp"
#include "operators/boundary/tied_sets.hpp"
#include "operators/factor/lu.hpp"

namespace fdw::detail {
namespace {

using BlockRows = EntryRows<ComplexEntry>;

/// On rows scaled to a largest entry of one, a smaller pivot may be nothing but rounding.
constexpr double least_block_pivot = 1e-13;
/// Larger blocks are factored as sparse matrices.
constexpr std::size_t most_dense_block_rows = 32;
constexpr std::size_t max_block_entries = 500'000'000;

/// For block = [C D] with a square C, C^-1 D by Gauss-Jordan elimination with row exchanges.
std::optional<BlockRows> solve_small_block(const BlockRows& block, std::size_t columns) {
  const std::size_t count = block.rows();
  std::vector<ComplexEntry> entries(count * columns);
  const auto row = [&](std::size_t i) { return std::span(entries).subspan(i * columns, columns); };
  for (std::size_t i = 0; i < count; ++i) spread_row<ComplexEntry>(row(i), 1, block, i);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = k + 1; i < count; ++i) {
      if (std::abs(row(i)[k]) > std::abs(row(k)[k])) std::ranges::swap_ranges(row(i), row(k));
    }
    const ComplexEntry pivot = row(k)[k];
    if (!(std::abs(pivot) > least_block_pivot)) return std::nullopt;
    for (ComplexEntry& value : row(k)) value /= pivot;
    for (std::size_t i = 0; i < count; ++i) {
      const ComplexEntry times = row(i)[k];
      for (std::size_t j = 0; j < columns && i != k; ++j) row(i)[j] -= times * row(k)[j];
    }
  }
  BlockRows solved;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = count; j < columns; ++j) solved.add(j - count, row(i)[j]);
    solved.end_row();
  }
  return solved;
}

/// The same by LU factors, a column at a time.
std::optional<BlockRows> solve_large_block(const BlockRows& block, std::size_t columns) {
  const std::size_t count = block.rows();
  if (columns > max_block_entries / count) {
    fail(ErrorCode::limit_exceeded, count,
         " conditions hold each other's nodes, which is too many ",
         "to solve for those nodes; use solve or replace_rows");
  }
  const BlockRows by_columns = rows_transposed(block, columns);
  BlockRows square;
  for (std::size_t j = 0; j < count; ++j) copy_sparse_row(square, by_columns, j);
  const auto lu = lu_factors(rows_transposed(square, count));
  if (lu->singular() || !(lu->inverse_norm(std::vector(count, least_block_pivot)) < 1)) {
    return std::nullopt;
  }
  BlockRows solved;
  std::vector<ComplexEntry> x;
  for (std::size_t j = count; j < columns; ++j) {
    x.assign(count, 0);
    spread_row<ComplexEntry>(x, 1, by_columns, j);
    lu->solve(x, false);
    // The shares decay along a wall, and without the negligible ones the result stays sparse.
    const double negligible = 0x1p-70 * largest_entry<ComplexEntry>(x);
    for (std::size_t i = 0; i < count; ++i) {
      if (std::abs(x[i]) > negligible) solved.add(i, x[i]);
    }
    solved.end_row();
  }
  return rows_transposed(solved, count);
}

class Eliminator {
 public:
  explicit Eliminator(const ConstraintRows& constraints)
      : given_(constraints), places_(given_.nodes.size()), values_(given_.nodes.size()) {}

  /// The ranks of each block, stage by stage.
  [[nodiscard]] std::vector<std::vector<std::size_t>> blocks() const {
    const std::size_t count = given_.nodes.size();
    TiedSets tied(count);
    for (std::size_t rank = 0; rank < count; ++rank) {
      for (std::size_t k = given_.rows.starts[rank]; k < given_.rows.starts[rank + 1]; ++k) {
        const std::optional<std::size_t> other = rank_of(given_.rows.columns[k]);
        if (other && given_.stages[*other] == given_.stages[rank]) tied.tie(rank, *other);
      }
    }
    std::vector<std::vector<std::size_t>> result(count);
    for (std::size_t rank = 0; rank < count; ++rank) result[tied.set_of(rank)].push_back(rank);
    std::erase_if(result, [](const auto& ranks) { return ranks.empty(); });
    std::ranges::stable_sort(result, {},
                             [&](const auto& ranks) { return given_.stages[ranks[0]]; });
    return result;
  }

  /// False if the block does not fix its nodes.
  bool solve(std::vector<std::size_t> ranks) {
    if (ranks.size() <= most_dense_block_rows) {
      std::ranges::stable_sort(ranks, {}, [this](std::size_t rank) { return turn(rank); });
    }
    for (std::size_t i = 0; i < ranks.size(); ++i) places_[ranks[i]] = i;
    const std::vector<std::size_t> others = other_nodes(ranks);
    const std::size_t columns = 2 * ranks.size() + others.size();
    const auto solver =
        ranks.size() > most_dense_block_rows ? solve_large_block : solve_small_block;
    const std::optional<BlockRows> solved = solver(scaled_block(ranks, others), columns);
    if (!solved) return false;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      for (std::size_t k = solved->starts[i]; k < solved->starts[i + 1]; ++k) {
        const std::size_t j = solved->columns[k];
        if (j < others.size()) {
          add_node(others[j], -solved->values[k]);
        } else {
          values_.add(ranks[j - others.size()], solved->values[k]);
        }
      }
      places_[ranks[i]] = from_values_.rows();
      end_interior_row();
      values_.move_to(from_values_);
    }
    return true;
  }

  void copy_to(Elimination& result) const {
    for (const std::size_t place : places_) {
      copy_sparse_row(result.from_interior, from_interior_, place);
      copy_sparse_row(result.from_values, from_values_, place);
    }
  }

 private:
  using NodeShare = std::pair<std::size_t, ComplexEntry>;

  [[nodiscard]] std::optional<std::size_t> rank_of(std::size_t node) const {
    const auto found = std::ranges::lower_bound(given_.nodes, node);
    if (found == given_.nodes.end() || *found != node) return std::nullopt;
    return static_cast<std::size_t>(found - given_.nodes.begin());
  }

  /// Each end of an axis is eliminated from the outside in, so that the two round alike.
  [[nodiscard]] std::size_t turn(std::size_t rank) const {
    const std::size_t axis = given_.stages[rank];
    std::size_t index = given_.nodes[rank];
    for (std::size_t k = 0; k < axis; ++k) index /= given_.extents[k];
    const std::size_t size = given_.extents[axis];
    index %= size;
    return 2 * index < size ? index : 2 * size - index;
  }

  /// The place in the block at hand of the row that takes this node over, if the block has it.
  [[nodiscard]] std::optional<std::size_t> place_in_block(std::size_t node,
                                                          std::size_t stage) const {
    const std::optional<std::size_t> rank = rank_of(node);
    if (!rank || given_.stages[*rank] != stage) return std::nullopt;
    return places_[*rank];
  }

  /// The nodes that the block holds but does not take over, ascending.
  [[nodiscard]] std::vector<std::size_t> other_nodes(std::span<const std::size_t> ranks) const {
    std::vector<std::size_t> result;
    for (const std::size_t rank : ranks) {
      for (std::size_t k = given_.rows.starts[rank]; k < given_.rows.starts[rank + 1]; ++k) {
        const std::size_t node = given_.rows.columns[k];
        if (!place_in_block(node, given_.stages[rank])) result.push_back(node);
      }
    }
    std::ranges::sort(result);
    result.erase(std::unique(result.begin(), result.end()), result.end());
    return result;
  }

  /// Its columns are the block's own nodes, the others, and the rows' values. They need not ascend.
  [[nodiscard]] BlockRows scaled_block(std::span<const std::size_t> ranks,
                                       std::span<const std::size_t> others) const {
    BlockRows block;
    for (const std::size_t rank : ranks) {
      const ComplexEntry size = largest_entry(row_entries(given_.rows, rank));
      for (std::size_t k = given_.rows.starts[rank]; k < given_.rows.starts[rank + 1]; ++k) {
        const std::size_t node = given_.rows.columns[k];
        const auto other = std::ranges::lower_bound(others, node) - others.begin();
        const std::size_t column = place_in_block(node, given_.stages[rank])
                                       .value_or(ranks.size() + static_cast<std::size_t>(other));
        block.add(column, given_.rows.values[k] / size);
      }
      block.add(ranks.size() + others.size() + block.rows(), ComplexEntry(1) / size);
      block.end_row();
    }
    return block;
  }

  /// Adds `times` u[node] to the row at hand.
  void add_node(std::size_t node, ComplexEntry times) {
    const std::optional<std::size_t> rank = rank_of(node);
    if (!rank) {
      shares_.emplace_back(node, times);
      return;
    }
    const std::size_t place = places_[*rank];
    for (std::size_t k = from_interior_.starts[place]; k < from_interior_.starts[place + 1]; ++k) {
      shares_.emplace_back(from_interior_.columns[k], times * from_interior_.values[k]);
    }
    values_.add_row(times, from_values_, place);
  }

  // A RowCollector would take memory for every node of the grid.
  void end_interior_row() {
    std::ranges::stable_sort(shares_, {}, &NodeShare::first);
    for (std::size_t k = 0; k < shares_.size();) {
      const std::size_t node = shares_[k].first;
      ComplexEntry total = 0;
      for (; k < shares_.size() && shares_[k].first == node; ++k) total += shares_[k].second;
      from_interior_.add(node, total);
    }
    from_interior_.end_row();
    shares_.clear();
  }

  const ConstraintRows& given_;
  BlockRows from_interior_;
  BlockRows from_values_;
  std::vector<std::size_t> places_;  ///< of each rank's row in those two, or in the block at hand
  std::vector<NodeShare> shares_;
  RowCollector<ComplexEntry> values_;
};

}  // namespace

Elimination::Elimination(const ConstraintRows& constraints) {
  Eliminator eliminator(constraints);
  for (const std::vector<std::size_t>& ranks : eliminator.blocks()) {
    if (eliminator.solve(ranks)) continue;
    unsolved = ranks[0];
    return;
  }
  eliminator.copy_to(*this);
}

}  // namespace fdw::detail
