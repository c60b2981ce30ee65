#include "weights/enclosed_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fdweights/detail/support/tuning.hpp>
#include <fdweights/detail/weights/structure.hpp>
#include <limits>
#include <memory_resource>

#include "support/parallel.hpp"

namespace fdw::detail {
namespace {

void fill_row(MatrixView<double> row, double value) {
  for (std::size_t j = 0; j < row.columns; ++j) row(0, j) = value;
}

/// A tile, and the rows in its lanes. Lanes past the count repeat the last row.
struct TileRows {
  std::array<std::size_t, max_lanes> rows;
  std::size_t count;
};

}  // namespace

EnclosedRows::EnclosedRows(const NodeSet<double>* nodes, Memory memory)
    : nodes_(nodes), enclosed_(nodes->values(), nodes->ascending(), nodes->symmetric(), memory) {}

void EnclosedRows::fill(const Job& job, std::span<std::size_t> rows, Memory memory) const {
  // A tile's points share their near nodes, so they should be neighbours.
  const auto point = [&](std::size_t i) { return job.points[i]; };
  if (!std::ranges::is_sorted(rows, {}, point)) std::ranges::sort(rows, {}, point);
  const std::size_t work = rows.size() * nodes_->size() * (job.order + 1) * tuning::enclosed_effort;
  constexpr std::size_t batch = tuning::rows_per_task;
  const std::size_t batches = (rows.size() + batch - 1) / batch;
  parallel_for(batches, work >= tuning::work_for_threads, [&](std::size_t k) {
    std::array<std::byte, tuning::batch_stack_bytes> bytes;
    std::pmr::monotonic_buffer_resource room(bytes.data(), bytes.size(),
                                             std::pmr::new_delete_resource());
    fill_batch(job, rows.subspan(k * batch, std::min(batch, rows.size() - k * batch)), Near::few,
               batches == 1 ? memory : &room);
  });
}

void EnclosedRows::fill_batch(const Job& job, std::span<const std::size_t> rows, Near near,
                              Memory memory) const {
  const std::span<const double> x = enclosed_.nodes;
  const std::size_t lanes = lane_count();
  Scratch<Tile> tiles(memory);
  Scratch<TileRows> members(memory);
  tiles.reserve(rows.size());
  members.reserve(rows.size());
  for (const std::size_t i : rows) {
    const double z = job.points[i];
    const MatrixView<double> row = job.result.row_range(i, 1);
    Neighbourhood around(x, z, job.order);
    const bool on_node = std::binary_search(&x[around.first], x.data() + around.end, z);
    if (job.order == 0 && on_node) {
      fill_row(row, 0);
      pin_interpolation(*nodes_, z, row);
      continue;
    }
    if (!enclosed_.weights.in_range || !around.usable) {
      fill_row(row, std::numeric_limits<double>::quiet_NaN());
      clear_symmetric_zeros(*nodes_, row, job.order, z);
      resolve(job, i);
      continue;
    }
    if (near == Near::all) {
      around.first = 0;
      around.end = x.size();
    }
    if (tiles.empty() || members.back().count == lanes ||
        around.end > std::max(tiles.back().end, tiles.back().first + 2 * (job.order + lanes))) {
      Tile& fresh = tiles.emplace_back();
      fresh.first = around.first;
      fresh.period = around.period;
      fresh.on_nodes = true;
      members.emplace_back();
    }
    Tile& tile = tiles.back();
    const std::size_t lane = members.back().count++;
    members.back().rows[lane] = i;
    std::fill(tile.points.begin() + lane, tile.points.end(), z);
    std::fill(tile.exponents.begin() + lane, tile.exponents.end(), around.exponent);
    tile.first = std::min(tile.first, around.first);
    tile.end = std::max(tile.end, around.end);
    tile.period = std::min(tile.period, around.period);
    tile.on_nodes = tile.on_nodes && on_node;
  }

  // Rows that do not fill a vector, or are not adjacent in memory, pass through a buffer.
  const auto in_place = [&](const TileRows& member) {
    bool adjacent = member.count == lanes && job.result.row_stride == 1;
    for (std::size_t k = 1; adjacent && k < lanes; ++k)
      adjacent = member.rows[k] == member.rows[0] + k;
    return adjacent;
  };
  const auto buffered =
      members.size() - static_cast<std::size_t>(std::ranges::count_if(members, in_place));
  Scratch<double> buffer(buffered * lanes * x.size(), memory);
  for (std::size_t t = 0, used = 0; t < tiles.size(); ++t) {
    const bool direct = in_place(members[t]);
    tiles[t].entries =
        direct ? &job.result(members[t].rows[0], 0) : &buffer[used++ * lanes * x.size()];
    tiles[t].stride = direct ? job.result.column_stride : lanes;
  }
  fill_tiles(enclosed_, {job.order, job.rounding == Rounding::standard}, tiles, memory);

  Scratch<std::size_t> again(memory);
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    const bool direct = in_place(members[t]);
    for (std::size_t lane = 0; lane < members[t].count; ++lane) {
      const std::size_t i = members[t].rows[lane];
      for (std::size_t j = 0; !direct && j < x.size(); ++j) {
        job.result(i, j) = tiles[t].entries[lane + j * lanes];
      }
      if (settle(job, i, tiles[t], lane)) continue;
      if (job.order > tuning::highest_hybrid_order && tiles[t].end - tiles[t].first < x.size()) {
        again.push_back(i);
      } else if (job.rounding == Rounding::correct) {
        resolve(job, i);
      } else {
        fill_batch({job.points, job.order, job.result, Rounding::correct, false}, {&i, 1}, near,
                   std::pmr::new_delete_resource());
        if (job.zero_row_sums) zero_row_sum(job.result.row_range(i, 1));
      }
    }
  }
  if (!again.empty()) fill_batch(job, again, Near::all, std::pmr::new_delete_resource());
}

bool EnclosedRows::settle(const Job& job, std::size_t i, const Tile& tile, std::size_t lane) const {
  const MatrixView<double> row = job.result.row_range(i, 1);
  if (job.rounding == Rounding::correct) {
    if (!tile.unusual[lane]) return true;
    clear_symmetric_zeros(*nodes_, row, job.order, job.points[i]);
    if (has_doubt(row)) return false;
    require_in_range(row, job.order, job.points[i]);
    return true;
  }
  double& largest = row(0, enclosed_.column[static_cast<std::size_t>(tile.largest_rank[lane])]);
  const double size = std::abs(largest);
  const bool settled =
      std::isfinite(tile.sum[lane]) && std::isnormal(size) && tile.slack[lane] <= size * 0x1p-53;
  if (settled && job.zero_row_sums) largest -= tile.sum[lane];
  return settled;
}

/// Decides the row's NaNs, and refuses it if it is out of range.
void EnclosedRows::resolve(const Job& job, std::size_t i) const {
  const MatrixView<double> row = job.result.row_range(i, 1);
  const double z = job.points[i];
  for (std::size_t j = 0; j < row.columns; ++j) {
    if (std::isinf(row(0, j))) fail_out_of_range(true, job.order, describe(z));
  }
  resolver_.get(nodes_).resolve(row, job.order, z);
  require_in_range(row, job.order, z);
  if (job.zero_row_sums) zero_row_sum(row);
}

}  // namespace fdw::detail
