#include "weights/nodal_rows.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/detail/weights/dispatch.hpp>
#include <fdweights/detail/weights/structure.hpp>
#include <functional>
#include <numeric>

#include "kernels/lanes.hpp"
#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

/// The rows that are computed; on symmetric nodes the others are their reflections.
std::size_t computed_rows(const NodalFactors& factors) {
  return factors.symmetric ? (factors.size + 1) / 2 : factors.size;
}

bool suits_whole_matrix(const NodalFactors& factors, MatrixView<double> result) {
  return factors.usable && result.row_stride == 1 && computed_rows(factors) >= max_lanes;
}

/// Finishes the row of a node, given the kernel's doubt. Returns false if its digits have
/// cancelled.
bool settle_nodal_row(MatrixView<double> row, const NodalFactors& factors, std::size_t node,
                      double doubt, std::size_t order, bool zero_sum, Memory memory) {
  const bool middle = factors.symmetric && 2 * node + 1 == factors.size;
  if (middle) {
    Scratch<std::size_t> ranks(row.columns, memory);
    std::iota(ranks.begin(), ranks.end(), std::size_t{0});
    symmetrise_row(ranks, row, order, zero_sum);
  }
  if (doubt == 0) return true;
  if (std::abs(row(0, largest_entry(row))) < doubt) return false;
  if (zero_sum && !middle) zero_row_sum(row);
  return true;
}

/// Fills the square matrix in place, and calls decline(i) for each computed row that fails.
template <std::invocable<std::size_t> Decline>
void fill_whole_matrix(const NodalFactors& factors, MatrixView<double> result, std::size_t order,
                       bool zero_sums, Memory memory, const Decline& decline) {
  const std::size_t n = factors.size;
  const std::size_t rows = computed_rows(factors);
  const bool threaded = rows * n * (order + 1) >= tuning::work_for_threads;
  std::size_t count = (rows + tuning::nodal_panel_rows - 1) / tuning::nodal_panel_rows;
  if (threaded) count += count % 2;  // so that two threads finish together
  const auto start = [&](std::size_t k) {
    return k == 0 ? 0 : k == count ? rows : k * rows / count / max_lanes * max_lanes;
  };
  parallel_for(count, threaded, [&](std::size_t k) {
    const std::size_t first = start(k);
    const std::size_t end = start(k + 1);
    const Memory own = threaded ? std::pmr::new_delete_resource() : memory;
    std::array<double, tuning::nodal_panel_rows + max_lanes> doubts;
    const bool finished =
        fill_nodal(factors,
                   {order, result.row_range(first, end - first), nullptr, first,
                    factors.symmetric ? &result(n - 1, n - 1) : nullptr, zero_sums, doubts.data()},
                   own);
    // Only the last row can be a middle one.
    for (std::size_t i = finished ? end - 1 : first; i < end; ++i) {
      const double doubt = doubts[i - first];
      if (!settle_nodal_row(result.row_range(i, 1), factors, i, doubt, order, zero_sums, own))
        decline(i);
      for (std::size_t j = 0; factors.symmetric && doubt != 0 && j < n; ++j) {
        result(n - 1 - i, n - 1 - j) = mirror_weight(result(i, j), order);
      }
    }
  });
}

}  // namespace

bool try_nodal_matrix(MatrixView<double> result, std::span<const double> nodes, std::size_t order,
                      Memory memory) {
  if (result.row_stride != 1) return false;
  const NodalFactors factors(nodes, memory);
  if (!suits_whole_matrix(factors, result)) return false;
  std::atomic<bool> complete = true;
  fill_whole_matrix(factors, result, order, true, memory, [&](std::size_t) { complete = false; });
  return complete;
}

NodalRows::NodalRows(const NodeSet<double>* nodes, Memory memory)
    : nodes_(nodes),
      descending_(std::ranges::is_sorted(nodes->values(), std::greater())),
      factors_(
          descending_ ? nodes->values() : permuted(nodes->values(), nodes->ascending(), memory),
          memory) {}

Scratch<std::size_t> NodalRows::fill(const Request<double>& job, Memory memory) const {
  const std::size_t rows = job.points.size();
  const std::span<const double> x = nodes_->values();
  Scratch<char> failed(rows, factors_.usable ? 0 : 1, memory);
  if (suits_whole_matrix(factors_, job.results[0]) && std::ranges::equal(job.points, x) &&
      (descending_ || std::ranges::is_sorted(x))) {
    fill_whole_matrix(factors_, job.results[0], job.lowest, job.zero_row_sums, memory,
                      [&](std::size_t i) {
                        failed[i] = 1;
                        if (factors_.symmetric) failed[rows - 1 - i] = 1;
                      });
  } else if (factors_.usable) {
    constexpr std::size_t height = tuning::buffered_rows;
    const bool threaded = rows * x.size() * (job.lowest + 1) >= tuning::work_for_threads;
    parallel_for((rows + height - 1) / height, threaded, [&](std::size_t k) {
      const std::size_t first = k * height;
      fill_batch(job, first, std::span(failed).subspan(first, std::min(height, rows - first)));
    });
  }
  Scratch<std::size_t> declined(memory);
  for (std::size_t i = 0; i < rows; ++i) {
    if (failed[i] != 0) declined.push_back(i);
  }
  return declined;
}

std::size_t NodalRows::position(double z) const {
  const Ranks ranks = nodes_->ascending();
  const auto value = [&](std::size_t j) { return nodes_->values()[j]; };
  const auto found = std::ranges::lower_bound(ranks, z, {}, value);
  return descending_ ? *found : static_cast<std::size_t>(found - ranks.begin());
}

void NodalRows::fill_batch(const Request<double>& job, std::size_t first,
                           std::span<char> failed) const {
  const std::size_t n = factors_.size;
  const std::size_t count = failed.size();
  const std::size_t height = std::max(count, max_lanes);
  std::array<std::size_t, tuning::buffered_rows> nodes;
  std::array<bool, tuning::buffered_rows> reflected;
  for (std::size_t r = 0; r < height; ++r) {
    const std::size_t node = position(job.points[first + std::min(r, count - 1)]);
    reflected[r] = node >= computed_rows(factors_);
    nodes[r] = reflected[r] ? n - 1 - node : node;
  }

  StackMemory stack;
  const Workspace<double> entries(height * n, stack.get());
  const MatrixView<double> buffer{entries.data(), height, n};
  std::array<double, tuning::buffered_rows> doubts;
  fill_nodal(factors_,
             {job.lowest, buffer, nodes.data(), 0, nullptr, job.zero_row_sums, doubts.data()},
             stack.get());
  for (std::size_t r = 0; r < count; ++r) {
    const bool settled = settle_nodal_row(buffer.row_range(r, 1), factors_, nodes[r], doubts[r],
                                          job.lowest, job.zero_row_sums, stack.get());
    failed[r] = settled ? 0 : 1;
  }

  const MatrixView<double> result = job.results[0].row_range(first, count);
  const double sign = job.lowest == 1 ? -1 : 1;
  for (std::size_t j = 0; j < n; ++j) {
    const std::size_t column = descending_ ? j : nodes_->ascending()[j];
    for (std::size_t r = 0; r < count; ++r) {
      result(r, column) = reflected[r] ? sign * buffer(r, n - 1 - j) + 0.0 : buffer(r, j);
    }
  }
}

}  // namespace fdw::detail
